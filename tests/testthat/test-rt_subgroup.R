test_that("exact p-values equal enumeration, with ties, at any scale", {
  trial <- data.frame(y = c(3, 1, 4, 1, 5, 3, 2, 4, 5, 3, 1, 2) / 10, z = rep(c(1, 0, 0), 4))
  upper <- enumerated_p(trial$y, trial$z)
  lower <- enumerated_p(-trial$y, trial$z)
  for (scale in 10^seq(-9, 9, 3)) {
    p <- function(alternative) {
      rt_subgroup(I(scale * (y + 3)) ~ z, trial, alternative = alternative)$p.value
    }
    expect_equal(c(p("greater"), p("less"), p("two.sided")), c(upper, lower, 2 * min(upper, lower)))
  }
})

test_that("a large mean does not blur the ties of a supplied mu", {
  trial <- data.frame(y = c(3, 1, 4, 1, 5, 3, 2, 4, 5, 3), z = rep(1:0, 5))
  fit <- rt_subgroup(I(y + 1e9) ~ z, trial, mu = numeric(10))
  expect_equal(fit$p.value, enumerated_p(trial$y, trial$z))
})

test_that("Monte-Carlo p-values agree with coin", {
  skip_if_not_installed("coin")
  withr::local_seed(1)
  trial <- simulate_trial(600, effect = 0.5)
  fit <- rt_subgroup(y ~ z, trial, ~subgroup, five_covariates, draws = 20000)
  trial$residual <- folds(fit)$residual
  for (k in 1:5) {
    theirs <- coin::oneway_test(
      residual ~ factor(z), trial[as.integer(trial$subgroup) == k, ],
      alternative = "less", distribution = coin::approximate(20000)
    )
    expect_same_p(fit$p.value[k], coin::pvalue(theirs), 20000)
  }
})

test_that("a split tests the AIPW statistic on its inference fold alone", {
  trial <- simulate_trial(24, seed = 1)
  trial$z <- rep(c(1, 0, 0), 8)
  for (method in c("random_split", "adasplit")) {
    fit <- rt_subgroup(y ~ z, trial, NULL, ~x2, method, seed = 1)
    units <- subset(folds(fit), fold == "inference")
    a <- (units$residual - units$tau / 3) / (2 / 9)
    if (method == "adasplit") a[units$tau <= 0] <- 0
    expect_equal(fit$n.inference, nrow(units))
    expect_equal(fit$statistic, sum(a * (trial$z[units$row] - 1 / 3)))
    expect_equal(fit$p.value, enumerated_p(a, trial$z[units$row]))
  }
})

test_that("`less` is `greater` on the negated outcome, and `two.sided` doubles the smaller", {
  trial <- transform(simulate_trial(200, seed = 1), y = round(y), x = round(3 * x2))
  for (method in test_methods) {
    run <- function(formula, alternative) {
      quietly(rt_subgroup(
        formula, trial, ~subgroup, ~ x + x4, method,
        alternative = alternative, draws = 500, seed = 1
      ))
    }
    columns <- c("p.value", "adj.p.value")
    greater <- run(y ~ z, "greater")[columns]
    less <- run(y ~ z, "less")[columns]
    expect_equal(less, run(-y ~ z, "greater")[columns])
    doubled <- pmin(2 * pmin(unlist(greater), unlist(less)), 1)
    expect_equal(unlist(run(y ~ z, "two.sided")[columns]), doubled)
  }
})

test_that("row order and threads change no result", {
  trial <- simulate_trial(300, seed = 1)
  trial$x2[c(3, 30, 200)] <- NA
  trial$site <- letters[seq_len(300) %% 4 + 1]
  shuffled <- trial[withr::with_seed(1, order(trial$z, runif(300))), ]
  for (method in test_methods) {
    run <- function(data, threads) {
      quietly(rt_subgroup(
        y ~ z, data, ~subgroup, ~ x4 + poly(round(4 * x3), 2) + x2, method, design_complete(~site),
        draws = 500, seed = 1, threads = threads
      ))
    }
    expect_identical(numbers_of(run(trial, 1)), numbers_of(run(trial, 2)))
    expect_same_numbers(run(shuffled, 2), run(trial, 1))
  }
})

test_that("the seed is recorded, follows set.seed() and otherwise spares R's generator", {
  trial <- small_trial()
  first <- withr::with_seed(1, rt_subgroup(y ~ z, trial, ~stage))
  expect_identical(withr::with_seed(1, rt_subgroup(y ~ z, trial, ~stage)), first)
  withr::local_seed(2)
  before <- get(".Random.seed", globalenv())
  expect_identical(rt_subgroup(y ~ z, trial, ~stage, seed = glance(first)$seed), first)
  analyse_small(mu = function(x, y) y + rnorm(length(y)))
  expect_identical(get(".Random.seed", globalenv()), before)
})

test_that("a constant or perfectly fitted outcome gives p = 1", {
  trial <- small_trial()
  for (method in test_methods) {
    constant <- quietly(
      analyse_small(transform(trial, y = 0.1), covariates = ~age, method = method)
    )
    expect_equal(constant$p.value, c(1, 1))
    expect_equal(constant$estimate, c(0, 0))
  }
  for (method in setdiff(test_methods, "unadjusted")) {
    fitted <- analyse_small(
      transform(trial, y = age / 3 + 7 * site), covariates = ~ age + site, method = method
    )
    expect_equal(fitted$p.value, c(1, 1))
  }
})

test_that("tiny and one-armed subgroups get a valid p-value, NA estimates and one warning", {
  trial <- small_trial()
  trial$sex[1:5] <- c("pair", "pair", "alone", "treated", "F")
  trial$sex[6] <- "treated"
  for (method in test_methods) {
    warnings <- capture_warnings(fit <- analyse_small(trial, method = method))
    expect_length(warnings, 1)
    expect_equal(fit$subgroup, c("alone", "F", "M", "pair", "treated"))
    expect_equal(fit$p.value[c(1, 5)], c(1, 1))
    expect_equal(is.na(fit$estimate), c(TRUE, FALSE, FALSE, FALSE, TRUE))
    expect_equal(is.na(fit$std.error), c(TRUE, FALSE, FALSE, TRUE, TRUE))
  }
  expect_snapshot(show_notices(analyse_small(trial)))
})

test_that("bad arguments are refused by name", {
  trial <- small_trial()
  expect_snapshot({
    show_refusal(rt_subgroup(y ~ z))
    show_refusal(rt_subgroup(trial, y ~ z))
    show_refusal(rt_subgroup(y ~ z, as.matrix(trial)))
    show_refusal(rt_subgroup(y ~ z, trial[0, ]))
    show_refusal(rt_subgroup(y ~ z, trial, "sex"))
    show_refusal(rt_subgroup(y ~ z, trial, sex))
    show_refusal(rt_subgroup(y ~ z, trial, method = "bayes"))
    show_refusal(rt_subgroup(y ~ z, trial, design = "complete"))
    show_refusal(rt_subgroup(y ~ z, trial, alpha = 5))
    show_refusal(rt_subgroup(y ~ z, trial, draws = 1e9))
    show_refusal(rt_subgroup(y ~ z, trial, seed = 1.5))
    show_refusal(rt_subgroup(y ~ z, trial, threads = 0))
    show_refusal(rt_subgroup(y ~ z, trial, progress = NA))
    show_refusal(rt_subgroup(y ~ z, trial, control = list(window = 5)))
    show_refusal(rt_subgroup(y ~ z, trial, permutations = 100))
    show_refusal(rt_subgroup(y ~ z, trial, horizon = 5))
    show_refusal(adasplit(y ~ z, trial, method = "adjusted"))
    show_refusal(split_control(max_nuisance = 1))
    show_refusal(split_control(initial = 0.6))
    show_refusal(design_bernoulli(0))
    show_refusal(learner_boost(rate = 0))
  })
})

test_that("no argument is silently ignored", {
  expect_snapshot({
    show_notices(analyse_small(method = "unadjusted", covariates = ~age, mu = learner_boost()))
    show_notices(analyse_small(tau = learner_boost(), control = split_control(window = 5)))
    show_notices(analyse_small(method = "random_split", control = split_control(batch = 2)))
  })
})
