#' Write a trial as SPRINT's two files
#'
#' Writes `baseline.csv` and `outcomes.csv`, which [read_sprint()] reads back. Columns whose names
#' start with `EVENT_` or `T_` go to the outcomes file and the rest to the baseline file. Both
#' get `MASKID` and, if the data are synthetic, `SYNTHETIC`.
#'
#' @param data A data frame from [simulate_sprint()] or [read_sprint()], or one with the same
#'   columns. It is checked as [read_sprint()] checks its input.
#' @param folder The folder to write to; it is created if need be. Existing files are never
#'   overwritten: it is an error if the folder has either file, in any letter case.
#' @return The two paths, named `baseline` and `outcomes`, invisibly.
#' @export
#' @examples
#' folder <- tempfile("synthetic-sprint")
#' paths <- write_sprint(simulate_sprint(seed = 1), folder)
#' readLines(paths[["outcomes"]], n = 3)
#' unlink(folder, recursive = TRUE)
write_sprint <- function(data, folder) {
  if (missing(data) || missing(folder)) {
    abort("`data` and `folder` are both needed.")
  }
  if (!is.data.frame(data)) {
    abort_argument("data", "a data frame", data)
  }
  if (!is_path(folder)) {
    abort_argument("folder", "the path of a folder", folder)
  }
  data <- new_sprint(read_joined_sprint(data, "data"), is_synthetic(data))
  check_flat_columns(data)
  files <- c(baseline = "baseline.csv", outcomes = "outcomes.csv")
  prepare_folder(folder, files)
  paths <- stats::setNames(file.path(folder, files), names(files))
  is_outcome <- is_sprint_outcome(names(data))
  in_both <- names(data) %in% c("MASKID", "SYNTHETIC")
  write_csv(data[!is_outcome], paths[["baseline"]])
  write_csv(data[is_outcome | in_both], paths[["outcomes"]])
  invisible(paths)
}

# write.csv() would round numbers to 15 digits, and spoil text that the locale cannot hold.
write_csv <- function(data, path) {
  withr::local_options(scipen = 0, OutDec = ".")
  cells <- lapply(unname(as.list(data)), function(column) {
    text <- if (inherits(column, "POSIXt")) {
      format(as.POSIXct(column), "%Y-%m-%dT%H:%M:%SZ", tz = "UTC")
    } else if (is.double(column) && !is.object(column)) {
      short <- sprintf("%.15g", column)
      ifelse(suppressWarnings(as.double(short)) == column, short, sprintf("%.17g", column))
    } else {
      csv_text(as.character(column))
    }
    replace(text, is.na(column), "")
  })
  lines <- c(paste(csv_text(names(data)), collapse = ","), do.call(paste, c(cells, sep = ",")))
  writeBin(charToRaw(paste0(lines, "\n", collapse = "")), path)
}

csv_text <- function(text) {
  undeclared <- Encoding(text) == "unknown" & validUTF8(text)
  Encoding(text)[undeclared] <- "UTF-8"
  text <- enc2utf8(text)
  ifelse(grepl("[,\"\r\n]", text), paste0("\"", gsub("\"", "\"\"", text), "\""), text)
}

check_flat_columns <- function(data) {
  nested <- vapply(data, function(column) is.list(column) || !is.null(dim(column)), NA)
  if (any(nested)) {
    abort(sprintf(
      "A CSV file cannot hold list or matrix columns. Remove %s from `data`.",
      enumerate(backtick(names(data)[nested]))
    ))
  }
}

prepare_folder <- function(folder, files) {
  existing <- files_named(folder, files)
  if (length(existing) > 0) {
    abort(
      sprintf(
        "The folder %s already has %s.", quote_values(folder), enumerate(quote_values(existing))
      ),
      "Nothing was written. Choose another folder."
    )
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder) || file.access(folder, mode = 2) != 0) {
    abort(
      sprintf("Cannot write to the folder %s.", quote_values(folder)),
      "Check that it is not a file, and that you have permission to write there."
    )
  }
}
