# The tests of a model: what they sum, and what they cannot see.

skip_if_not_installed("MASS")
skip_if_not_installed("nlme")
skip_if_not_installed("emmeans")

test_that("scores are the residuals of the subgroup's own fit without the treatment", {
  trial <- model_trial()
  within_sex <- function(residuals) unsplit(lapply(split(trial, trial$sex), residuals), trial$sex)
  peers <- list(
    lm = function(rows) resid(lm(y ~ age, rows)),
    logit = function(rows) resid(glm(event ~ age, binomial, rows), "response"),
    breslow = function(rows) {
      -resid(survival::coxph(survival::Surv(time, died) ~ age, rows, ties = "breslow"))
    }
  )
  for (name in names(peers)) {
    ours <- scores_of(model_fitters()[[name]](trial), trial)
    expect_equal(ours, within_sex(peers[[name]]), tolerance = 1e-6, ignore_attr = TRUE)
  }
})

test_that("the score at a visit is its row of mean(W)^-1 W r", {
  visits <- visits_of(model_trial())
  women <- subset(visits, sex == "F")
  blind <- gls_of(women, score ~ age * visit)
  complete <- names(which(table(women$id) == 3))[1]
  spread <- tapply(attr(resid(blind), "std"), women$week, mean)
  covariance <- nlme::corMatrix(blind$modelStruct$corStruct)[[complete]] * outer(spread, spread)
  patients <- split(data.frame(week = women$week, r = c(resid(blind))), women$id)
  precisions <- lapply(patients, function(own) {
    padded <- matrix(0, 3, 3)
    padded[own$week, own$week] <- solve(covariance[own$week, own$week])
    padded
  })
  row <- solve(Reduce(`+`, precisions) / length(patients))[3, ]
  peer <- unlist(Map(function(own, w) row %*% w[, own$week] %*% own$r, patients, precisions))
  ours <- scores_of(gls_of(visits), visits, at = list(visit = 3))
  expect_equal(ours[sort(unique(women$id))], peer, tolerance = 1e-3, ignore_attr = TRUE)
})

test_that("p-values equal those from every assignment of a small trial", {
  trial <- model_trial(14, seed = 2)
  z <- as.double(trial$arm == "Drug")
  peers <- list(
    lm = resid(lm(y ~ age, trial)),
    logit = resid(glm(event ~ age, binomial, trial), "response"),
    efron = -resid(survival::coxph(survival::Surv(time, died) ~ age, trial))
  )
  for (name in names(peers)) {
    fit <- suppressWarnings(model_fitters()[[name]](trial))
    test <- seeded_test(fit, trial, treated = "Drug", draws = "auto")
    expect_equal(test$p.value, enumerated_p(peers[[name]], z))
  }
})

test_that("over every assignment, with the user's fit made anew, no level is exceeded", {
  trial <- model_trial(8, effect = 0)
  for (fit in model_fitters()[c("lm", "quasi")]) {
    p <- apply(combn(8, 4), 2, function(treated) {
      trial$arm <- factor(1:8 %in% treated, labels = c("Placebo", "Drug"))
      seeded_test(fit(trial), trial, treated = "Drug", draws = "auto", studentize = TRUE)$p.value
    })
    expect_equal(sort(p), 1:70 / 70)
  }
})

test_that("nothing of the user's fit, nor the order of rows, reaches the scores", {
  trial <- model_trial()
  other <- withr::with_seed(2, transform(trial, arm = sample(arm), w = sample(w)))
  other <- other[order(other$arm), ]
  fitters <- c(model_fitters(), list(
    function(data) lm(y ~ arm * age, data, weights = w),
    function(data) {
      theta <- MASS::glm.nb(count ~ arm + age, data)$theta
      glm(count ~ arm + age, MASS::negative.binomial(theta), data)
    }
  ))
  for (fit in fitters) {
    expect_identical(scores_of(fit(other), other), scores_of(fit(trial), trial))
  }
})

expect_blind_visits <- function(fit) {
  visits <- visits_of(model_trial(120))
  other <- visits
  other$arm <- withr::with_seed(2, sample(model_trial(120)$arm))[visits$id]
  other <- other[order(other$arm, -other$week), ]
  scores <- lapply(list(visits, other), function(data) {
    scores_of(fit(data), data, at = list(visit = 3))
  })
  expect_identical(scores[[2]], scores[[1]])
}

test_that("nor does a covariance by arm, in gls", {
  expect_blind_visits(function(data) {
    nlme::gls(
      score ~ arm * visit, data, nlme::corAR1(form = ~ week | id), nlme::varIdent(form = ~ 1 | arm)
    )
  })
})

test_that("or in mmrm", {
  skip_if_not_installed("mmrm")
  expect_blind_visits(function(data) {
    mmrm::mmrm(score ~ arm * visit + us(visit | arm / id), transform(data, id = factor(id)))
  })
})

test_that("another subgroup's outcomes do not reach a row's scores", {
  trial <- model_trial()
  other <- transform(trial, y = ifelse(sex == "M", y + 50 * (arm == "Drug") * age, y))
  scores <- lapply(list(trial, other), function(data) scores_of(lm(y ~ arm + age, data), data))
  expect_identical(scores[[1]][trial$sex == "F"], scores[[2]][trial$sex == "F"])
})

test_that("a margin is taken from the treated before the model is fitted", {
  trial <- model_trial()
  shifted <- transform(trial, y = y - 0.4 * (arm == "Drug"))
  test <- function(rows, ...) seeded_test(lm(y ~ arm + age, rows), rows, treated = "Drug", ...)
  expect_equal(test(trial, null = 0.4)$statistic, test(shifted)$statistic)
  expect_equal(test(trial, null = 0.4)$estimate, test(trial)$estimate)
})

test_that("every model and method finds a gain, and none stars harm to everyone", {
  gain <- model_trial(400, effect = 1.2)
  harm <- model_trial(400, effect = -1.2)
  for (fit in model_fitters()[c("lm", "logit", "negbin", "polr", "efron")]) {
    for (method in setdiff(test_methods, "unadjusted")) {
      test <- function(data) {
        seeded_test(
          fit(data), data, ~sex,
          treated = "Drug", method = method, alternative = "greater", draws = 500
        )
      }
      expect_true(any(test(gain)$rejected), label = method)
      expect_gt(min(test(harm)$p.value), 0.2, label = method)
    }
  }
})

test_that("a wrong model keeps its level, in a sorted file with unequal arms", {
  skip_unless_slow()
  p <- vapply(1:300, function(seed) {
    trial <- model_trial(80, seed, effect = 0)
    trial$arm[trial$id %% 2 == 0] <- "Drug"
    trial <- transform(trial, arm = withr::with_seed(seed, sample(arm)), y = exp(2 * y))
    trial <- trial[order(trial$arm, trial$y), ]
    fits <- list(lm(y ~ arm + years, trial), glm(count ~ arm + years, poisson, trial))
    vapply(fits, function(fit) {
      quietly(rt_subgroup(fit, trial, ~sex, treated = "Drug", draws = 199, seed = seed))$p.value
    }, numeric(2))
  }, numeric(4))
  expect_lt(max(rowMeans(p <= 0.05)), 0.05 + 3 * sqrt(0.05 * 0.95 / 300))
})

test_that("the scores at a visit do not depend on a crossed covariate's units or origin", {
  skip_if_not_installed("emmeans")
  visits <- visits_of(model_trial(120))
  scores <- lapply(list(visits$age, 2018 + visits$age / 10, 1e4 * visits$age), function(x) {
    visits$x <- x
    scores_of(gls_of(visits, score ~ arm * (visit + x)), visits, at = list(visit = 3))
  })
  expect_gt(sd(scores[[1]]), 0.1)
  expect_equal(scores[[2]], scores[[1]], tolerance = 1e-3)
  expect_equal(scores[[3]], scores[[1]], tolerance = 1e-3)
})

test_that("earlier visits give no star to a subgroup in which nobody reached the visit", {
  skip_if_not_installed("nlme")
  visits <- subset(visits_of(model_trial(effect = 3)), sex == "F" | week < 3)
  report <- model_report(gls_of(visits), visits, at = list(visit = 3))
  expect_identical(report$rejected[-1], c(TRUE, FALSE))
})
