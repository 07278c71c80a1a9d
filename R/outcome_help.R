#' Outcomes, and the measures of their effects
#'
#' How to write each kind of outcome, and the values of `measure` that it takes.
#'
#' | Outcome | Written as | A report's `measure` | Others |
#' |---|---|---|---|
#' | a number | `y`, `I(after - before)` | `"difference"` | for a count, `"rate_ratio"` |
#' | yes or no | logical, or 0 and 1 | `"risk_ratio"` | `"difference"`\*, `"odds_ratio"` |
#' | a grade | an ordered factor | `"win_odds"` | `"win_probability"`\*, `"odds_ratio"` |
#' | a count over time | `y ~ arm + offset(log(years))` | `"rate_ratio"` | |
#' | a time to an event | `Surv(time, event)` | `"hazard_ratio"` | `"rmst"`\*, or a risk |
#' | competing risks | `Surv(time, status)` and `cause` | `"hazard_ratio"` | a risk |
#' | recurrent events | `Surv(start, stop, event)` | `"hazard_ratio"` | |
#'
#' [rt_subgroup()] has the same defaults, except where another measure has a star.
#'
#' * For the risk by a fixed time, give `horizon` with `"difference"` or `"risk_ratio"`. The test
#'   then compares that risk too.
#' * For competing risks, `status` is a factor, and the hazard ratio is cause-specific. With a
#'   `horizon`, the default is the difference in risks.
#' * For recurrent events, name the patient: `design = design_complete(clusters = ~ id)`.
#' * `Surv(time, event) ~ arm + strata(site)` gives the stratified log-rank test and hazard ratio.
#'
#' @section Estimates:
#' They compare treated with control in the whole subgroup, weighted by the design. Covariates
#' sharpen an estimate and never change what it estimates, so every ratio is marginal. For a
#' conditional one, see [fitted_models]. Where an arm has no events a ratio is `NA`, and its
#' interval has one finite limit.
#'
#' Intervals are two-sided, rest on large samples, and are not adjusted for multiplicity. They err
#' wide where an arm has about ten patients or events, or fewer. They can miss too often for a very
#' skewed outcome in small or unequal arms, or for a rate from few patients in strata; a warning
#' says where. `vignette("methods")` gives each formula.
#'
#' @name outcomes
NULL
