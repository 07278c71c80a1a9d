#' The subgroup table and forest plot of a trial report
#'
#' Goes from a trial's data to what its paper prints: counts by arm, an effect with its interval
#' overall and in each subgroup, tests of interaction, and randomization p-values that are adjusted
#' for the number of subgroups.
#'
#' The tests are those of [rt_subgroup()], with a report's defaults: two-sided, the adjusted method,
#' studentized, and `multiplicity = "gamma"` where that is valid, otherwise `"union"`.
#'
#' A p-value tests that treatment changed no outcome, and an interval estimates the average effect.
#' Where the two disagree on a row, a note under the table and the figure names it.
#'
#' @section Shrinkage:
#' A small subgroup's estimate is mostly noise, and the most extreme row of a forest plot is usually
#' too extreme. `shrink = TRUE` adds an estimate for each row that is pulled toward the overall one,
#' as far as the data warrant. Rows that share patients move together, so the result depends on
#' which variables are in the report. A row with no events in an arm gets a finite estimate, except
#' from a fitted model or imputations.
#'
#' Read it beside the plain estimate, never in its place. It is nearer the truth on average, but a
#' row that truly differs is pulled too far. Its interval then misses more often than `conf_level`
#' says, and can show benefit in a subgroup that is harmed. It changes no p-value. Where some
#' subgroups' risks are far below the others', they cannot share a difference in risks, so shrink a
#' ratio.
#'
#' The estimate is a posterior mean, on the log scale for a ratio, and its interval comes from the
#' posterior standard deviation. A patient's effect is the overall effect plus a normal deviation
#' for their level of each variable, and the data choose each variable's spread. The prior is in
#' standard errors of the overall estimate, so there is nothing to tune, and neither the outcome's
#' units nor `seed` moves the result. A variable's rows are centred on their own average as far as
#' it clearly differs from the overall effect, as it can if the variable is often missing, or for
#' odds and hazard ratios if it is strongly prognostic. Each treated arm is shrunk by itself, with
#' up to 500 rows.
#'
#' @section Imputed data:
#' `data` may be a `mids` from mice, or a list of completed data frames with the same patients in
#' the same order. `formula` may then be a formula, a model fitted to one of them, or the fits from
#' `with()`. Each row is pooled by Rubin's rules, with Barnard and Rubin's degrees of freedom, and
#' each interaction by the Wald test of `mice::D1()`. A patient's subgroup may differ between
#' imputations. The arms' counts and means are averages over them. Make 20 imputations or more: for
#' two levels in five or fewer, the degrees of freedom of `D1()` break down, and ours then differ.
#'
#' An imputation has seen the treatments, so **no test is exact**. P-values are Rubin's, adjusted by
#' Holm's method, and options that need draws are refused. Impute within each arm, and use the
#' subgroup variables; otherwise the imputation pulls the subgroups' effects together.
#'
#' The number imputed is known from a `mids`, or from a list that also holds the incomplete
#' data. Otherwise it counts the outcomes that differ between imputations, which
#' is too few for a yes-or-no outcome, which can come out the same in all.
#'
#' @section Several arms:
#' Each arm in `treated` is compared with `reference` in a block of rows, as if the trial had only
#' those two; a fitted model's estimates use all its arms. Adjusted p-values are multiplied by the
#' number of blocks, so the family-wise error covers them all.
#' A probability in [design_bernoulli()] is that of the treated arm among the two.
#'
#' To pool arms, give a list, as in `treated = list(Low = "low", Any = c("low", "high"))`. Its names
#' then label the blocks. A pooled block is analysed as if you had recoded its arms as one. If
#' an arm opened later than the rest, make the periods strata of `design`.
#'
#' @inheritParams rt_subgroup
#' @param subgroups A one-sided formula, such as `~ sex + I(age > 65)`. A patient who lacks one
#'   variable stays in the others and in the overall row. Text is sorted alphabetically, which puts
#'   "65-80" before "<65"; for another order, make it a factor with those `levels`.
#' @param treated,reference Values of the treatment. With more than two arms `reference` is needed,
#'   and `treated` may name several; by default, all others.
#' @param measure How the effect is expressed; see [outcomes].
#' @param horizon The time at which a risk is taken, or a restricted mean ends. Beside
#'   `measure = "hazard_ratio"` or a Cox model, it is for the columns `"difference"` and `"nnt"`.
#' @param data A data frame, as in [rt_subgroup()], or its imputations; see Imputed data.
#' @param ... Not used.
#' @param labels Headings, named by their column or expression, as in `c(sex = "Sex")`. They may
#'   also name the outcome and the covariates. By default a column's `label` attribute, or else its
#'   name. Arms and levels take their names from the data, so make them factors to rename them.
#' @param keep_patients Whether the report keeps each patient's subgroups, fitted value and
#'   residual, for [folds()]. These give away the outcomes, so use `FALSE` for a report that will
#'   leave the study.
#' @param shrink Whether to add estimates that are pulled toward the overall one. See Shrinkage.
#' @param alternative,studentize,multiplicity As in [rt_subgroup()]. By default a report is
#'   two-sided, studentized where the method allows, and adjusted by `"gamma"` or else `"union"`.
#' @return A data frame of class `adasplit_report`, with the overall row first and then each
#'   variable's levels:
#' \describe{
#'   \item{`term`, `level`}{The heading, and the subgroup under it.}
#'   \item{`n.treated`, `n.control`, `events.treated`, `events.control`, `mean.treated`,
#'     `mean.control`}{Crude figures by arm, `NA` where they do not apply.}
#'   \item{`measure`, `estimate`, `conf.low`, `conf.high`}{The effect. Intervals are not adjusted
#'     for multiplicity.}
#'   \item{`p.value`, `adj.p.value`, `rejected`}{The randomization test of no effect. The overall
#'     row is outside the family, so its last two are `NA`.}
#'   \item{`p.interaction`}{See [interactions()]. It is repeated for each of a variable's levels.}
#'   \item{`median.treated`, `median.control`}{For a survival time's hazard ratio or RMST:
#'     Kaplan-Meier medians.}
#'   \item{`exposure.treated`, `exposure.control`}{For rates and recurrences: the time at risk.}
#'   \item{`risk.treated`, `risk.control`}{For a risk by a horizon: each arm's.}
#'   \item{`seen.treated`, `seen.control`, `lsmean.treated`, `lsmean.control`}{For repeated
#'     measures: the patients seen at the visit, and the least-squares means.}
#'   \item{`imputed.treated`, `imputed.control`, `fmi`}{For imputed data: the patients whose
#'     outcome was imputed, and the row's fraction of missing information.}
#'   \item{`arm`}{With several treated arms only: the block.}
#'   \item{`shrunk.estimate`, `shrunk.low`, `shrunk.high`}{With `shrink = TRUE` only. They are `NA`
#'     in the overall row, and in every row if the overall effect has no interval.}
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
                            measure = NULL, ..., labels = NULL, keep_patients = TRUE,
                            shrink = FALSE, time_unit = NULL, seed = NULL,
                            alternative = "two.sided", draws = 10000, horizon = NULL, cause = NULL,
                            censoring = NULL, method = "adjusted", multiplicity = NULL,
                            alpha = 0.05, conf_level = 0.95, studentize = NULL, robust = FALSE,
                            null = 0, scores = NULL, interval = "large_sample",
                            mu = learner_linear(), tau = learner_linear(),
                            control = split_control(), threads = NULL, progress = interactive(),
                            treatment = NULL, id = NULL, at = NULL) {
  check_no_dots(...)
  force_arguments()
  check_trial_arguments(formula, data, pools = TRUE)
  named <- if (!missing(subgroups)) all.vars(check_one_sided(subgroups, "subgroups", "~ sex"))
  if (length(named) == 0) {
    abort("`subgroups` is needed, as in `~ sex + I(age > 65)`.")
  }
  given <- given_arguments()
  labels <- check_labels(labels)
  check_flag(keep_patients, "keep_patients")
  analysis <- analyse("subgroup_report", formula, data, given)
  analysis <- with_headings(analysis, if (is_imputed(data)) labelled_set(data) else data, labels)
  if (!keep_patients) {
    analysis$units <- NULL
  }
  new_report(with_call(analysis, match.call()))
}

by_arm <- function(name) paste0(name, c(".treated", ".control"))

report_columns <- c(
  "term", "level", by_arm("n"), by_arm("events"), by_arm("mean"), "measure", "estimate",
  "conf.low", "conf.high", "p.value", "adj.p.value", "rejected", "p.interaction"
)

shrunk_columns <- c("shrunk.estimate", "shrunk.low", "shrunk.high")

new_report <- function(analysis) {
  rows <- as.list(analysis$rows)
  rows$term <- rows$heading
  rows$measure <- rep(analysis$settings$measure, length(rows$term))
  rows$p.interaction <- analysis$interactions$p.value[interaction_numbers(analysis)]
  columns <- c(
    report_columns, unlist(lapply(measure_of(analysis$settings)$figures, by_arm)),
    if (is_pooled(analysis)) c(by_arm("imputed"), "fmi"),
    if (length(analysis$comparisons) > 1) "arm",
    if (isTRUE(analysis$settings$shrink)) shrunk_columns
  )
  structure(list2DF(rows[columns]), analysis = analysis, class = c("adasplit_report", "data.frame"))
}
