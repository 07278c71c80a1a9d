# The degrees of freedom that tools for pooling estimates ask of a fit.

# By subgroup: its randomized units, less one for each stratum and one for the effect.
count_freedom <- function(partition, trial) {
  count <- function(code) tabulate(code, length(partition$label))
  distinct <- function(ids) {
    keys <- partition$code + (length(partition$label) + 1) * as.double(ids)
    count(partition$code[!duplicated(keys)])
  }
  units <- if (is.null(trial$cluster)) count(partition$code) else distinct(trial$cluster)
  units - 1L - if (is.null(trial$stratum)) 1L else distinct(trial$stratum)
}

#' @rdname summary.adasplit_result
#' @importFrom stats df.residual
#' @export
df.residual.adasplit_result <- function(object, ...) {
  trial <- analysis_of(object, "object")$trial
  labels <- unlist(lapply(trial$partitions, `[[`, "label"))
  freedom <- trial$freedom[labels %in% object$subgroup[!is.na(object$std.error)]]
  if (length(freedom) == 0) NA_integer_ else max(1L, min(freedom))
}
