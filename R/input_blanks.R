# What a blank means. In a flag, such as CDISC's "Y" or blank, it means no; elsewhere, unknown.

# Terms see a flag's blanks as "", and give them this name.
blank_label <- "(blank)"

# What a blank becomes among these tidied values.
blank_among <- function(values) {
  words <- unique(lower_case(values[!is.na(values) & nzchar(values)]))
  if (length(words) <= 1 || all(words %in% yes_words)) "" else NA_character_
}

yes_words <- c("y", "yes", "1", "true")

is_text <- function(values) is.character(values) || is.factor(values)

has_blanks <- function(values) {
  is_text(values) && !all(nzchar(if (is.factor(values)) levels(values) else values))
}

# A term with nothing but blanks has no values.
name_blanks <- function(values) {
  if (!has_blanks(values)) {
    return(values)
  }
  plain_column(values, if (all(values %in% c("", NA))) NA_character_ else blank_label)
}

# How `tidy` departs from the text that was `stored`, as tell_readings() names it, or NULL.
text_reading <- function(stored, tidy) {
  if (!is_text(stored) || !is_text(tidy)) {
    return(NULL)
  }
  distinct <- as.character(unique(if (is.factor(stored)) stored else as.vector(unclass(stored))))
  trimmed <- tidy_text(distinct, "")
  if (!all(nzchar(trimmed))) {
    if (has_blanks(tidy)) "flag" else "unknown"
  } else if (!identical(trimmed, distinct)) {
    "padded"
  } else if (is.character(stored) && !is.null(spelled_numbers(distinct))) {
    "numbers"
  } else if (anyNA(distinct)) {
    "absent"
  }
}

# How the blanks in a term's own values were taken. A covariate's are a level either way.
term_reading <- function(stored, values, term, argument) {
  if (argument != "data" && is_text(values) && (anyNA(values) || has_blanks(values))) {
    reading <- text_reading(stored, values)
    if (any(reading %in% c("flag", if (!argument %in% names(covariate_roles)) "unknown"))) {
      stats::setNames(reading, term_name(term))
    }
  }
}

# `readings` is named by column.
tell_readings <- function(readings) {
  sentences <- c(
    flag = "Taking a blank in %s as \"no\", not as missing, since there is only one other value.",
    unknown = paste0(
      "Taking a blank in %s as missing, since there are several other values.\n",
      "If it means \"no\", write the term with `%%in%%`, as in `I(x %%in%% \"Y\")`."
    ),
    padded = "Ignoring the spaces around the values of %s.",
    numbers = "Comparing the text in %s as numbers, not alphabetically.",
    absent = "Taking `NA` in %s as a blank."
  )
  for (reading in intersect(names(sentences), readings)) {
    columns <- unique(names(readings)[readings == reading])
    inform(sprintf(sentences[[reading]], enumerate(backtick(columns))))
  }
}

# readr and readxl turn a flag's blanks into NA, which no one can tell from unknown values.
warn_of_lost_blanks <- function(columns) {
  for (name in names(Filter(anyNA, columns))) {
    known <- unique(columns[[name]])
    known <- known[!is.na(known)]
    if (length(known) == 1 && (is.logical(known) || lower_case(known) %in% c(yes_words, "0"))) {
      warn(
        sprintf(
          "`%s` is %s wherever it is known, and missing in %s.", name, quote_values(known),
          count_of(sum(is.na(columns[[name]])), "row")
        ),
        "If missing means \"no\", keep those rows with `%in%`, as in `I(x %in% \"Y\")`."
      )
    }
  }
}
