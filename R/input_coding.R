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
  if (!labelled && !(binary && hides_event(term, data[[column]]))) {
    return(NULL)
  }
  codes <- plain_column(data[[column]])
  sides <- lapply(sort(unique(values), decreasing = TRUE), function(value) {
    if (binary || is.name(term)) sorted_values(codes[values %in% value])
  })
  words <- lapply(sides, value_names, as.name(column), data)
  title <- column_label(data[[column]])
  if (identical(lengths(sides), c(1L, 1L)) && !is_condition(term)) {
    warn_of_contrary_labels(column, sides, words, title, timed)
  }
  shown <- unlist(Map(describe_codes, sides, words))
  if (!binary) {
    describe_numbers(term, shown)
  } else if (any(values == 1, na.rm = TRUE)) {
    describe_event(column, title, if (labelled) shown else shown[1], timed)
  }
}

# A bare column does not say what counts, and `factor(died)` leaves that to the order of its levels.
hides_event <- function(term, column) {
  by_level <- is_text(column) || any(grepl("factor|^fct_|^ordered$", all.names(term)))
  is.name(term) || by_level && !is_condition(term) && length(unique(column)) <= 12
}

describe_codes <- function(codes, words) {
  enumerate(ifelse(words == paste(codes), words, sprintf("%s (%s)", codes, words)), last = "or")
}

describe_numbers <- function(term, shown) {
  if (is.name(term) && length(shown) <= 12) {
    sprintf("Taken as numbers: %s = %s", as.character(term), enumerate(rev(shown), Inf))
  }
}

describe_event <- function(column, title, shown, timed) {
  name <- paste(c(column, sprintf("(%s)", title)), collapse = " ")
  paste0("Event: ", name, " = ", shown[1], sprintf("; %s: %s", no_event_word(timed), shown[-1]))
}

no_event_word <- function(timed) if (timed) "censored" else "no event"

is_condition <- function(term) any(c(relations, "%in%", "ifelse") %in% all.names(term))

# `codes` and `words` are those of the value that counts, and then of the other. `title` is the
# column's own label, to which "Yes" or a bare 1 is the answer.
warn_of_contrary_labels <- function(column, codes, words, title, timed) {
  senses <- vapply(words, event_sense, 0, timed)
  denied <- timed && says_yes_to_lasting(words[[1]], title)
  # Of 0 and 1 the event is nearly always 1, but of 1 and 2 it is as often the first.
  unclear <- timed && all(senses == 0) && codes[[1]] == 2 && words[[1]] != "2"
  if (senses[1] < senses[2] || denied || unclear) {
    condition <- function(at) {
      sprintf("`%s == %s`", as_code(column), quote_values(codes[[at]]))
    }
    warn(
      sprintf(
        "`%s` = %s is taken as %s, which its label %s.", column,
        describe_codes(codes[[1]], if (denied) title else words[[1]]),
        if (any(timed, codes[[1]] == 1, is_text(codes[[1]]))) "the event" else "the higher outcome",
        if (unclear) "does not confirm" else "contradicts"
      ),
      sprintf(
        "To count %s, write %s. If %s is meant, write %s.", quote_values(words[[2]]), condition(2),
        quote_values(words[[1]]), condition(1)
      ),
      subclass = "adasplit_reading"
    )
  }
}

says_yes_to_lasting <- function(word, title) {
  answers <- grepl(yes_pattern, lower_case(word)) || word %in% c("1", "TRUE")
  answers && isTRUE(grepl(lasting_pattern, lower_case(title)))
}

yes_pattern <- "^(y|yes|ja|oui|s.|sim|tak|true)$"

lasting_pattern <- "^(is |still )?(alive|living|surviv(ed|or)|[cz]ens|leb(t|end)|vivant|viv[oa])"

# "No" in more European languages, Turkish, Chinese, Japanese, Korean, Arabic and Hebrew; and
# "alive" in Russian, Chinese and Japanese.
other_denials <- paste0(
  "^(nei|ne|nu|ei|nem|n.o|hay.r|\u043d\u0435\u0442|\u043d\u0435|\u043d\u0456|",
  "\u03cc\u03c7\u03b9|\u5426|\u65e0|\u7121|\u306a\u3057|\u3044\u3044\u3048|",
  "\uc544\ub2c8\uc624|\u0644\u0627|\u05dc\u05d0|\u0436\u0438\u0432|\u751f\u5b58)$"
)

# 1 for a label that names an event, -1 for one that denies it, and otherwise 0. A yes-or-no
# outcome is often a response, such as "pain-free", so there only the plainest words count.
event_sense <- function(label, timed) {
  label <- sub("^[0-9]+[^[:alnum:]]+", "", lower_case(label))
  denies <- c(
    "^(n|no|non|none|nein|nee|nej|nie|false|kein.?)( |$)", other_denials, lasting_pattern,
    if (timed) "^(not|never|absent|negative|without)\\b|alive|surviv|free|(^|[^n])cens"
  )
  affirms <- c(
    yes_pattern, "^(to[dt]|d.c.s)$",
    "dea[dt]|died|deceas|expired|storben|d.c.d|mort|muert|fallec|overleden",
    if (timed) "^(present|positive)$|event|fail|relaps|recur|progress"
  )
  says <- function(patterns) grepl(paste(patterns, collapse = "|"), label)
  if (says(denies)) -1 else as.double(says(affirms))
}

means_missing <- function(labels) {
  words <- trim(gsub("[^[:alnum:]]+", " ", lower_case(labels)))
  grepl(paste0(
    "^(missing|unknown|refused|n ?a|ne|unbekannt|fehlend|fehlt|inconnu|manquant|desconocido|",
    "keine angabe|perdido|mancante|onbekend|no answer|",
    "don ?t know|not (known|done|assessed|evaluable|available|recorded|applicable))$"
  ), words)
}

# A level such as "Unknown" would be ranked as a grade, or compete as an event.
warn_of_missing_words <- function(levels, name) {
  found <- levels[means_missing(levels)]
  if (length(found) > 0) {
    warn(
      sprintf("`%s` has the level %s, which is taken as an outcome.", name, describe(found[1])),
      sprintf("If it means missing, make it so: `factor(x, exclude = %s)`.", deparse1(found)),
      subclass = "adasplit_reading"
    )
  }
}

# Where a column's codes are levels, one that means missing has a row of its own.
takes_codes_as_numbers <- function(term, argument) {
  handled <- any(c("factor", "as.factor", "as_factor", "%in%", "replace") %in% all.names(term))
  numeric <- argument %in% c("formula", names(covariate_roles)) ||
    argument == "subgroups" && is.call(term)
  numeric && !handled
}

# In any language, a label on 999 among ages means that it is no age.
lies_far_out <- function(codes, values) {
  rest <- if (is.numeric(codes) && is.numeric(values)) setdiff(values, c(codes, NA))
  if (length(rest) < 5) {
    return(logical(length(codes)))
  }
  (pmax(codes - max(rest), min(rest) - codes) > diff(range(rest))) %in% TRUE
}

warn_of_missing_codes <- function(column, name) {
  labels <- value_labels(column)
  if (is.null(labels)) {
    return()
  }
  found <- labels[means_missing(names(labels)) | lies_far_out(labels, plain_column(column))]
  found <- if (length(found) > 0) found[!is.na(found) & found %in% plain_column(column)]
  if (length(found) > 0) {
    code <- as_code(name)
    warn(
      sprintf("`%s` = %s is taken as a value, but labelled %s.", name, found[1], names(found)[1]),
      sprintf("Write `replace(%1$s, %1$s %%in%% c(%2$s), NA)` for it.", code, toString(found)),
      subclass = "adasplit_reading"
    )
  }
}
