# Each subgroup's p-value from a law over the arrivals, in which everyone is assigned.
replayed_by_hand <- function(law, trial) {
  vapply(c("A", "B"), USE.NAMES = FALSE, function(level) {
    a <- centred_among(trial$y, trial$group %in% level)
    tail_under(law, function(z) colSums(a * z), trial$z)
  }, 0)
}

test_that("on 12 arrivals, p-values are those of the algorithm's tree, for any order of rows", {
  withr::local_seed(1)
  factors <- function(trial) as.matrix(trial[c("site", "stage")])
  cases <- list(
    list(
      design_minimization(~ site + stage, ~entry), function(d) minimization_law(factors(d), 0.8)
    ),
    list(
      design_minimization(~ site + stage, ~entry, 0.9, c(stage = 0.3, site = 0.1), "variance"),
      function(d) minimization_law(factors(d), 0.9, c(0.1, 0.3), power = 2)
    ),
    list(
      design_minimization(~ site:stage, ~entry, 1),
      function(d) minimization_law(matrix(paste(d$site, d$stage)), 1)
    ),
    list(design_blocks(c(2, 4, 4), ~entry, ~stage), function(d) blocks_law(d$stage, c(2, 4, 4))),
    list(
      design_blocks(c(3, 9), ~entry, ratio = 2:1),
      function(d) blocks_law(rep(1, 12), c(3, 9), 2 / 3)
    )
  )
  for (case in cases) {
    trial <- arriving_trial(case[[1]], 12)
    law <- case[[2]](trial)
    expected <- replayed_by_hand(law, trial)
    run <- function(...) seeded_test(y ~ z, trial[sample(12), ], ~group, design = case[[1]], ...)
    expect_equal(run()$p.value, expected)
    Map(expect_same_p, run(draws = 4000)$p.value, expected, 4000)
  }
})

test_that("a larger trial's p-values match minimization replayed in plain R", {
  withr::local_seed(1)
  design <- design_minimization(~ site + stage, ~entry, 0.85)
  trial <- arriving_trial(design, 150, effect = 0.4)
  draws <- 10000
  leads <- matrix(0, draws, 5)
  z <- matrix(0, 150, draws)
  for (i in 1:150) {
    own <- c(match(trial$site[i], c("a", "b", "c")), 3 + trial$stage[i])
    gap <- rowSums(abs(leads[, own] + 1) - abs(leads[, own] - 1))
    z[i, ] <- runif(draws) < c(0.85, 0.5, 0.15)[sign(gap) + 2]
    leads[, own] <- leads[, own] + 2 * z[i, ] - 1
  }
  fit <- seeded_test(y ~ z, trial[sample(150), ], ~group, design = design, draws = draws)
  expected <- replayed_by_hand(list(z = z, chance = rep(1 / draws, draws)), trial)
  Map(expect_same_p, fit$p.value, expected, draws)
})

test_that("neither the order of the rows nor the threads change a replay", {
  withr::local_seed(1)
  for (design in replayed_designs()) {
    trial <- transform(arriving_trial(design), y = round(y), x = round(x), event = entry %% 4 > 0)
    analyses <- list(
      list(y ~ z, studentize = TRUE, interval = "randomization", multiplicity = "union"),
      list(y ~ z, scores = "rank"), list(y ~ z, null = 1),
      list(y ~ z, method = "scan"),
      list(y ~ z, mu = learner_boost()), list(ordered(y) ~ z), list(Surv(y + 9, event) ~ z)
    )
    for (analysis in analyses) {
      run <- function(rows, threads = 1) {
        quietly(do.call(rt_subgroup, c(analysis, list(
          data = trial[rows, ], subgroups = ~group, covariates = ~x, design = design, draws = 2100,
          seed = 1, threads = threads
        ))))
      }
      expect_same_numbers(run(order(trial$z)), run(sample(60), threads = 2))
    }
  }
})

test_that("in a replay, no subgroup's outcomes shape another's test", {
  withr::local_seed(1)
  for (design in replayed_designs()) {
    trial <- arriving_trial(design)
    changed <- transform(trial, y = ifelse(group %in% "A", y, 100 * z * x))
    run <- function(data) {
      seeded_test(y ~ z, data, ~group, ~ x + stage, design = design, draws = 400)$p.value[1]
    }
    expect_identical(run(changed), run(trial))
  }
})

test_that("each replay meets its level beside a trend, missing outcomes and a large effect", {
  skip_unless_slow()
  for (design in replayed_designs()) {
    generate <- function() {
      trial <- transform(arriving_trial(design, 360, sites = 12), tau = 20 * (site == "a"))
      transform(trial, y = ifelse(runif(360) < 0.05 * stage, NA, y + entry / 36 + z * tau))
    }
    rates <- quietly(rt_power(
      generate,
      subgroups = ~site, covariates = NULL, design = design, methods = "adjusted", alpha = 0.1,
      draws = 399, reps = 70, seed = 1
    ))
    expect_equal(c(rates$failed, rates$power), c(0, 1))
    expect_lt(abs(rates$level - 0.1), 3 * sqrt(0.1 * 0.9 / (11 * 70)))
    expect_lt(rates$fwer, 0.1 + 3 * sqrt(0.1 * 0.9 / 70))
  }
})

test_that("the family-wise error holds exactly, over all that minimization can assign", {
  trial <- withr::with_seed(1, data.frame(
    entry = 1:12, site = 1:2, group = c("A", "B", "C"), y0 = rexp(12) + 1:12
  ))
  law <- minimization_law(matrix(trial$site), prob = 1)
  design <- design_minimization(~site, ~entry, prob = 1)
  for (multiplicity in c("holm", "union")) {
    erred <- apply(law$z, 2, function(z) {
      trial$z <- z
      trial$y <- trial$y0 + 100 * z * (trial$group == "C")
      fit <- seeded_test(
        y ~ z, trial, ~group, design = design, multiplicity = multiplicity, alpha = 0.4
      )
      any(fit$rejected[1:2])
    })
    expect_lte(sum(law$chance * erred), 0.4)
    expect_gt(sum(law$chance * erred), 0)
  }
})

test_that("a report replays the design as rt_subgroup() does", {
  withr::local_seed(1)
  for (design in replayed_designs()) {
    trial <- arriving_trial(design, effect = 1)
    report <- quietly(
      subgroup_report(y ~ z, trial, ~ group + site, design = design, draws = 400, seed = 1)
    )
    run <- function(...) {
      seeded_test(
        y ~ z, trial, ...,
        design = design, draws = 400, studentize = TRUE, alternative = "two.sided"
      )$p.value
    }
    expect_equal(report$p.value, c(run(), run(~group), run(~site)))
  }
})

test_that("designs that cannot be run are refused", {
  expect_snapshot({
    show_refusal(design_minimization(~1, ~entry))
    show_refusal(design_minimization(~ -site, ~entry))
    show_refusal(design_minimization(~site))
    show_refusal(design_minimization(~site, ~ -entry))
    show_refusal(design_minimization(~site, ~entry, prob = 0.4))
    show_refusal(design_minimization(~ site + sex, ~entry, weights = c(site = 1, age = 2)))
    show_refusal(design_blocks(4, ~entry, ratio = c(2, 1)))
    show_refusal(design_blocks(6, ~entry, ratio = c(1, 1, 1)))
    show_refusal(design_custom(0:1))
  })
})
