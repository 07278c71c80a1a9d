# Seeded analyses that were recorded from release 0.3.0, in fixtures/released-3.csv.

third_outcomes <- list(
  numeric = list(y ~ arm),
  strong = list(strong ~ arm),
  binary = list(I(y > 0.3) ~ arm),
  grade = list(grade ~ arm),
  odds = list(grade ~ arm, measure = "odds_ratio"),
  count = list(count ~ arm + offset(log(censored))),
  hazard = list(Surv(time, status != "censored") ~ arm, measure = "hazard_ratio"),
  risk = list(Surv(time, status != "censored") ~ arm, measure = "risk_ratio", horizon = 1),
  cause = list(Surv(time, status) ~ arm, cause = "relapse"),
  incidence = list(Surv(time, status) ~ arm, cause = "relapse", horizon = 1),
  recurrent = list(Surv(start, stop, recurred) ~ arm)
)

third_trial <- function(column) {
  trial <- released_trial()
  trial$arm <- trial[[column]]
  trial$y <- trial$x1 + trial$noise + 0.9 * trial$arm * trial$x2
  trial$strong <- trial$y + 1.5 * trial$arm * (trial$region != "a")
  trial$grade <- cut(trial$y, c(-Inf, -1, 0, 1, Inf), ordered_result = TRUE)
  trial$count <- qpois(pnorm(trial$y / 2), 2 * trial$censored)
  trial$time <- pmin(exp(trial$y), trial$censored)
  cause <- ifelse(trial$e < 0.6, "relapse", "death")
  trial$status <- factor(ifelse(trial$time < trial$censored, cause, "censored"))
  trial
}

third_intervals <- function(trial) {
  id <- rep(seq_along(trial$count), trial$count + 1)
  turn <- sequence(trial$count + 1)
  step <- (trial$censored / (trial$count + 1))[id]
  recurred <- turn <= trial$count[id]
  cbind(trial[id, ], id, start = (turn - 1) * step, stop = turn * step, recurred)
}

with_auto <- function(...) list(rt_subgroup, covariates = ~ x1 + x2, draws = "auto", ...)

third_analyses <- list(
  report = list(
    subgroup_report, subgroups = ~ sex + cut(x2, 3), covariates = ~x1, draws = 1000, shrink = TRUE
  ),
  auto_report = list(subgroup_report, subgroups = ~ sex + region, draws = "auto"),
  search = list(find_subgroup, candidates = ~ x1 + x2 + sex + region, alternative = "greater"),
  fisher = with_auto(subgroups = ~region),
  gamma = with_auto(subgroups = ~region, multiplicity = "gamma", alternative = "two.sided"),
  holm = with_auto(subgroups = ~ sex + region, studentize = TRUE),
  simes = with_auto(subgroups = ~region, multiplicity = "simes", method = "adasplit"),
  borrow = with_auto(subgroups = ~region, method = "borrow"),
  interval = with_auto(subgroups = ~region, multiplicity = "BH", interval = "randomization")
)

third_cases <- function() {
  cases <- expand.grid(
    analysis = names(third_analyses), outcome = names(third_outcomes),
    design = c("complete", "bernoulli", "strata", "clusters"), stringsAsFactors = FALSE
  )
  broad <- cases$analysis %in% c("report", "search") | cases$design == "complete"
  plain <- cases$outcome == "numeric"
  nested <- cases$outcome == "recurrent" & cases$design != "complete"
  cases[(plain | broad & cases$analysis != "interval") & !nested, ]
}

# The case's figures as one named vector.
run_third_case <- function(case) {
  design <- released_designs[[case$design]]
  trial <- third_trial(design[[1]])
  if (case$outcome == "recurrent") {
    trial <- third_intervals(trial)
    design[[2]] <- design_complete(clusters = ~id)
  }
  analysis <- third_analyses[[case$analysis]]
  outcome <- third_outcomes[[case$outcome]]
  fit <- quietly(do.call(analysis[[1]], c(
    outcome[1], list(trial, design = design[[2]], seed = 7), analysis[-1], outcome[-1]
  )))
  kept <- c(
    "n", "n.inference", "estimate", "conf.low", "conf.high", "p.value", "adj.p.value",
    "p.interaction", "shrunk.estimate"
  )
  unlist(as.data.frame(fit)[intersect(kept, names(fit))])
}

run_third_cases <- function() {
  cases <- third_cases()
  figures <- lapply(seq_len(nrow(cases)), function(index) run_third_case(cases[index, ]))
  power <- rt_power(simulate_trial, draws = 200, reps = 3, seed = 7)
  figures <- c(figures, list(unlist(replicates(power)[c("p.value", "adj.p.value")])))
  data.frame(
    case = rep(seq_along(figures), lengths(figures)), figure = names(unlist(figures)),
    value = unname(unlist(figures))
  )
}
