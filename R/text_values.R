# Text as users mean it: padding is no part of a value, and a blank or a lone full stop is missing.

tidy_text <- function(text) {
  text <- as.character(text)
  distinct <- unique(text)
  tidy <- enc2utf8(distinct)
  broken <- !validUTF8(tidy)
  tidy[broken] <- iconv(tidy[broken], "UTF-8", "UTF-8", sub = "byte")
  tidy <- trimws(tidy, whitespace = "[\\h\\v]")
  tidy[tidy %in% c("", ".")] <- NA
  tidy[match(text, distinct)]
}

# The numbers that some text spells, or NULL if any of it spells something else.
spelled_numbers <- function(text) {
  distinct <- unique(text)
  missing <- is.na(distinct) | toupper(distinct) %in% c("NA", "N/A", "NAN")
  numbers <- suppressWarnings(as.double(replace(distinct, missing, NA)))
  if (all(is.na(numbers) == missing) && !all(missing)) numbers[match(text, distinct)]
}

# The same order in every locale, and whether numbers were stored as numbers or as text.
sorted_values <- function(values) {
  distinct <- unique(values)
  distinct <- distinct[!is.na(distinct)]
  if (!is.character(distinct) && !is.factor(distinct)) {
    return(sort(distinct))
  }
  distinct <- as.character(distinct)
  numbers <- spelled_numbers(distinct)
  key <- if (is.null(numbers)) tolower(distinct) else numbers
  distinct[order(key, distinct, method = "radix")]
}

value_codes <- function(values) {
  sorted <- sorted_values(values)
  if (is.factor(values)) match(levels(values), sorted)[values] else match(values, sorted)
}

# Comparisons for use inside formulas. Columns are trimmed, so `x == "No "` has to be as well, and
# R would compare the text "100" with the number 70 alphabetically.
text_aware_comparisons <- function() {
  trimmed <- function(value) {
    if (is.character(value)) trimws(value, whitespace = "[\\h\\v]") else value
  }
  numeric_beside <- function(value, other) {
    if (!is.character(value) || !is.numeric(other)) {
      return(value)
    }
    numbers <- spelled_numbers(value)
    if (is.null(numbers)) stop("It compares text with a number.", call. = FALSE) else numbers
  }
  equalities <- lapply(list(`==` = `==`, `!=` = `!=`, `%in%` = `%in%`), function(compare) {
    function(left, right) compare(trimmed(left), trimmed(right))
  })
  orderings <- lapply(list(`<` = `<`, `>` = `>`, `<=` = `<=`, `>=` = `>=`), function(compare) {
    function(left, right) compare(numeric_beside(left, right), numeric_beside(right, left))
  })
  c(equalities, orderings)
}
