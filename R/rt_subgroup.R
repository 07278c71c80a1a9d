#' Test in which subgroups the treatment worked
#'
#' Runs a randomization test in each pre-specified subgroup of a trial, and adjusts for their
#' number. The p-values come from re-drawing the treatments as the trial drew them, so they hold in
#' finite samples however poor the models are. `adasplit()` is `rt_subgroup()` with
#' `method = "adasplit"`, and `vignette("splitting")` walks through it. For a paper's table and
#' forest plot, use [subgroup_report()].
#'
#' `vignette("your-trial")` has the table of which methods, designs, outcomes and adjustments go
#' together. A combination without a guarantee is refused, with the reason.
#'
#' @section Methods:
#' * `"adjusted"` tests the residuals `y - mu` of all patients (Rosenbaum 2002).
#' * `"unadjusted"` tests the outcomes themselves.
#' * `"random_split"` learns the effect on a random half of each subgroup and tests the other.
#' * `"adasplit"` chooses which patients to learn from and which to test (Zhang and Gao 2025). It
#'   gains where the effect varies with the covariates, and loses to `"adjusted"` where it does
#'   not. The split does not depend on the seed.
#' * `"borrow"` tests all patients, weighted by the gain that the other subgroups predict for them.
#' * `"scan"` tests all patients under many guesses at who gains, and averages their evidence.
#'   [responders()] shows which guesses carried it.
#'
#' `"borrow"`, `"scan"` and the adjustment `"union"` are this package's own, and are not peer
#' reviewed. Fix the method before unblinding: the smallest of several methods' p-values is not a
#' p-value. `vignette("choosing-a-method")` compares them.
#'
#' The two methods that split need covariates that tell patients apart. With only sex and a binary
#' outcome, say, they can reveal nobody, and give the adjusted test with a message. That happens
#' where patients who are alike in all but treatment make up over 15% of a subgroup.
#'
#' @section What a rejection means:
#' A subgroup's null is that treatment changed the outcome of no patient in it, or added `null` to
#' each. For a survival outcome, it changed neither the event time nor the censoring. A rejection
#' says that treatment moved the outcome of *some* patients, with evidence in the tested direction.
#' `"adasplit"`, `"borrow"` and `"scan"` look where the effect seems best, so they can reject where
#' the subgroup's average effect is zero or harmful. No test here says that subgroups differ from
#' each other; [interactions()] does.
#'
#' @param formula `outcome ~ treatment`; see [outcomes]. Or a model that you have fitted; see
#'   [fitted_models].
#' @param data A data frame with one row per patient, or the one that the model was fitted to. Rows
#'   that lack the outcome, the treatment or a design value are left out, and counted by arm. One
#'   that lacks a subgroup variable leaves only that variable's subgroups.
#' @param subgroups A one-sided formula. `~ sex * I(age > 70)` crosses its variables into disjoint
#'   subgroups, and `~ sex + I(age > 70)` gives each variable's levels, which overlap. `NULL` tests
#'   the whole trial.
#' @param covariates A one-sided model formula of baseline variables. `~ .` means every column not
#'   used as outcome, treatment or cluster. A patient with a missing covariate stays in.
#' @param method The test; see Methods.
#' @param design How the trial was randomized: [design_complete()], [design_bernoulli()],
#'   [design_minimization()], [design_blocks()] or [design_custom()].
#' @param alternative For a number or a grade, `"greater"` if treatment is meant to raise it, and
#'   `"less"` if to lower it. For yes or no, counts and `Surv()`, `"fewer_events"` or
#'   `"more_events"`. (`"greater"` is a higher risk or count, but with `Surv()` a longer time.)
#'   `"two.sided"` runs the whole procedure both ways and doubles the smaller of each p-value.
#' @param treated The value of the treatment that marks the treated arm. By default it is 1,
#'   `TRUE`, or the second used level of a factor.
#' @param mu The expected outcome given the covariates, ignoring treatment: a [learner][learners],
#'   a vector with one value per row of `data`, or a `function(x, y)` of a covariate matrix and the
#'   outcome that returns fitted values. The function gets its rows in an order that hides the
#'   arms, and runs under a fixed seed. A vector must not have been fitted on the treatment, and is
#'   refused under a replayed design or where clusters span subgroups. For a survival outcome, `mu`
#'   predicts the log-rank score.
#' @param tau The [learner][learners] of the effect, for the two methods that split.
#' @param multiplicity Closed testing of disjoint subgroups by `"fisher"` (best where most respond),
#'   `"simes"` (where few do) or `"gamma"` (near the better of the two); closed testing of any
#'   subgroups by `"union"`; or `"holm"`, `"BH"` or `"none"`. `NULL` means Fisher where that is
#'   valid and otherwise Holm, or for `"scan"` gamma and otherwise union.
#' @param alpha The level at which adjusted p-values reject.
#' @param draws The number of Monte-Carlo draws. A subgroup with no more possible assignments
#'   than this gets an exact p-value. Or `"auto"`, which draws until each p-value is settled: an
#'   adjusted p-value then varies between seeds by about 3% of itself near `alpha`, and by at most
#'   about 7% elsewhere above 0.01. A very small p-value may be an upper bound. All stay valid in a
#'   trial of any size, and are exact where there are at most 30,000 assignments. Some of the draws
#'   for `"union"` are made by importance sampling; see `vignette("methods")`. With an `alpha`
#'   below about 1e-6, a p-value that ten million draws could not settle is refused.
#' @param control Settings of the split, from [split_control()].
#' @param seed A whole number, which leaves R's generator untouched. `NULL` takes one from R's
#'   generator, so that [set.seed()] works.
#' @param threads The number of threads; `NULL` uses all cores. It changes no result.
#' @param progress Whether to show a progress bar on work that lasts over a second.
#' @param horizon For a survival outcome, the time by which a risk is counted, or up to which mean
#'   survival is estimated. For mean survival it does not affect the test, and `NULL` takes the
#'   longest time to which both arms of every subgroup were followed, ignoring arms of under 10.
#' @param conf_level The level of the intervals.
#' @param ... For `adasplit()`, other arguments of `rt_subgroup()`, which takes no more itself.
#' @param studentize Whether to divide each draw's sum by its own standard error. The test stays
#'   exact, and also holds in large samples when only the *average* effect is zero. That matters
#'   where the arms differ in both size and spread. It needs about 30 patients or clusters in
#'   the smaller arm, and more if the outcome is very skewed. A warning says where they are lacking.
#' @param null The amount that treatment adds to every patient's numeric outcome under the null. For
#'   non-inferiority with a margin of 2, use `null = -2` if higher is better, and `null = 2` with
#'   `alternative = "less"` if lower is.
#' @param scores `"raw"` tests the residuals, and `"rank"` their ranks, which gains on heavy tails
#'   and without covariates is Wilcoxon's test. `NULL` ranks only an ordered factor. With `null` or
#'   `interval`, ranks test a shift of every outcome and not the mean: they are refused for a count
#'   or a short scale, and warned of for a skewed outcome.
#' @param interval `"randomization"` gives the values of `null` that neither one-sided test rejects,
#'   on the same draws. It is exact for a constant effect, and with `studentize` covers the average
#'   effect in large samples. It need not be centred on the estimate, nor, with ranks, hold it.
#'   Too few possible assignments give an infinite limit. With about ten patients those values can
#'   have gaps. The interval spans them, and a warning says if it then holds a rejected `null`.
#' @param reference The value of the treatment that marks the control arm, in a trial with more than
#'   two. The other arms' rows are left out.
#' @param measure How the effect is expressed; see [outcomes].
#' @param robust Whether a hazard ratio always gets the robust (sandwich) error. By default it gets
#'   Cox's own, as in [survival::coxph()], unless the design or covariates need the robust one.
#'   Cox's can be too small where hazards cross and the arms differ in size.
#' @param cause For competing risks, the event of interest. It is a level of the factor `status` in
#'   `Surv(time, status)`. Other levels compete with it, unless they are `censoring`.
#' @param censoring With `cause`, the level or levels of `status` that are no event. By default it
#'   is the first level, with a warning unless its name shows that it means censoring.
#' @param time_unit The unit that follow-up was recorded in, such as `"days"`, for titles and notes.
#'   It converts nothing, and must agree with the unit of a `difftime`.
#' @param treatment For a fitted model, its treatment, as in `~ arm`. By default it is the first
#'   variable on the right, unless another could as well be meant.
#' @param id For a Cox model with several rows a patient, the patient, as in `~ subject`. By default
#'   it is the model's own `id`, or its `cluster` if the rows are intervals.
#' @param at For repeated measures, the visit at which to compare the arms, as in
#'   `list(visit = "Week 12")`.
#'
#' @return A data frame of class `adasplit_result`, with one row per subgroup:
#' \describe{
#'   \item{`subgroup`}{Its label.}
#'   \item{`n`, `n.treated`, `n.inference`}{Its patients, those treated and those tested.}
#'   \item{`estimate`, `std.error`, `conf.low`, `conf.high`}{The effect. A ratio's standard error is
#'     that of its logarithm.}
#'   \item{`statistic`}{What was tested, on the outcome's own sign: a weighted sum, over its
#'     standard error if studentized, or for `"scan"` `log(evidence) / 3 + 1.5`. In a two-sided
#'     test, this and `n.inference` come from the direction with the smaller p-value.}
#'   \item{`p.value`, `adj.p.value`, `rejected`}{The p-value before and after adjustment, and
#'     whether the adjusted one is at most `alpha`.}
#' }
#' It holds only plain R values, so it can be saved with [saveRDS()] and opened without Java.
#' @references
#' Zhang, Y. and Gao, Z. (2025). Adaptive sample splitting for randomization tests.
#' arXiv:2504.21572.
#'
#' Newcombe, R. G. (1998). Interval estimation for the difference between independent proportions:
#' comparison of eleven methods. *Statistics in Medicine*, 17, 873-890.
#'
#' Rosenbaum, P. R. (2002). Covariance adjustment in randomized experiments and observational
#' studies. *Statistical Science*, 17, 286-327.
#' @seealso [summary()][summary.adasplit_result], [plot()][plot.adasplit_result] and [folds()] for
#'   results, [update()][update.adasplit_result] to rerun one, and `vignette("your-trial")` for
#'   describing a trial.
#' @examples
#' colon <- subset(survival::colon, etype == 1)
#' rt_subgroup(
#'   Surv(time, status) ~ rx, colon,
#'   subgroups = ~ sex * node4, covariates = ~ age + nodes + extent + differ,
#'   treated = "Lev+5FU", reference = "Obs", alternative = "fewer_events", horizon = 5 * 365,
#'   seed = 1
#' )
#'
#' synthetic <- simulate_trial(seed = 1)
#' adasplit(y ~ z, synthetic, ~ subgroup, ~ x1 + x2 + x3 + x4 + x5, seed = 1)
#' @export
rt_subgroup <- function(formula, data, subgroups = NULL, covariates = NULL,
                        method = c(
                          "adjusted", "unadjusted", "random_split", "adasplit", "borrow", "scan"
                        ),
                        design = design_complete(), alternative = c("greater", "less", "two.sided"),
                        treated = NULL, mu = learner_linear(), tau = learner_linear(),
                        multiplicity = NULL, alpha = 0.05, draws = 10000,
                        control = split_control(), seed = NULL, threads = NULL,
                        progress = interactive(), horizon = NULL, conf_level = 0.95, ...,
                        studentize = FALSE, null = 0, scores = NULL,
                        interval = c("large_sample", "randomization"), reference = NULL,
                        measure = NULL, robust = FALSE, cause = NULL, censoring = NULL,
                        time_unit = NULL, treatment = NULL, id = NULL, at = NULL) {
  check_no_dots(...)
  force_arguments()
  check_trial_arguments(formula, data)
  given <- given_arguments()
  new_result(with_call(analyse("rt_subgroup", formula, data, given), match.call()))
}

#' @rdname rt_subgroup
#' @export
adasplit <- function(formula, data, subgroups = NULL, covariates = NULL, ...) {
  if (any(pmatch(names(substitute(list(...))), "method", 0, duplicates.ok = TRUE) > 0)) {
    abort("`adasplit()` takes no `method`.", "Use `rt_subgroup()` to choose one.")
  }
  fit <- rt_subgroup(formula, data, subgroups, covariates, method = "adasplit", ...)
  call <- match.call()
  call$method <- "adasplit"
  attr(fit, "analysis") <- with_call(attr(fit, "analysis"), match.call(rt_subgroup, call))
  fit
}
