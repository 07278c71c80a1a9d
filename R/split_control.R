#' Settings of the split and of BaR-learner
#'
#' The defaults gave more power in simulations than the paper's settings, which are
#' `batch = 1, passes = 1, variance = "fold", reweight = TRUE, positive_only = FALSE`. No setting
#' affects the level of the test, provided that it is chosen before looking at the results.
#'
#' @param initial The share of patients revealed first, those with the most unusual covariates. It
#'   is raised to at least four more patients than there are coefficients.
#' @param max_nuisance The largest share of any subgroup that is revealed and so not tested. A
#'   random split reveals exactly this share.
#' @param tolerance,window The search stops once `window` refits in a row have each changed the
#'   fitted effect by less than `tolerance`, measured as one minus R-squared.
#' @param batch Patients revealed between refits. `NULL` means one in 500 of all patients, or one in
#'   20 with a boosted `tau`.
#' @param selection `"certainty"` reveals first the patients whose effect looks negative, then those
#'   whose arm is hardest to guess. `"residual"` reveals the smallest residuals, which suits rare
#'   binary outcomes.
#' @param lambda The weight of a patient whose treatment is imputed. 0 gives the R-learner.
#' @param passes How many times each refit imputes the hidden treatments.
#' @param variance Whether the noise variance comes from all residuals (`"total"`) or from the fit
#'   on the revealed patients (`"fold"`).
#' @param reweight Whether to weight each revealed patient by one over the revealed share of its 10
#'   nearest neighbours. Above 2,048 patients the neighbours are approximate.
#' @param positive_only Under selection by certainty, whether AdaSplit gives no weight to tested
#'   patients whose fitted effect is not positive, so that the p-value is 1 if none is left. The
#'   paper weights them all, and can then star a benefit where treatment harms everyone. Use `FALSE`
#'   only to reproduce it.
#' @return Settings for the `control` argument of [rt_subgroup()] and [bar_learner()].
#' @examples
#' split_control(max_nuisance = 0.25)
#' @export
split_control <- function(initial = 0.05, max_nuisance = 0.5, tolerance = 0.01, window = 50,
                          batch = NULL, selection = c("certainty", "residual"), lambda = 1,
                          passes = 2, variance = c("total", "fold"), reweight = FALSE,
                          positive_only = TRUE) {
  control <- list(
    initial = check_number(initial, "initial", 0, 1),
    max_nuisance = check_number(max_nuisance, "max_nuisance", 0, 1, open = TRUE),
    tolerance = check_number(tolerance, "tolerance", 0),
    window = check_whole(window, "window"),
    batch = if (!is.null(batch)) check_whole(batch, "batch"),
    selection = check_choice(selection, "selection", c("certainty", "residual")),
    lambda = check_number(lambda, "lambda", 0, 1000),
    passes = check_whole(passes, "passes", 1, 1000),
    variance = check_choice(variance, "variance", c("total", "fold")),
    reweight = check_flag(reweight, "reweight"),
    positive_only = check_flag(positive_only, "positive_only")
  )
  if (!missing(initial) && initial > max_nuisance) {
    abort_argument("initial", sprintf("at most `max_nuisance` (%s)", max_nuisance), initial)
  }
  structure(control, class = "adasplit_control")
}

#' @export
print.adasplit_control <- function(x, ...) {
  cat(strwrap(as_call_text("split_control", x), exdent = 2), sep = "\n")
  invisible(x)
}

as_call_text <- function(name, arguments) {
  values <- vapply(unclass(arguments), describe, "")
  sprintf("%s(%s)", name, paste(sprintf("%s = %s", names(values), values), collapse = ", "))
}

default_control <- split_control()

# The names of the settings that differ from the defaults.
changed_settings <- function(control) {
  if (identical(control, default_control)) {
    return(character())
  }
  names(control)[!mapply(identical, unclass(control), unclass(default_control)[names(control)])]
}
