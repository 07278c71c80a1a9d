# Reading and reshaping stored results.

analysis_of <- function(fit, name = "fit") {
  if (!is_whole_result(fit)) {
    abort_argument(name, "a result of `rt_subgroup()` or `adasplit()` with all its columns", fit)
  }
  upgrade_analysis(check_format(attr(fit, "analysis")))
}

# Format 1 had no choice of these.
upgrade_analysis <- function(analysis) {
  if (analysis$format < 2) {
    analysis$settings[c("null", "interval", "scores", "studentize", "measure")] <- list(
      0, "large_sample", "raw", FALSE,
      if (is.null(analysis$settings$horizon)) "difference" else "rmst"
    )
    analysis$trial$other_arms <- 0L
  }
  analysis
}

check_format <- function(stored) {
  if (stored$format > result_format) {
    abort(
      sprintf("This result was saved by adasplit %s, in a newer format.", stored$version),
      "Update adasplit."
    )
  }
  stored
}

is_whole_result <- function(fit) {
  inherits(fit, "adasplit_result") && is.list(attr(fit, "analysis")) &&
    all(result_columns %in% names(fit)) && !anyDuplicated(fit$subgroup) &&
    all(fit$subgroup %in% attr(fit, "analysis")$tests$subgroup)
}

#' @export
as.data.frame.adasplit_result <- function(x, ...) plain_data_frame(x)

plain_data_frame <- function(x) {
  rows <- attr(x, "row.names")
  attributes(x) <- list(names = names(x))
  structure(x, row.names = rows, class = "data.frame")
}

#' @export
`[.adasplit_result` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    return(part)
  }
  attr(part, "analysis") <- attr(x, "analysis")
  if (is_whole_result(part)) part else plain_data_frame(part)
}

# Stacked results must not be printed under the first one's description.
#' @export
rbind.adasplit_result <- function(...) {
  do.call(rbind, lapply(list(...), function(x) if (is.data.frame(x)) plain_data_frame(x) else x))
}

# Labels to show. A lone term's words, such as "Yes", are stored bare, and here gain its name.
shown_labels <- function(labels, analysis) {
  partitions <- analysis$trial$partitions
  cells <- partitions[[1]]$cells
  if (length(partitions) > 1 || length(cells) != 1 || tolower(names(cells)) == "subgroup") {
    return(labels)
  }
  as.character(cells[[1]])[match(labels, partitions[[1]]$label)]
}
