# Puts the scan's shapes into the data's own words and units.

shape_forms <- c(
  "everyone", "borrowed", "above", "at_most", "rising", "falling", "between", "outside"
)

describe_responders <- function(run, trial, settings, data) {
  field <- function(name) as.double(run[[paste0("responders.", name)]])
  columns <- describe_columns(trial, data)
  column <- replace(field("column"), field("column") == 0, NA)
  who <- as.character(unlist(Map(
    function(form, index, low, high) word_shape(form, if (!is.na(index)) columns[[index]], low, high),
    shape_forms[field("form") + 1], column, field("low"), field("high")
  )))
  row <- field("row")
  downward <- switch(settings$alternative,
    two.sided = run$less.p.value < run$greater.p.value,
    rep(settings$alternative == "less", length(run$n))
  )
  table <- list2DF(list(
    subgroup = subgroup_labels(trial)[row], direction = c("greater", "less")[1 + downward[row]],
    who = who, covariate = vapply(columns, `[[`, "", "covariate")[column],
    n = as.integer(field("units")), z = field("z"), share = field("share")
  ))
  # Ties in a covariate can make two shapes the same.
  key <- paste(row, who)
  table$share <- stats::ave(table$share, key, FUN = sum)
  table[!duplicated(key), ]
}

# For each of the engine's columns: its `covariate`, a `name`, a function to `show` its values and
# any value that was `filled` in. One with two values has `words` for the lower and the higher.
describe_columns <- function(trial, data) {
  known <- unlist(lapply(trial$recipe$encodings, describe_encoding, data), recursive = FALSE)
  unname(Map(function(name, values) {
    column <- known[[name]]
    if (is.null(column)) {
      column <- list(covariate = name, name = name, show = show_number)
    }
    ends <- range(values)
    if (is.null(column$words) && all(values %in% ends)) {
      column$words <- paste(column$name, "is", column$show(ends))
    }
    column
  }, names(trial$x), trial$x))
}

show_number <- function(values) vapply(values, format, "", digits = 4, scientific = 4)

describe_encoding <- function(encoding, data) {
  covariate <- encoding$name
  original <- data[[covariate]]
  name <- c(column_label(original), covariate)[1]
  entry <- function(...) list(covariate = covariate, name = name, ...)
  if (!is.null(encoding$levels)) {
    is <- function(level, verb = "is") paste(name, verb, ifelse(is.na(level), "missing", level))
    entries <- lapply(encoding$coded, function(level) {
      others <- setdiff(encoding$levels, level)
      rest <- if (length(others) == 1) is(others) else is(level, "is not")
      entry(words = c(rest, is(level)))
    })
    return(stats::setNames(entries, sprintf("%s%s", covariate, encoding$coded)))
  }
  show <- function(values) {
    if (inherits(original, c("Date", "POSIXct"))) {
      format(structure(values, class = class(original), tzone = attr(original, "tzone")))
    } else if (is.null(attr(original, "labels"))) {
      show_number(values)
    } else {
      value_names(values, as.name(covariate), data)
    }
  }
  words <- if (isTRUE(encoding$two_valued) && !any(encoding$gaps)) {
    level_labels(c(FALSE, TRUE), c("FALSE", "TRUE"), without_wrapper(encoding$call))
  }
  stats::setNames(
    list(
      entry(show = show, words = words, filled = if (any(encoding$gaps)) encoding$means[1]),
      entry(words = paste(name, "is", c("known", "missing")))
    ),
    c(covariate, sprintf("is.na(%s)", covariate))
  )
}

word_shape <- function(form, column, low, high) {
  if (is.null(column)) {
    return(c(everyone = "everyone alike", borrowed = "as the other subgroups predict")[[form]])
  }
  upward <- form %in% c("above", "rising")
  if (!is.null(column$words)) {
    return(column$words[1 + upward])
  }
  trend <- switch(form, rising = "more so the higher", falling = "more so the lower")
  if (is.na(low)) {
    return(sprintf("any %s, %s", column$name, trend))
  }
  range <- if (is.na(high)) {
    paste(if (upward) "above" else "up to", column$show(low))
  } else if (form == "between") {
    sprintf("above %s and up to %s", column$show(low), column$show(high))
  } else {
    sprintf("up to %s or above %s", column$show(low), column$show(high))
  }
  inside <- column$filled > low & (is.na(high) | column$filled <= high)
  with_missing <- isTRUE(inside == (upward || form == "between"))
  paste(c(paste(column$name, range), trend, if (with_missing) "or missing"), collapse = ", ")
}
