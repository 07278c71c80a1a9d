# The marks that keep synthetic data from being taken for SPRINT's. The class is lost in a file,
# and the column when columns are selected, so the ids carry a third.

synthetic_ids <- function(count) sprintf("SYN%05d", seq_len(count))

is_synthetic_id <- function(ids) grepl("^SYN[0-9]+$", ids)

mark_synthetic <- function(data) {
  data[["SYNTHETIC"]] <- 1
  class(data) <- c("adasplit_synthetic", "data.frame")
  data
}

has_synthetic_mark <- function(columns) {
  marks <- columns[upper_case(names(columns)) == "SYNTHETIC"]
  any(vapply(marks, function(mark) any(mark %in% 1), NA))
}

# The attribute is the mark of simulate_trial().
is_synthetic <- function(data) {
  is.data.frame(data) && (
    inherits(data, "adasplit_synthetic") || isTRUE(attr(data, "synthetic")) ||
      has_synthetic_mark(as.list(data))
  )
}

#' @rdname simulate_sprint
#' @param x A synthetic trial.
#' @param ... Passed to [print.data.frame()].
#' @param n The number of rows to print; `Inf` prints them all.
#' @export
print.adasplit_synthetic <- function(x, ..., n = 10) {
  shown <- min(nrow(x), if (identical(n, Inf)) n else check_whole(n, "n", lower = 0))
  cat("SYNTHETIC data, not the SPRINT data: no row is a real participant.\n")
  if (shown > 0 || nrow(x) == 0) {
    print.data.frame(x[seq_len(shown), , drop = FALSE], ...)
  }
  if (shown < nrow(x)) {
    cat(sprintf(
      "%s of %s shown; `print(x, n = Inf)` shows all.\n",
      format_count(shown), count_of(nrow(x), "synthetic row")
    ))
  }
  invisible(x)
}
