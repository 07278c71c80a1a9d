# Numbers in text, written with a decimal point or a decimal comma.

# NA for any cell that is not wholly a number, such as "<5".
parse_with_mark <- function(text, mark) {
  grouping <- sprintf("[%s'\\h]", if (mark == ".") "," else ".")
  pattern <- sprintf(
    "^[-+]?(?=[%1$s]?\\d)(\\d*|[1-9]\\d{0,2}(%2$s\\d{3})+)([%1$s]\\d*)?([eE][-+]?\\d+)?$",
    mark, grouping
  )
  text[!grepl(pattern, text, perl = TRUE)] <- NA
  as.numeric(chartr(mark, ".", gsub(grouping, "", text, perl = TRUE)))
}

# The mark that most cells need, or NA if none settles it, as "12" and "1,234" do not.
find_decimal_mark <- function(text, delimiter) {
  text <- unique(text)
  needs_comma <- is.na(parse_with_mark(text, "."))
  needs_point <- is.na(parse_with_mark(text, ","))
  lead_of_point <- sum(needs_point) - sum(needs_comma)
  if (lead_of_point < 0) {
    ","
  } else if (lead_of_point > 0 || (delimiter == "," && !any(grepl(",", text, fixed = TRUE)))) {
    "."
  } else {
    NA_character_
  }
}

# With no known mark, a cell is read only if it cannot mean two different numbers.
parse_numbers <- function(text, mark) {
  if (!is.na(mark)) {
    return(parse_with_mark(text, mark))
  }
  with_point <- parse_with_mark(text, ".")
  with_comma <- parse_with_mark(text, ",")
  numbers <- ifelse(is.na(with_point), with_comma, with_point)
  as.double(replace(numbers, which(with_point != with_comma), NA))
}

# Why parse_numbers() could not read `cell`, when the cause is its decimal mark.
decimal_mark_hint <- function(cell, mark) {
  if (is.na(parse_with_mark(cell, ".")) && is.na(parse_with_mark(cell, ","))) {
    NULL
  } else if (is.na(mark)) {
    "That could be a decimal mark or a thousands separator. Save numbers without separators."
  } else {
    sprintf("The other numbers have a decimal %s.", if (mark == ".") "point" else "comma")
  }
}

# Text stays text unless every cell is a number. Leading zeros or many digits mean a code.
numbers_if_possible <- function(text, mark) {
  numbers <- parse_numbers(text, mark)
  is_code <- any(grepl("^(0[0-9]+|[0-9]{16,})$", text))
  if (is_code || any(is.na(numbers) & !is.na(text))) text else numbers
}
