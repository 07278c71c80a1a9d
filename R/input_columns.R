# A column as plain values, whatever package made it and whether or not that package is loaded.

# Classes that describe a column and change nothing about its values.
descriptive_classes <- c("AsIs", "labelled", "impute", "table", "xtabs", "array")

# `blank` is what blank text becomes; by default "" in a flag, and otherwise NA. A factor's
# level NA, as addNA() makes, becomes `na_level`.
plain_column <- function(values, blank = NULL, na_level = NA_character_) {
  if (is.object(values)) {
    if (inherits(values, "haven_labelled")) {
      values <- unlabelled(values)
    } else if (inherits(values, "integer64")) {
      values <- from_integer64(values)
    } else if (inherits(values, "POSIXlt")) {
      values <- as.POSIXct(values)
    } else if (inherits(values, descriptive_classes)) {
      oldClass(values) <- setdiff(oldClass(values), descriptive_classes)
    }
  }
  if (length(dim(values)) == 1) {
    dim(values) <- NULL
  }
  if (is.factor(values)) {
    tidy_factor(values, blank, na_level)
  } else if (is.character(values)) {
    tidy_text(values, blank)
  } else {
    values
  }
}

tidy_factor <- function(values, blank, na_level) {
  labels <- tidy_text(levels(values), "")
  labels[is.na(levels(values))] <- na_level
  if (!all(nzchar(labels))) {
    used <- tabulate(values, length(labels)) > 0 & !is.na(levels(values))
    labels[!nzchar(labels)] <- if (is.null(blank)) blank_among(labels[used]) else blank
  }
  levels <- unique(labels[!is.na(labels)])
  structure(match(labels, levels)[values], levels = levels, class = class(values))
}

# The codes are the values. SPSS may declare some of them missing.
unlabelled <- function(values) {
  codes <- as.vector(unclass(values))
  range <- attr(values, "na_range")
  missing <- codes %in% attr(values, "na_values")
  if (!is.null(range)) {
    missing <- missing | (!is.na(codes) & codes >= range[1] & codes <= range[2])
  }
  replace(codes, missing, NA)
}

# bit64 keeps each integer in the bits of a double, which only its own methods can read.
from_integer64 <- function(values) {
  bytes <- writeBin(as.vector(unclass(values)), raw(), endian = "little")
  halves <- matrix(as.double(readBin(bytes, "integer", length(bytes) / 4, endian = "little")), 2)
  halves[is.na(halves)] <- -2^31
  low <- halves[1, ] %% 2^32
  high <- replace(halves[2, ], halves[2, ] == -2^31 & low == 0, NA)
  numbers <- high * 2^32 + low
  # Long identifiers that a double would merge become their digits.
  if (any(numbers >= 2^53, na.rm = TRUE) && all(numbers >= 0, na.rm = TRUE)) {
    last <- high * (2^32 %% 1e5) + low
    digits <- sprintf("%.0f%05.0f", high * (2^32 %/% 1e5) + last %/% 1e5, last %% 1e5)
    if (length(unique(digits)) > length(unique(numbers))) {
      return(replace(digits, is.na(numbers), NA))
    }
  }
  structure(numbers, dim = dim(values))
}

# Names for values: those that Stata or SPSS attached to the column, or the values themselves.
value_names <- function(values, term, data) {
  labels <- if (is.name(term)) value_labels(data[[as.character(term)]])
  known <- match(values, if (is.character(labels)) tidy_text(labels, blank_label) else labels)
  names <- as.character(values)
  if (!is.null(names(labels))) {
    names[!is.na(known)] <- names(labels)[known[!is.na(known)]]
  }
  if (anyDuplicated(names)) paste0(names, " (", as.character(values), ")") else names
}

# haven and foreign keep them under different names, and foreign keeps numbers as text.
value_labels <- function(column) {
  labels <- attr(column, "labels", exact = TRUE)
  if (is.null(labels)) labels <- attr(column, "value.labels", exact = TRUE)
  if (!is.null(names(labels))) labels
}

# The description that SAS, Stata or SPSS attached to a column, or NULL.
column_label <- function(column) {
  label <- attr(column, "label", exact = TRUE)
  label <- if (is.character(label) && length(label) == 1) tidy_text(label)
  if (!anyNA(label)) label
}
