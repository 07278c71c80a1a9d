#' The trial's own model, by subgroup
#'
#' [subgroup_report()], [rt_subgroup()], [adasplit()] and [find_subgroup()] take the model that your
#' analysis plan names in place of a formula. Its own package gives each estimate, so the overall
#' row is your primary result. The p-values still come from the randomization.
#'
#' | Fitted by | Gives |
#' |---|---|
#' | `lm()`, `aov()` | a difference in means |
#' | `glm()` | by its link, a difference or a ratio of odds, risks or rates |
#' | `MASS::glm.nb()` | a rate ratio |
#' | `MASS::polr()` | a common odds ratio |
#' | `survival::coxph()` | a hazard ratio, also after `finegray()` |
#' | `mmrm::mmrm()`, `nlme::gls()` | a difference in least-squares means `at` a visit |
#'
#' With more than two arms, the treatment must be a factor. A penalty, as in `pspline()`, is
#' refused, and so is a covariate other than time that changes after randomization. A yes-or-no
#' outcome gets sandwich errors if it has `weights`, or a Poisson model with no offset.
#' Other models take `weights` as precisions. `gls()` needs the package emmeans.
#'
#' @section Estimates:
#' The model is fitted again in each subgroup, to all its arms, or in a search to the two compared.
#' A covariate, level or stratum that is constant there is dropped. A spline keeps the whole trial's
#' knots, and Fine and Gray's model its weights.
#'
#' Intervals are the estimate plus and minus its error times a normal or t quantile; for `glm()`
#' they are those of `confint.default()`. Where a fit fails, an outcome does not vary, or a ratio is
#' 0 or infinite, the row is `NA` and a note says why.
#'
#' A model's `subset` is named in a report's notes and methods. If it keeps the arms unequally, as
#' a per-protocol set can, that is warned of. For a restriction by design, subset the data.
#'
#' A ratio is conditional on the model's covariates. It is usually further from 1 than the marginal
#' ratio that a formula with `covariates` gives. Where the model crosses the treatment with a
#' covariate, the estimate is the model's effect averaged over the subgroup's patients. Its interval
#' takes their covariates as fixed, so levels can differ merely by who is in them.
#'
#' @section Limits of the estimates:
#' The intervals need the model's variance to be right. A warning says where it is clearly too
#' small, as when the smaller arm varies more. With imputations, such a model is refused.
#'
#' Risks and the NNT beside a Cox model take a competing event as censoring, which overstates them.
#' For those, give a formula with `cause`.
#'
#' A ratio is biased where a model has many coefficients for its events, as with `+ factor(site)`.
#' With over ten, a subgroup of under five events for each has no estimate, and one of under ten is
#' somewhat too far from 1. Pool the sites into regions, or in a Cox model use `strata()`.
#'
#' A Cox model's robust error is too small with few clusters. In a subgroup of under 20 an arm, it
#' is scaled up by their degrees of freedom, is never below the plain error, and takes a t quantile.
#'
#' @section Interactions:
#' The test of interaction is Wald's, on the estimates in the rows. It allows for small subgroups,
#' in which a model of a ratio with many covariates gives intervals that are too narrow. It can
#' differ from the test of an interaction term that you add to the model. That one assumes that the
#' levels share a baseline hazard, slopes or a variance, and misleads where they do not. If your
#' plan names it, get it from `anova()`. There is no test if a level has five events or more (or,
#' for an outcome without events, five patients an arm) and no estimate.
#'
#' Intervals and tests of interaction are only as good as the model. They take no account of
#' `design`, and patients who lack one of the model's variables are left out.
#'
#' @section Tests:
#' The model is fitted in each subgroup without the treatment, and each patient gets a score: their
#' residual, or its like. The test re-draws the treatments and sums the scores of the treated. It is
#' exact even if the model is wrong, and about as powerful as the model's own test if it is right.
#'
#' Nothing that your fit estimated enters the scores. Nor do `weights`, or a covariance by arm,
#' since they may depend on the treatments. Covariates must come from before randomization.
#'
#' The model sets `measure` and the adjustment. `covariates` only tell `"adasplit"` and the other
#' learning methods where to look, and are by default the model's.
#'
#' @section Repeated measures:
#' The estimate is the difference between the arms at the visit. So baseline belongs among the
#' covariates, and not among the visits.
#'
#' The exact null is that treatment changed no outcome and no attendance. Suppose that the model
#' gives each visit its own effect, that its covariance is unstructured, and that values are missing
#' at random. The test then also holds in large samples if treatment changes only who drops out, or
#' only other visits. If it changes both, an effect at another visit can get a star. A warning says
#' if attendance differs between the arms; then judge the effect at the visit by its interval.
#'
#' A simpler covariance that is wrong biases both the estimate and the test, if the arms lose
#' different kinds of patient. A warning says where they seem to.
#'
#' Both the estimate and the test infer a missed visit from the others, with one effect for all
#' patients at each. If those who tend to miss it gain more or less than the rest at other visits,
#' both are biased, and nothing warns of it. Check with `lm()` on the rows of that visit.
#'
#' A test that picks among patients could confuse their attendance with their effect. So the
#' learning methods test only the values at the visit. Where visits were missed, overlapping
#' subgroups are adjusted by Holm's method, and a search is refused, with or without `at`.
#'
#' @seealso `vignette("models")`.
#' @examples
#' colon <- subset(survival::colon, etype == 1)
#' library(survival)
#' fit <- coxph(Surv(time, status) ~ rx + age + strata(extent), colon, ties = "breslow")
#' subgroup_report(fit, colon, ~ sex + node4, treated = "Lev+5FU", reference = "Obs", seed = 1)
#' @name fitted_models
NULL
