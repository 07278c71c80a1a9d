# Text as users mean it: padding is no part of a value, and a lone full stop is a blank.

trim <- function(text) trimws(text, whitespace = "[\\h\\v]")

# `blank` is what blanks become; NULL lets the other values decide.
tidy_text <- function(text, blank = NA_character_) {
  text <- as.character(text)
  distinct <- unique(text)
  if (is_tidy(distinct)) {
    return(text)
  }
  tidy <- enc2utf8(distinct)
  broken <- !validUTF8(tidy)
  tidy[broken] <- iconv(tidy[broken], "UTF-8", "UTF-8", sub = "byte")
  tidy <- trim(tidy)
  # Files from two systems can spell one accent in two ways, which print alike.
  composed <- utf8::utf8_normalize(tidy)
  tidy[composed %in% tidy] <- composed[composed %in% tidy]
  tidy[tidy %in% "."] <- ""
  tidy[tidy %in% ""] <- if (is.null(blank)) blank_among(tidy) else blank
  tidy[match(text, distinct)]
}

# Plain words and numbers, for which a look at the bytes is enough.
is_tidy <- function(text) {
  bytes <- as.integer(charToRaw(paste(text, collapse = "")))
  all(bytes > 32 & bytes < 127) && !any(text %in% c("", "."))
}

# In a Turkish locale, R's own functions give I and i other partners.
lower_case <- function(text) enc2utf8(tolower(chartr("I", "i", text)))

upper_case <- function(text) enc2utf8(toupper(chartr("i", "I", text)))

first_letters_of_no_number <- setdiff(c(letters, LETTERS), c("i", "I"))

# The numbers that some text spells, or NULL if any of it spells something else.
spelled_numbers <- function(text) {
  distinct <- unique(text)
  missing <- is.na(distinct) | toupper(distinct) %in% c("NA", "N/A", "NAN")
  # Most words fail here, which spares the cost of a warning.
  if (any(substr(distinct[!missing], 1, 1) %in% first_letters_of_no_number)) {
    return(NULL)
  }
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
  key <- if (is.null(numbers)) lower_case(distinct) else numbers
  distinct[order(key, enc2utf8(distinct), method = "radix")]
}

# Numbers that print alike, as 0.3 and 3 * 0.1 do, are one value, as in factor().
as_printed <- function(values) {
  if (!is.double(values)) {
    return(values)
  }
  numbers <- to_printed(unclass(values))
  merged <- length(unique(numbers)) < length(unique(unclass(values)))
  if (merged) `oldClass<-`(numbers, oldClass(values)) else values
}

to_printed <- function(numbers) {
  fractional <- if (is.double(numbers) && !is.object(numbers)) which(numbers != round(numbers))
  if (length(fractional) > 0) numbers[fractional] <- signif(numbers[fractional], 15)
  numbers
}

# match(), where numbers may differ by rounding or in how they were written, as 1e5 and 100000 do.
match_printed <- function(values, table) {
  found <- match(values, table)
  spelled <- function(x) signif(suppressWarnings(as.double(as.character(x))), 15)
  lost <- which(is.na(found))
  replace(found, lost, match(spelled(values[lost]), spelled(table), incomparables = NA))
}

value_codes <- function(values) {
  values <- as_printed(values)
  sorted <- sorted_values(values)
  if (is.factor(values)) match(levels(values), sorted)[values] else match(values, sorted)
}

# Functions for use inside formulas. They see tidied columns, in which `"No "` has lost its padding
# and `""` is NA but in a flag; and R would compare the text "100" with 70 alphabetically.
text_aware_functions <- function() {
  like <- function(value, other) {
    if (is.character(value) && is.numeric(other) && !all(is.na(value))) {
      return(numbers_to_compare(value))
    }
    if (is.character(other) && is_text(value)) {
      blank <- intersect(c("", "."), trim(other))
      asked <- if (length(blank) > 0) value %in% (if (has_blanks(value)) "" else NA)
      if (any(asked)) value <- replace(as.character(value), asked, blank[1])
    }
    if (is.character(value)) trim(value) else if (is.numeric(other)) to_printed(value) else value
  }
  operators <- mget(c("==", "!=", "%in%", "<", ">", "<=", ">="), baseenv())
  aware <- lapply(operators, function(compare) {
    function(left, right) compare(like(left, right), like(right, left))
  })
  c(aware, nzchar = function(x, ...) !is.na(x) & nzchar(x))
}

# As in plain R, a flag's blank is below every number.
numbers_to_compare <- function(text) {
  numbers <- spelled_numbers(replace(text, !nzchar(text), "-Inf"))
  if (is.null(numbers)) stop("It compares text with a number.", call. = FALSE)
  numbers
}
