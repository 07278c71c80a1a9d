# Each level's events and patients, treated and then control.
from_tables <- function(...) {
  counts <- rbind(...)
  cells <- t(cbind(counts[, 1], counts[, 2] - counts[, 1], counts[, 3], counts[, 4] - counts[, 3]))
  data.frame(
    g = rep(LETTERS[col(cells)], cells), z = rep(c(1, 1, 0, 0)[row(cells)], cells),
    y = rep(c(1, 0, 1, 0)[row(cells)], cells)
  )
}

# Synthetic patients whose effect fades over four bands.
fading_trial <- function(n = 400) {
  withr::with_seed(1, {
    trial <- data.frame(z = rep(0:1, n / 2), band = sample(4, n, TRUE, 4:1), x = runif(n))
    score <- 0.2 * trial$band + trial$z * (4 - trial$band) * 5 / sqrt(n)
    transform(
      trial,
      y = score + rnorm(n), event = rbinom(n, 1, plogis(score - 1)), time = rexp(n, exp(score))
    )
  })
}

test_that("a level of four patients cannot look precise by chance", {
  trial <- from_tables(c(80, 200, 80, 200), c(2, 2, 0, 2))
  # Fisher's exact test gives that level 0.33.
  for (measure in c("difference", "risk_ratio", "odds_ratio")) {
    expect_gt(interactions(report_only(y ~ z, trial, ~g, measure = measure))$p.value, 0.02)
  }
})

test_that("a level with no events in an arm counts, and has its one limit", {
  trial <- from_tables(c(0, 100, 25, 100), c(20, 100, 20, 100), c(22, 100, 21, 100))
  trial$time <- withr::with_seed(1, ifelse(trial$y == 1, runif(600), 1))
  reports <- list(
    report_only(y ~ z, trial, ~g), report_only(y ~ z, trial, ~g, measure = "odds_ratio"),
    report_only(Surv(time, y) ~ z, trial, ~g)
  )
  for (report in reports) {
    expect_equal(interactions(report)$df, 2)
    expect_lt(interactions(report)$p.value, 1e-4)
    expect_equal(report$conf.low[2], 0)
    expect_lt(report$conf.high[2], 0.2)
  }
})

test_that("the test for trend agrees with lm(), glm() and coxph() in a large trial", {
  trial <- fading_trial(20000)
  expect_agrees <- function(formula, measure, model) {
    p <- interactions(report_only(formula, trial, ~ ordered(band), measure = measure))$p.trend
    z <- stats::coef(model)[["z:band"]] / sqrt(stats::vcov(model)["z:band", "z:band"])
    expect_lt(abs(qnorm(p / 2) + abs(z)), 0.1)
  }
  trend <- function(formula) update(formula, ~ factor(band) + z + z:band)
  expect_agrees(y ~ z, "difference", lm(trend(y ~ z), trial))
  expect_agrees(event ~ z, "odds_ratio", exact_glm(trend(event ~ z), trial))
  expect_agrees(event ~ z, "risk_ratio", exact_glm(trend(event ~ z), trial, "log"))
  strata <- survival::strata
  expect_agrees(
    Surv(time, time < 2) ~ z, "hazard_ratio",
    survival::coxph(survival::Surv(time, time < 2) ~ strata(band) + z + z:band, trial)
  )
})

test_that("only three or more levels in order get a test for trend", {
  trial <- transform(
    fading_trial(),
    made = cut(x, 3), shuffled = factor(cut(x, 3), levels(cut(x, 3))[c(2, 1, 3)]),
    rising = ordered(band), falling = ordered(band, 4:1), two = ordered(band > 1)
  )
  trend <- function(subgroups) {
    interactions(report_only(y ~ z, trial, subgroups, multiplicity = "none"))$p.trend
  }
  expect_equal(trend(~ made + cut(x, 3, labels = c("c", "a", "b"))), rep(trend(~ cut(x, 3)), 2))
  expect_equal(trend(~rising), trend(~falling))
  expect_false(anyNA(trend(~ made + rising)))
  expect_equal(trend(~ shuffled + two + factor(band) + rising:made), rep(NA_real_, 4))
})

test_that("Holm's adjustment covers the terms and arms that were tested", {
  trial <- transform(report_trial(), all = "Yes", y = y + 2 * (arm == "Drug") * (sex == "F"))
  report <- report_only(y ~ arm, trial, ~ sex + all + stage, reference = "Placebo")
  tests <- interactions(report)
  expect_equal(tail(names(tests), 3), c("arm", "adj.p.value", "p.trend"))
  expect_equal(is.na(tests$adj.p.value), tests$term == "all")
  expect_equal(tests$adj.p.value, p.adjust(tests$p.value, "holm"))
  expect_lt(tests$adj.p.value[1], 0.05)
  expect_equal(interactions(report[2:3, ])$adj.p.value, tests$adj.p.value[1])
})

test_that("a small level whose grades do not overlap weighs no more than by its likelihood", {
  grades <- function(counts) rep(seq_along(counts), counts)
  large <- list(grades(c(2, 4, 9, 20, 65)), grades(c(20, 20, 20, 20, 20)))
  small <- list(grades(c(0, 0, 0, 0, 6)), grades(c(1, 2, 1, 2, 0)))
  trial <- data.frame(
    y = ordered(unlist(c(large, small))), z = rep(c(1, 0, 1, 0), c(100, 100, 6, 6)),
    g = rep(c("large", "small"), c(200, 12))
  )
  report <- suppressWarnings(report_only(y ~ z, trial, ~g, measure = "odds_ratio"))
  expect_true(is.na(report$estimate[3]))
  likelihood <- anova(MASS::polr(y ~ z + g, trial), MASS::polr(y ~ z * g, trial))
  expect_gt(interactions(report)$p.value, likelihood[["Pr(Chi)"]][2])
})
