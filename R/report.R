#' The subgroup table and forest plot of a trial report
#'
#' Goes from a trial's data to what its paper prints: counts by arm, an effect with its interval
#' overall and in each subgroup, tests of interaction, and randomization p-values that are adjusted
#' for the number of subgroups.
#'
#' The tests are those of [rt_subgroup()], with a report's defaults: two-sided, the adjusted method,
#' studentized, and `multiplicity = "gamma"` where that is valid, otherwise `"union"`.
#'
#' @section Measures:
#' | Outcome | `measure`, default first |
#' |---|---|
#' | numeric | `"difference"` |
#' | binary | `"risk_ratio"`, `"odds_ratio"`, `"difference"` |
#' | `Surv(time, event)` | `"hazard_ratio"`, `"rmst"` |
#' | ordered factor | `"win_odds"`, `"win_probability"` |
#'
#' Covariates sharpen an estimate and never change what it estimates, so every ratio is marginal.
#' Risks are the arms' means, weighted by the design and adjusted as in [rt_subgroup()]. The hazard
#' ratio is Cox's with Efron's ties, stratified by any `strata()` in the formula; covariates enter
#' through its score (Ye, Shao and Yi 2024). Where the chance of treatment varies between a design's
#' strata or units, and `strata()` does not hold it constant, the Cox model is weighted by it.
#'
#' Errors respect the design, and in a simple one without covariates equal those of [glm()] and
#' [survival::coxph()]. A ratio is not estimable, and is `NA`, where an arm has no events. A row
#' keeps its plain estimate if adjustment would leave it with no finite ratio.
#'
#' A p-value tests that treatment changed no outcome, and an interval estimates the average effect.
#' Where the two disagree on a row, a note under the table and the figure names it.
#'
#' @section Several arms:
#' Each arm in `treated` is compared with `reference` in a block of rows, as if the trial had only
#' those two. Adjusted p-values are multiplied by the number of blocks, so the family-wise error
#' covers them all. A probability in [design_bernoulli()] is that of the treated arm among the two.
#'
#' @inheritParams rt_subgroup
#' @param subgroups A one-sided formula, such as `~ sex + I(age > 65)`. A unit that lacks one term
#'   stays in the others and in the overall row.
#' @param treated,reference Values of the treatment. With more than two arms `reference` is needed,
#'   and `treated` may name several; by default, all others.
#' @param measure See Measures.
#' @param ... Other arguments of [rt_subgroup()], such as `seed`, `draws` or `alternative`.
#' @param labels Headings, named by their column or term, as in `c(sex = "Sex")`. By default a
#'   column's `label` attribute, or else its name.
#' @return A data frame of class `adasplit_report`, with the overall row first and then each term's
#'   levels:
#' \describe{
#'   \item{`term`, `level`}{The heading, and the subgroup under it.}
#'   \item{`n.treated`, `n.control`, `events.treated`, `events.control`, `mean.treated`,
#'     `mean.control`}{Crude figures by arm, `NA` where they do not apply.}
#'   \item{`measure`, `estimate`, `conf.low`, `conf.high`}{The effect. Intervals are not adjusted
#'     for multiplicity.}
#'   \item{`p.value`, `adj.p.value`, `rejected`}{The randomization test of no effect. The overall
#'     row is outside the family, so its last two are `NA`.}
#'   \item{`p.interaction`}{See [interactions()]. It is repeated for each of a term's levels.}
#'   \item{`median.treated`, `median.control`}{For survival only: Kaplan-Meier medians.}
#'   \item{`arm`}{With several treated arms only: the block.}
#' }
#' It holds only plain R values, so it can be saved with [saveRDS()] and opened without Java.
#' @references
#' Ye, T., Shao, J. and Yi, Y. (2024). Covariate-adjusted log-rank test: guaranteed efficiency gain
#' and universal applicability. *Biometrika*, 111, 691-705.
#' @examples
#' colon <- subset(survival::colon, etype == 1)
#' report <- subgroup_report(
#'   Surv(time, status) ~ rx, colon, ~ sex + I(age > 60) + node4,
#'   treated = "Lev+5FU", reference = "Obs", seed = 1
#' )
#' report
#' interactions(report)
#' @export
subgroup_report <- function(formula, data, subgroups, covariates = NULL,
                            design = design_complete(), treated = NULL, reference = NULL,
                            measure = NULL, ..., labels = NULL) {
  force_arguments()
  check_trial_arguments(formula, data)
  named <- if (!missing(subgroups)) all.vars(check_one_sided(subgroups, "subgroups", "~ sex"))
  if (length(named) == 0) {
    abort("`subgroups` is needed, as in `~ sex + I(age > 65)`.")
  }
  given <- c(
    list(subgroups = subgroups, covariates = covariates, design = design, reference = reference),
    report_options(...)
  )
  settings <- c(read_settings(given), report = TRUE)
  if (!is.null(measure)) {
    settings$measure <- check_choice(measure, "measure", unique(unlist(report_measures)))
  }
  arms <- compared_arms(formula, data, treated, reference)
  new_report(analyse_blocks(formula, data, given, settings, arms), data, check_labels(labels))
}

# The arguments of rt_subgroup() that `...` stands for, with a report's defaults.
report_options <- function(...) {
  taken <- c("formula", "data", "subgroups", "covariates", "design", "treated", "reference", "...")
  defaults <- formals(rt_subgroup)[setdiff(names(formals(rt_subgroup)), taken)]
  options <- lapply(defaults, eval, environment(rt_subgroup))
  options[c("alternative", "studentize")] <- list("two.sided", NULL)
  given <- dots_names(...)
  if (!all(given %in% names(options))) {
    abort_unknown(setdiff(given, names(options)))
  }
  options[given] <- force_dots(...)
  options
}

# One analysis for each treated arm. They share the level, and the defaults that suit them all.
analyse_blocks <- function(formula, data, given, settings, arms) {
  if (length(arms) > 1) {
    if (identical(settings$multiplicity, "BH")) {
      abort("`multiplicity = \"BH\"` has no guarantee over arms that share a reference.")
    }
    settings$arms <- if (identical(settings$multiplicity, "none")) 1 else length(arms)
    settings$alpha <- settings$alpha / settings$arms
  }
  each_arm <- function() {
    lapply(arms, function(arm) analyse(formula, data, c(given, list(treated = arm)), settings))
  }
  without_repeats({
    blocks <- each_arm()
    chosen <- function(name) unique(unlist(lapply(blocks, function(block) block$settings[[name]])))
    if (any(lengths(lapply(c("horizon", "multiplicity", "measure"), chosen)) > 1)) {
      # A count may happen to be 0 or 1 throughout two of the arms.
      if (length(chosen("measure")) > 1) settings$measure <- "difference"
      given$horizon <- sort(chosen("horizon"))[1]
      settings$multiplicity <- intersect(c("holm", "union", adjustments), chosen("multiplicity"))[1]
      blocks <- each_arm()
    }
    lapply(blocks, function(block) {
      block$settings$alpha <- given$alpha
      block
    })
  })
}

without_repeats <- function(code) {
  said <- character()
  once <- function(restart) {
    function(condition) {
      if (conditionMessage(condition) %in% said) invokeRestart(restart)
      said <<- c(said, conditionMessage(condition))
    }
  }
  withCallingHandlers(
    code,
    adasplit_message = once("muffleMessage"), adasplit_warning = once("muffleWarning")
  )
}
