# Which value of a column was taken as the event, and whether the column's own labels agree.

# That reading in words, or NULL. `values` are those of `term`, with 1 for an event.
read_coding <- function(term, values, data, timed) {
  term <- without_wrapper(term)
  column <- intersect(all.vars(term), names(data))
  if (length(column) != 1 || !is.null(dim(data[[column]]))) {
    return(NULL)
  }
  labelled <- !is.null(value_labels(data[[column]]))
  binary <- all(values %in% c(0, 1, NA))
  if (!labelled && !(binary && is.name(term))) {
    return(NULL)
  }
  codes <- plain_column(data[[column]])
  sides <- lapply(sort(unique(values), decreasing = TRUE), function(value) {
    if (binary || is.name(term)) sorted_values(codes[values %in% value])
  })
  words <- lapply(sides, value_names, as.name(column), data)
  shown <- unlist(Map(function(codes, words) {
    enumerate(ifelse(words == paste(codes), words, sprintf("%s (%s)", codes, words)), last = "or")
  }, sides, words))
  if (length(sides) == 2 && all(lengths(sides) == 1) && !is_condition(term)) {
    warn_of_contrary_labels(column, sides, words, shown[1], binary)
  }
  if (!binary) {
    if (is.name(term) && length(sides) <= 12) {
      sprintf("Taken as numbers: %s = %s", column, enumerate(rev(shown), Inf))
    }
  } else if (any(values == 1, na.rm = TRUE)) {
    other <- if (labelled && length(shown) > 1) shown[2]
    paste0("Event: ", column, " = ", shown[1], sprintf("; %s: %s", no_event_word(timed), other))
  }
}

no_event_word <- function(timed) if (timed) "censored" else "no event"

is_condition <- function(term) any(c(comparisons, "%in%", "ifelse") %in% all.names(term))

# `codes` and `words` are those of the value that counts, and then of the other.
warn_of_contrary_labels <- function(column, codes, words, shown, binary) {
  if (event_sense(words[[1]]) < event_sense(words[[2]])) {
    condition <- function(at) {
      sprintf("`%s == %s`", deparse1(as.name(column), backtick = TRUE), quote_values(codes[[at]]))
    }
    warn(
      sprintf(
        "`%s` = %s is taken as %s, which its label contradicts.", column, shown,
        if (binary) "the event" else "the higher outcome"
      ),
      sprintf(
        "To count %s, write %s. If %s is meant, write %s.", quote_values(words[[2]]), condition(2),
        quote_values(words[[1]]), condition(1)
      ),
      subclass = "adasplit_reading"
    )
  }
}

# 1 for a label that names an event, -1 for one that denies it, and otherwise 0.
event_sense <- function(label) {
  label <- sub("^[0-9]+[^[:alnum:]]+", "", lower_case(label))
  denies <- paste0(
    "^(n|no|not|non|none|never|nein|nee|nej|false|absent|negative|without|kein.?)\\b|",
    "(^|[^n])[cz]ens|alive|living|surviv|free|leb(t|end)|vivant|viv[oa]"
  )
  affirms <- paste0(
    "^(y|yes|ja|oui|s.|sim|true|present|positive|tot)$|event|dea[dt]|died|deceas|expired|fail|",
    "relaps|recur|progress|storben|d.c.d|mort|muert|fallec|overleden"
  )
  if (grepl(denies, label)) -1 else as.double(grepl(affirms, label))
}

# A level such as "Unknown" would be ranked as a grade, or compete as an event.
warn_of_missing_words <- function(levels, name) {
  words <- trim(gsub("[^[:alnum:]]+", " ", lower_case(levels)))
  unknown <- "^(missing|unknown|n ?a|ne|not (known|done|assessed|evaluable|available|recorded))$"
  found <- levels[grepl(unknown, words)]
  if (length(found) > 0) {
    warn(
      sprintf("`%s` has the level %s, which is taken as an outcome.", name, describe(found[1])),
      sprintf("If it means missing, make it so: `factor(x, exclude = %s)`.", deparse1(found)),
      subclass = "adasplit_reading"
    )
  }
}
