#' Assign treatments under a design
#'
#' Draws one assignment, to simulate a trial for [rt_power()]. It is not a system for randomizing
#' real patients, which must conceal the next allocation.
#'
#' @param design A [design], or [one that is replayed][design_replayed].
#' @param data A data frame with a row for each patient, and the columns that the design names.
#' @param share For `design_complete()`, the treated share of each stratum. A count that is not
#'   whole is rounded up or down at random.
#' @param seed A whole number, which leaves R's generator untouched, or `NULL` to use it.
#' @return For each row, 1 if it is treated and 0 if not.
#' @examples
#' minimized <- design_minimization(~ sex + stage, order = ~ entry)
#' synthetic_trial <- function(n = 100) {
#'   trial <- data.frame(entry = 1:n, sex = gl(2, 1, n), stage = sample(3, n, TRUE), tau = 0.6)
#'   trial$z <- allocate(minimized, trial)
#'   transform(trial, y = stage + z * tau + rnorm(n))
#' }
#' rt_power(
#'   synthetic_trial, subgroups = ~ sex, design = minimized, draws = 500,
#'   methods = "adjusted", reps = 10, seed = 1
#' )
#' @export
allocate <- function(design, data, share = 0.5, seed = NULL) {
  if (missing(design) || missing(data) || !is.data.frame(data) || nrow(data) == 0) {
    abort("`allocate()` needs a design, and a data frame with a row for each patient.")
  }
  check_design(design)
  if (!missing(share) && !(is.null(design$replay) && is.null(design$prob))) {
    abort("`share` applies only to `design_complete()`; this design has its own.")
  }
  check_number(share, "share", 0, 1, open = TRUE)
  replayed <- !is.null(design$replay)
  with_optional_seed(seed, as.integer(
    if (replayed) replay_once(design, data) else allocate_clusters(design, data, share)
  ))
}

replay_once <- function(design, data) {
  draw <- design$replay$draw
  if (!is.null(draw)) {
    drawn <- as_assignments(if (is.function(draw)) call_draw(draw, data) else draw, nrow(data), 1:0)
    return(drawn[, sample.int(ncol(drawn), 1)])
  }
  algorithm <- read_algorithm(design, data, term_reader(data))
  request <- list(task = "allocate", seed = resolve_seed(NULL), replay = algorithm$settings)
  run_engine(request, algorithm$arrays)$units$z[order(algorithm$order)]
}

allocate_clusters <- function(design, data, share) {
  columns <- read_design(design, term_reader(data))
  for (name in names(Filter(anyNA, unlist(unname(columns), recursive = FALSE)))) {
    abort(sprintf("`%s` has missing values, so those patients cannot be assigned.", name))
  }
  coded <- code_design(design, columns, seq_len(nrow(data)), rep(NA_real_, nrow(data)))
  cluster <- if (is.null(coded$cluster)) seq_len(nrow(data)) else coded$cluster
  leaders <- match(seq_len(max(cluster)), cluster)
  if (!is.null(coded$prob)) {
    return(stats::rbinom(length(leaders), 1, coded$prob[leaders])[cluster])
  }
  stratum <- if (is.null(coded$stratum)) rep(1, length(leaders)) else coded$stratum[leaders]
  stats::ave(leaders, stratum, FUN = function(members) {
    sample.int(length(members)) <= length(members) * share + stats::runif(1)
  })[cluster]
}
