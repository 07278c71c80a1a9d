# The search with no split.

# Synthetic patients. `effect` is a function of them.
searched_trial <- function(effect = function(trial) trial$age > 60, n = 600, seed = 1) {
  withr::with_seed(seed, {
    trial <- data.frame(
      z = sample(n) %% 2, age = runif(n, 40, 80), weight = rlnorm(n, 4.3, 0.2),
      sex = sample(c("F", "M"), n, TRUE), site = sample(letters[1:4], n, TRUE)
    )
    trial$tau <- effect(trial)
    trial$y <- trial$age / 20 + trial$z * trial$tau + rnorm(n)
    trial
  })
}

search_whole <- function(trial, candidates = ~ age + weight + sex + site, formula = y ~ z, ...,
                         alternative = "greater") {
  quietly(find_subgroup(
    formula, trial, candidates, ...,
    alternative = alternative, method = "simultaneous", seed = 1
  ))
}

test_that("the p-value is the share of assignments whose best rule is as striking", {
  trial <- withr::with_seed(1, data.frame(z = c(1, 0, 0), g = gl(2, 6), y = rnorm(12)))
  trial$y <- trial$y + 3 * trial$z * (trial$g == 1)
  sides <- cbind(trial$g == 1, trial$g == 2, TRUE)
  scores <- function(z) {
    terms <- (trial$y - 0.5) * (z - 1 / 3) * sides
    usual <- colSums((trial$y - 0.5)^2 * sides) * 2 / 9
    statistics <- colSums(terms) / sqrt(pmax(usual, colSums(terms^2)))
    log(c(0.425, 0.425, 0.15)) - pnorm(statistics, lower.tail = FALSE, log.p = TRUE)
  }
  laws <- list(coin_law(rep(1 / 3, 12)), shuffle_law(trial$z))
  designs <- list(design_bernoulli(1 / 3), design_complete())
  for (at in 1:2) {
    found <- search_whole(trial, ~g, design = designs[[at]], mu = rep(0.5, 12), draws = 5000)
    own <- scores(trial$z)[match(found$subgroup, c("g = 1", "g = 2", "everyone"))]
    largest <- apply(laws[[at]]$z, 2, function(z) max(scores(z)))
    expect_equal(found$p.value, sum(laws[[at]]$chance[largest >= own - 1e-9]), tolerance = 0.01)
  }
})

# The chance of a star on a rule that holds no patient whom treatment affects.
false_star_chance <- function(law, design, tau) {
  n <- length(tau)
  baseline <- withr::with_seed(1, rexp(n))
  wrong <- apply(law$z, 2, function(z) {
    if (var(z) == 0) {
      return(FALSE)
    }
    trial <- data.frame(x = seq_len(n), z, y = baseline + z * tau)
    found <- search_whole(trial, ~x, design = design, alpha = 0.3)
    found$rejected && all(tau[predict(found, trial)] == 0)
  })
  sum(law$chance[wrong])
}

test_that("over every assignment of a complete design, no effect gets few stars", {
  chance <- false_star_chance(shuffle_law(rep(0:1, 4)), design_complete(), numeric(8))
  expect_lte(chance, 0.3)
  expect_gt(chance, 0.2)
})

test_that("over every toss of the coins, an effect outside a rule gives it few stars", {
  skip_unless_slow()
  for (effect in c(-5, 5)) {
    tau <- c(numeric(6), effect, effect)
    expect_lte(false_star_chance(coin_law(rep(0.4, 8)), design_bernoulli(0.4), tau), 0.3)
  }
})

test_that("it finds who gains, with an estimate and a bound for all of them", {
  trial <- searched_trial()
  found <- search_whole(trial)
  inside <- predict(found, trial)
  expect_true(found$rejected)
  expect_gt(mean(inside == (trial$age > 60)), 0.9)
  expect_equal(c(found$n, found$n.inference), rep(sum(inside), 2))
  expect_equal(folds(found)$row, which(inside))
  table <- tidy(found)
  plain <- estimate_only(y ~ z, trial[inside, ], covariates = ~ age + weight + sex + site)
  expect_equal(table$rule.estimate, plain$estimate)
  expect_true(0 < table$bound && table$bound < found$estimate && found$estimate < plain$estimate)
  expect_equal(c(found$conf.low, found$conf.high), c(table$bound, Inf))
  expect_lt(table$bound, plain$conf.low)
  expect_says(printed(summary(found)), "the rest", "that of the rest", "Westfall")
  expect_identical(printed(unserialize(serialize(found, NULL))), printed(found))
  expect_s3_class(ggplot2::autoplot(found), "ggplot")
})

test_that("one effect for all is everyone's, and harm to everyone gets no star", {
  expect_equal(search_whole(searched_trial(function(trial) 0.5))$subgroup, "everyone")
  for (seed in 1:5) {
    harmed <- search_whole(searched_trial(function(trial) -0.1 - (trial$age > 60), seed = seed))
    expect_false(harmed$rejected)
    expect_lte(harmed$conf.low, 0)
  }
})

test_that("names, units and the order of rows and columns change nothing", {
  trial <- transform(searched_trial(function(trial) 0.4 * (trial$weight > 75)), y = y > 3)
  other <- with(trial, data.frame(zz = age * 12, b = weight / 0.4536, aa = site, sex, z, y))
  other <- other[order(other$z, other$y), ]
  first <- search_whole(trial)
  second <- search_whole(other, ~ sex + aa + b + zz)
  expect_gt(first$p.value, 0.001)
  expect_equal(numbers_of(second), numbers_of(first))
  expect_equal(predict(second, other[row.names(trial), ]), predict(first, trial))
  expect_equal(glance(second)$p.heterogeneity, glance(first)$p.heterogeneity)
})

test_that("fewer events give an upper bound, on the scale of the ratio", {
  trial <- searched_trial()
  trial$time <- withr::with_seed(2, rexp(600, exp(-trial$z * (1.5 * trial$tau - 0.5))))
  found <- search_whole(trial, formula = Surv(time) ~ z, alternative = "fewer_events")
  expect_true(found$conf.low == 0 && found$estimate < found$conf.high && found$conf.high < 1)
  expect_gt(found$estimate, tidy(found)$rule.estimate)
  expect_says(printed(found), "or lower", "events, treated")
})

test_that("a model gives the plain estimates of the rule and of the rest", {
  trial <- searched_trial()
  found <- search_whole(trial, formula = lm(y ~ z + age, trial))
  inside <- predict(found, trial)
  plain <- function(rows) coef(lm(y ~ z + age, trial[rows, ]))[["z"]]
  expect_equal(tidy(found)$rule.estimate, plain(inside))
  expect_equal(search_of(found, "found")$search$others$plain, plain(!inside))
})

test_that("a column that merely follows a modifier says which", {
  trial <- searched_trial(function(trial) 1.5 * (trial$sex == "F"), n = 1500)
  trial$pill <- withr::with_seed(2, runif(1500) < ifelse(trial$sex == "F", 0.8, 0.1))
  found <- search_whole(trial, ~ age + sex + pill)
  expect_equal(subset(modifiers(found), !is.na(follows), c(covariate, follows), drop = TRUE),
               list(covariate = "pill", follows = "sex"))
  expect_says(printed(found), "differs by pill, which may be because it follows sex")
})

test_that("a candidate that no rule can use is warned of", {
  trial <- transform(searched_trial(), age = factor(round(age)))
  expect_warning(
    find_subgroup(y ~ z, trial, ~ age + sex, alternative = "greater", method = "simultaneous"),
    "No rule can use `age`"
  )
})

test_that("new patients meet a rule by their labels, and by their own calendar day", {
  skip_if_not_installed("haven")
  trial <- searched_trial()
  trial$group <- haven::labelled(1 + (trial$age > 60), c(young = 1, old = 2))
  found <- search_whole(trial, ~group)
  recoded <- data.frame(group = haven::labelled(1:2, c(old = 1, young = 2)))
  expect_equal(predict(found, recoded), c(TRUE, FALSE))
  expect_equal(predict(found, haven::as_factor(recoded)), c(TRUE, FALSE))
  trial$day <- as.Date("2020-01-01") + round(trial$age)
  found <- search_whole(trial, ~day)
  midnight <- transform(trial, day = as.POSIXct(format(day), "Asia/Tokyo"))
  expect_equal(predict(found, midnight), predict(found, trial))
})

test_that("under a default horizon, the picture stops early enough to show every group", {
  found <- quietly(find_subgroup(
    Surv(time, status) ~ rx, subset(survival::colon, etype == 1), ~ age + sex + nodes,
    treated = "Lev+5FU", reference = "Obs", alternative = "fewer_events", seed = 1
  ))
  search <- search_of(found, "found")$search
  slices <- search$slices[!is.na(search$slices$value), ]
  expect_setequal(slices$candidate, 1:3)
  expect_lt(max(abs(unlist(slices[effect_columns]))), search$pictured_horizon)
})

test_that("the differences between strata hide no effect, and loosen no bound", {
  for (size in c(2, 40)) {
    trial <- withr::with_seed(1, data.frame(
      set = rep(seq_len(400 / size), each = size), z = 0:1, x = rnorm(400), noise = rnorm(400),
      level = rep(rnorm(400 / size, sd = 5), each = size)
    ))
    for (effect in c(-0.5, 0.5)) {
      trial$y <- trial$level + effect * trial$z + trial$noise
      found <- search_whole(trial, ~x, design = design_complete(~set))
      within <- estimate_only(y ~ z, trial[predict(found, trial), ], design = design_complete(~set))
      expect_equal(found$rejected, effect > 0)
      expect_lt(found$conf.low, within$estimate - 1.645 * within$std.error)
    }
  }
})

test_that("a bound from few events is no stronger than the exact one without a search", {
  trial <- data.frame(z = 0:1, g = rep(c("a", "b"), each = 400), y = 0)
  trial$y[c(2, seq(1, 59, 2), 401:460)] <- 1
  found <- search_whole(trial, ~g, alternative = "fewer_events", measure = "risk_ratio")
  expect_gt(found$conf.high, poisson.test(c(1, 30), alternative = "less")$conf.int[2])
})

test_that("a column whose values all have labels is searched as categories", {
  skip_if_not_installed("haven")
  trial <- withr::with_seed(1, data.frame(z = rbinom(1200, 1, 0.5), code = 1:4, y = rnorm(1200)))
  trial$y <- trial$y + trial$z * c(0.8, -0.5, 0.8, -0.5)[trial$code]
  trial$region <- haven::labelled(trial$code, c(North = 1, East = 2, South = 3, West = 4))
  found <- find_subgroup(
    y ~ z, trial, ~region, alternative = "greater", method = "simultaneous", seed = 1
  )
  expect_match(found$subgroup, "North.*South")
  expect_equal(predict(found, trial), trial$code %in% c(1, 3))
  recoded <- haven::labelled(5L - trial$code, c(North = 4, East = 3, South = 2, West = 1))
  for (region in list(recoded, haven::as_factor(recoded))) {
    expect_equal(predict(found, list2DF(list(region = region))), trial$code %in% c(1, 3))
  }
})

test_that("a labelled column adjusts the search as a factor does", {
  skip_if_not_installed("haven")
  trial <- transform(model_trial(), y = y + 3 * (site == 2))
  search <- function(site) {
    trial$site <- site
    find_subgroup(y ~ arm, trial, ~site, alternative = "greater", method = "simultaneous", seed = 1)
  }
  labelled <- haven::labelled(trial$site, c(A = 1, B = 2, C = 3))
  both <- quietly(lapply(list(labelled, factor(trial$site)), search))
  expect_equal(effect_of(both[[1]]), effect_of(both[[2]]))
  trial$site <- labelled
  said <- said_by(rt_subgroup(y ~ arm, trial, NULL, ~site, treated = "Drug"), "adasplit_message")
  expect_match(said, "codes of `site` are taken as numbers")
})

test_that("the bound is at the test's level unless another is given", {
  bound <- function(...) search_whole(searched_trial(), alpha = 0.025, ...)$conf.low
  expect_equal(bound(), bound(conf_level = 0.975))
  expect_lt(bound(), bound(conf_level = 0.95))
})

test_that("a Cox model of many like strata can be searched", {
  # On these, the usual eigendecomposition of the centres' indicators stalls.
  trial <- withr::with_seed(5, {
    trial <- data.frame(z = rbinom(1500, 1, 0.5), u = rnorm(1500), centre = sample(100, 1500, TRUE))
    time <- rexp(1500, exp(rnorm(100, 0, 0.5))[trial$centre] * 0.7^trial$z)
    end <- runif(1500, 1, 4)
    cbind(trial, half = +(trial$centre > 50), time = pmin(time, end), died = +(time <= end))
  })
  formula <- as.formula("Surv(time, died) ~ z + strata(centre)", asNamespace("survival"))
  fit <- survival::coxph(formula, trial)
  found <- search_whole(trial, ~ half + u, fit, alternative = "fewer_events", draws = 99)
  expect_true(found$rejected)
})

test_that("a level too small for a rule still counts as heterogeneity", {
  trial <- searched_trial(function(trial) 0.4, n = 2000)
  trial$marker <- seq_len(2000) <= 160
  trial$y <- trial$y - 1.4 * trial$z * trial$marker
  found <- search_whole(trial, ~ age + site + marker)
  expect_lt(glance(found)$p.heterogeneity, 0.01)
  expect_identical(modifiers(found)$covariate[1], "marker")
})

test_that("a trial too small for a curve is pictured by its halves", {
  trial <- data.frame(z = 0:1, x = 1:40, y = sin(1:40))
  found <- quietly(find_subgroup(y ~ z, trial, ~x, alternative = "greater", seed = 1))
  figure <- ggplot2::autoplot(found)
  expect_says(figure$labels$caption, "joins the two halves")
  expect_equal(nrow(figure$data), 2)
  expect_equal(search_of(found, "found")$search$slices$value, c(11, 31))
})

test_that("a treatment that only shortens a long tail is seldom found to raise the mean", {
  withr::local_seed(1)
  wrong <- replicate(150, {
    trial <- data.frame(z = 0:1, x = rnorm(300), w = rnorm(300))
    trial$y <- rgamma(300, 1 + 5 * trial$z, 1 + 5 * trial$z)
    found <- quietly(find_subgroup(
      y ~ z, trial, ~ x + w,
      alternative = "greater", method = "simultaneous", draws = 99, threads = 1
    ))
    found$rejected || found$conf.low > 0
  })
  expect_lte(sum(wrong), qbinom(0.99, 150, 0.05))
})
