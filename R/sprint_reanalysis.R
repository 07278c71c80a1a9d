#' Reanalyse SPRINT by subgroup
#'
#' Follows the analysis of Zhang and Gao (2025) under their three methods, and adds `"adjusted"`
#' and `"borrow"`. We do not hold the SPRINT data, and have run this only on synthetic data.
#'
#' As in the paper, the rows are those complete in every baseline column, and the eight subgroups
#' cross `BMI > 27`, `AGE > 70` and `RISK10YRS > 18`. One boosted `mu` on 18 baseline covariates
#' serves all methods but `"rt"`, the paper's baseline, which has `mu = 0`. AdaSplit reveals the
#' smallest residuals first, 20 at a time, with a window of 10 and a tolerance of 0.1.
#'
#' The paper fitted `mu` with XGBoost and used other random numbers, so even on the real data the
#' p-values will differ from the published ones. Five methods are shown for comparison; a trial
#' report must rest on one that was chosen beforehand.
#'
#' @param data The result of [read_sprint()] or [simulate_sprint()], or a folder with the files.
#' @param ... Not used.
#' @param outcome `"binary"` is the paper's: 1 for no primary event. `"time"` is the time to it.
#' @param design `"bernoulli"` is the paper's: fair coins. `"stratified"` shuffles within sites, as
#'   the trial was randomized.
#' @inheritParams rt_subgroup
#' @return A data frame of class `adasplit_sprint` with a row for each `method` and subgroup, the
#'   columns of [rt_subgroup()], and:
#' \describe{
#'   \item{`published.p.value`}{The p-value that Zhang and Gao saved from the real trial, under
#'     their outcome and design. The one for `"adjusted"` is in their saved results but not in the
#'     paper; `"borrow"` has none.}
#'   \item{`synthetic`}{Whether `data` is synthetic.}
#' }
#' Its attribute `"fits"` is a list of each method's whole result. [plot()][plot.adasplit_sprint]
#' compares the methods.
#' @seealso `vignette("sprint")`, which also describes the report template.
#' @examples
#' \donttest{
#' sprint_reanalysis(simulate_sprint(seed = 1), seed = 1)
#' }
#' @export
sprint_reanalysis <- function(data, ..., outcome = c("binary", "time"),
                              design = c("bernoulli", "stratified"), horizon = NULL, alpha = 0.2,
                              draws = 2000, seed = NULL, threads = NULL,
                              progress = interactive()) {
  check_no_dots(...)
  if (missing(data)) {
    abort("`data` is needed: the result of `read_sprint()` or `simulate_sprint()`.")
  }
  outcome <- check_choice(outcome, "outcome", c("binary", "time"))
  design <- check_choice(design, "design", c("bernoulli", "stratified"))
  seed <- resolve_seed(seed)
  everyone <- read_sprint(data)
  kept <- complete_rows(as.list(everyone)[intersect(sprint_baseline_columns, names(everyone))])
  data <- everyone[kept$rows, ]
  kept$left_out <- count_by_arm(everyone$INTENSIVE[-kept$rows])
  formula <- switch(outcome,
    binary = 1 - EVENT_PRIMARY ~ INTENSIVE,
    time = Surv(T_PRIMARY, EVENT_PRIMARY) ~ INTENSIVE
  )
  scheme <- if (design == "bernoulli") design_bernoulli() else design_complete(~NEWSITEID)
  run_method <- function(method, mu, covariates = sprint_covariates, ..., label = method) {
    naming_method(label, rt_subgroup(
      formula, data, ~ I(BMI > 27) * I(AGE > 70) * I(RISK10YRS > 18), covariates, method, scheme,
      mu = mu, alpha = alpha, draws = draws, seed = seed, threads = threads, progress = progress,
      multiplicity = "fisher", horizon = horizon, ...
    ))
  }
  adjusted <- run_method("adjusted", learner_boost())
  mu <- folds(adjusted)$mu
  reusing_mu <- function(method, ...) {
    fit <- run_method(method, mu, ...)
    attr(fit, "analysis")$settings$mu <- analysis_of(adjusted)$settings$mu
    fit
  }
  control <- split_control(
    tolerance = 0.1, window = 10, batch = 20, selection = "residual",
    passes = 1, variance = "fold", reweight = TRUE
  )
  fits <- list(
    rt = run_method("adjusted", numeric(nrow(data)), NULL, label = "rt"),
    random_split = reusing_mu("random_split"),
    adasplit = reusing_mu("adasplit", control = control),
    adjusted = adjusted,
    borrow = reusing_mu("borrow")
  )
  new_sprint_result(lapply(fits, count_left_out, kept, nrow(everyone)), is_synthetic(data))
}

sprint_covariates <- ~ RISK10YRS + SBP + DBP + N_AGENTS + factor(SMOKE_3CAT) + ASPIRIN + EGFR +
  SCREAT + AGE + FEMALE + CHR + GLUR + HDL + TRR + UMALCR + BMI + STATIN + RACE4

# Five analyses may each warn, so a warning says whose it is.
naming_method <- function(label, code) {
  withCallingHandlers(code, adasplit_warning = function(condition) {
    condition$message <- sprintf("Method \"%s\": %s", label, condition$message)
    warning(condition)
    invokeRestart("muffleWarning")
  })
}

# Describes a fit on the complete rows as one on the whole trial.
count_left_out <- function(fit, kept, total) {
  analysis <- attr(fit, "analysis")
  lost <- c("missing", "left_out")
  analysis$comparisons[[1]][c("total", lost)] <- c(total, kept[lost])
  analysis$units[[1]]$rows <- kept$rows[analysis$units[[1]]$rows]
  attr(fit, "analysis") <- analysis
  fit
}

# From the results saved with the paper's code, in the order of the subgroups here.
published_sprint_p_values <- function(method, labels) {
  published <- switch(method,
    rt = c(0.045, 0.426, 0.346, 0.481, 0.358, 0.756, 0.203, 0.124),
    random_split = c(0.486, 0.795, 0.185, 0.323, 0.485, 0.098, 0.362, 0.075),
    adasplit = c(0.415, 0.332, 0.033, 0.224, 0.129, 0.029, 0.180, 0.058),
    adjusted = c(0.238, 0.245, 0.035, 0.207, 0.164, 0.024, 0.163, 0.022),
    rep(NA_real_, 8)
  )
  is_high <- function(name) grepl(paste(name, "> "), labels, fixed = TRUE)
  published[1 + 4 * is_high("BMI") + 2 * is_high("AGE") + is_high("RISK10YRS")]
}

new_sprint_result <- function(fits, synthetic) {
  table <- stack_rows(Map(function(fit, method) {
    c(list(method = rep(method, nrow(fit))), plain_data_frame(fit), list(
      published.p.value = published_sprint_p_values(method, fit$subgroup),
      synthetic = rep(synthetic, nrow(fit))
    ))
  }, fits, names(fits)))
  structure(table, fits = fits, class = c("adasplit_sprint", "data.frame"))
}

# Each method's result, with only those rows that are still in the table; NULL if it was reshaped.
sprint_fits <- function(x) {
  fits <- attr(x, "fits")
  if (!is.null(fits) && all(c("method", result_columns, "published.p.value") %in% names(x))) {
    lapply(stats::setNames(nm = unique(x$method)), function(method) {
      fits[[method]][fits[[method]]$subgroup %in% x$subgroup[x$method == method], ]
    })
  }
}

#' @export
`[.adasplit_sprint` <- function(x, ...) {
  part <- NextMethod()
  if (is.data.frame(part)) structure(part, fits = attr(x, "fits")) else part
}

#' @export
rbind.adasplit_sprint <- function(...) rbind.adasplit_result(...)

#' @export
print.adasplit_sprint <- function(x, ...) {
  analysis <- analysis_of(attr(x, "fits")$adjusted, "x")
  if (length(sprint_fits(x)) == 0) {
    write_wrapped(if (analysis$settings$synthetic) synthetic_notice)
    print(plain_data_frame(x), ...)
    return(invisible(x))
  }
  withr::local_options(width = max(100, getOption("width")))
  by_method <- function(values) {
    keys <- lapply(list(x$subgroup, x$method), function(key) factor(key, unique(key)))
    noquote(tapply(values, keys, identity), right = TRUE)
  }
  write_wrapped(result_header(analysis, "five methods"), exdent = 2)
  cat("\nP-values\n")
  print(by_method(sprintf("%s%s", format_p(x$p.value), ifelse(x$rejected, "*", " "))), ...)
  write_wrapped(c(
    result_footer(analysis)[1:2], "",
    "P-values of Zhang and Gao (2025) on the real trial, with a binary outcome and fair coins"
  ))
  print(
    by_method(ifelse(is.na(x$published.p.value), "", sprintf("%.3f", x$published.p.value))), ...
  )
  invisible(x)
}
