# Reads delimited text in the forms that spreadsheets save it in.
#
# A table is a list of `columns` (named, upper case), `rows` (their numbers in the source, for
# messages), a `label` that names the source, and its `delimiter`.

missing_cells <- c("", ".", "NA", "N/A", "#N/A", "NAN", "NULL")

# Every cell stays text. The header is the first row that holds `key`; rows above it are titles.
read_table_file <- function(path, key) {
  label <- quote_values(basename(path))
  lines <- read_text_lines(path, label)
  header <- find_header(lines, key, label)
  body <- lines[seq(header$row, length(lines))]
  records <- join_quoted_lines(check_utf8(body, header$row, label))
  rows <- seq_along(records) + header$row - 1L
  filled <- grepl(sprintf("[^\\h\"%s]", header$delimiter), records, perl = TRUE)
  rows <- rows[filled]
  cells <- split_records(records[filled], header$delimiter, rows, label)
  columns <- lapply(cells, function(column) clean_cells(column[-1]))
  names(columns) <- vapply(cells, function(column) column[1], "")
  new_table(columns, rows[-1], label, header$delimiter)
}

new_table <- function(columns, rows, label, delimiter = ",") {
  if (length(rows) == 0) {
    abort(sprintf("%s has no rows of data.", label))
  }
  names(columns) <- upper_case(trim(names(columns)))
  known <- match(header_key(names(columns)), header_key(sprint_columns))
  names(columns)[!is.na(known)] <- sprint_columns[known[!is.na(known)]]
  unnamed <- names(columns) %in% c("", NA)
  for (position in which(unnamed)) {
    check_unnamed_column(columns[[position]], position, rows, label)
  }
  columns <- columns[!unnamed]
  repeated <- unique(names(columns)[duplicated(names(columns))])
  if (length(repeated) > 0) {
    abort(
      sprintf("%s has more than one column named %s.", label, enumerate(backtick(repeated))),
      "Letter case, spaces and punctuation are ignored. Remove or rename the extra column."
    )
  }
  list(columns = columns, rows = rows, label = label, delimiter = delimiter)
}

# "Event primary" and "event.primary" are both EVENT_PRIMARY.
header_key <- function(names) gsub("[\\h\\v_.-]", "", upper_case(names), perl = TRUE)

# A column with no name may be dropped if it is empty or holds the row numbers of write.csv().
check_unnamed_column <- function(values, position, rows, label) {
  holds_row_numbers <- position == 1 && all(grepl("^[0-9]+$", values)) && !anyDuplicated(values)
  first <- which(!is.na(values))[1]
  if (!holds_row_numbers && !is.na(first)) {
    abort(
      sprintf(
        "Column %d of %s has no name, but holds %s in row %d.",
        position, label, quote_values(values[first]), rows[first]
      ),
      "Name the column or remove it. If the row is too long, look for an extra separator in it."
    )
  }
}

clean_cells <- function(text) {
  text <- trim(as.character(text))
  replace(text, upper_case(text) %in% missing_cells, NA)
}

read_text_lines <- function(path, label) {
  if (file.access(path, mode = 4) != 0) {
    abort(sprintf("%s cannot be opened.", label), "Check that you have permission to read it.")
  }
  bytes <- readBin(path, "raw", file.size(path))
  encoding <- unicode_encoding(bytes)
  if (encoding != "UTF-8") {
    bytes <- iconv(list(bytes), encoding, "UTF-8", toRaw = TRUE)[[1]]
  }
  if (is.null(bytes) || any(bytes == 0)) {
    abort(
      sprintf("%s is not plain text: it may be a workbook, an archive or a damaged file.", label),
      "Unpack it or save it as CSV, or read it into a data frame and pass that."
    )
  }
  if (starts_with_bytes(bytes, c(0xef, 0xbb, 0xbf))) {
    bytes <- bytes[-(1:3)]
  }
  text <- gsub("\r+\n|\r", "\n", rawToChar(bytes), perl = TRUE, useBytes = TRUE)
  lines <- strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]]
  Encoding(lines) <- "UTF-8"
  lines
}

starts_with_bytes <- function(bytes, start) {
  identical(utils::head(bytes, length(start)), as.raw(start))
}

# Without a byte-order mark, the zero bytes around the first characters give UTF-16 away.
unicode_encoding <- function(bytes) {
  zeros <- utils::head(bytes, 4) == 0
  if (starts_with_bytes(bytes, c(0xff, 0xfe, 0, 0))) {
    "UTF-32LE"
  } else if (starts_with_bytes(bytes, c(0, 0, 0xfe, 0xff))) {
    "UTF-32BE"
  } else if (starts_with_bytes(bytes, c(0xff, 0xfe)) || identical(which(zeros), c(2L, 4L))) {
    "UTF-16LE"
  } else if (starts_with_bytes(bytes, c(0xfe, 0xff)) || identical(which(zeros), c(1L, 3L))) {
    "UTF-16BE"
  } else {
    "UTF-8"
  }
}

# A legacy code page cannot be told from its bytes, so it is refused rather than guessed.
check_utf8 <- function(lines, first_row, label) {
  invalid <- which(!validUTF8(lines))
  if (length(invalid) > 0) {
    abort(
      sprintf("Row %d of %s is not UTF-8 or UTF-16 text.", invalid[1] + first_row - 1L, label),
      "Save the file as \"CSV UTF-8\"."
    )
  }
  lines
}

find_header <- function(lines, key, label) {
  if (length(lines) == 0) {
    abort(sprintf("%s is empty.", label))
  }
  lines <- iconv(lines, "UTF-8", "UTF-8", sub = "?")
  for (row in grep(key, header_key(lines), fixed = TRUE)) {
    for (delimiter in c(",", ";", "\t", "|")) {
      cells <- strsplit(gsub("\"", "", lines[row]), delimiter, fixed = TRUE)[[1]]
      if (length(cells) > 1 && key %in% header_key(cells)) {
        return(list(row = row, delimiter = delimiter))
      }
    }
  }
  abort(
    sprintf("%s has no header row with a column `%s`.", label, key),
    sprintf("It starts with %s.", quote_values(substr(lines[1], 1, 60))),
    "Columns must be separated by commas, semicolons, tabs or vertical bars."
  )
}

count_quotes <- function(text) nchar(text) - nchar(gsub("\"", "", text, fixed = TRUE))

# A quoted cell may run over several lines.
join_quoted_lines <- function(lines) {
  ends_record <- cumsum(count_quotes(lines)) %% 2 == 0
  record <- cumsum(c(TRUE, utils::head(ends_record, -1)))
  vapply(split(lines, record), paste, "", collapse = "\n", USE.NAMES = FALSE)
}

# scan() merges rows around a stray quote, so quotes and widths are checked first.
split_records <- function(records, delimiter, rows, label) {
  quoted_cell <- sprintf("(?<=^|[%1$s]) *(\"(?:[^\"]++|\"\")*+\") *(?=[%1$s]|$)", delimiter)
  unquoted <- gsub(quoted_cell, "", records, perl = TRUE)
  stray <- grep("\"", unquoted, fixed = TRUE)
  if (length(stray) > 0) {
    abort(
      sprintf("Row %d of %s has a stray quotation mark.", rows[stray[1]], label),
      "Remove it, or put the whole cell in quotation marks and double the ones inside."
    )
  }
  widths <- nchar(unquoted) - nchar(gsub(delimiter, "", unquoted, fixed = TRUE)) + 1L
  named_width <- widths[1] - nchar(sub(sprintf("^.*[^%s]", delimiter), "", records[1]))
  short <- which(widths < named_width)[1]
  if (!is.na(short)) {
    abort(
      sprintf(
        "Row %d of %s has %s, but the header has %d.",
        rows[short], label, count_of(widths[short], "cell"), named_width
      ),
      sprintf("The row starts with %s.", quote_values(substr(records[short], 1, 40))),
      "Complete it, or remove it if it is a note."
    )
  }
  check_long_rows(widths, rows, label)
  records <- gsub(quoted_cell, "\\1", records, perl = TRUE)
  text <- paste0(records, strrep(delimiter, max(widths) - widths), "\n", collapse = "")
  connection <- rawConnection(charToRaw(text))
  on.exit(close(connection))
  scan(
    connection, rep(list(""), max(widths)),
    sep = delimiter, quote = "\"", na.strings = character(), quiet = TRUE, encoding = "UTF-8"
  )
}

# One row longer than the rest has its values shifted, even if its last cell is empty.
check_long_rows <- function(widths, rows, label) {
  usual <- max(widths[1], min(widths[-1], max(widths)))
  long <- which(widths > usual)[1]
  if (!is.na(long)) {
    abort(
      sprintf(
        "Row %d of %s has %d cells, but the header has %d.",
        rows[long], label, widths[long], widths[1]
      ),
      "Look for an extra separator, such as a decimal comma outside quotation marks."
    )
  }
}
