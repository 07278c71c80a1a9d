# The cost of closed testing with borrowed weights, and of the whole SPRINT reanalysis.

source("bench/timing.R")

heading("Borrowing", "borrow (s)", "adjusted (s)", "Ratio")
trial <- synthetic_trial(9000, 18)
trial$subgroup <- cut(trial$x1, 8)
analyse <- function(method) rt_subgroup(y ~ z, trial, ~subgroup, covariates_up_to(18), method)
ours <- seconds(analyse("borrow"), 9, 10)
peer <- seconds(analyse("adjusted"), 9, 10)
report("8 subgroups, 9,000 units, 18 covariates", ours, peer, ours / peer, "at most 100")

heading(
  "SPRINT reanalysis on the synthetic stand-in", "Five methods (s)", "Boosted fit (s)", "Ratio"
)
sprint <- na.omit(simulate_sprint(seed = 1))
ours <- seconds(sprint_reanalysis(sprint), 9, 10)
with_mu <- function(mu) {
  rt_subgroup(
    1 - EVENT_PRIMARY ~ INTENSIVE, sprint, ~ I(BMI > 27) * I(AGE > 70) * I(RISK10YRS > 18),
    adasplit:::sprint_covariates,
    mu = mu, draws = 1
  )
}
# The fit alone is what a call takes beyond the same call with the fitted values given.
fitted <- folds(suppressWarnings(with_mu(learner_boost())))$mu
peer <- seconds(with_mu(learner_boost()), 9) - seconds(with_mu(fitted), 9)
report("All of it, the fit included", ours, peer, ours / peer, "at most 3")
