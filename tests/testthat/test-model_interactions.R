# A model's tests of interaction, against one fit in which the levels share nothing.

# Each of three levels' variances has `lost` degrees of freedom, and grows by their share.
wald_p <- function(fit, sizes, lost) {
  own <- grep("armDrug", names(coef(fit)))
  levels <- cbind(1, diag(3)[, -1])
  growth <- sqrt(sizes / (sizes - lost))
  spread <- levels %*% vcov(fit)[own, own] %*% t(levels) * outer(growth, growth)
  gaps <- diff(diag(3))
  values <- gaps %*% levels %*% coef(fit)[own]
  wald <- drop(t(values) %*% solve(gaps %*% spread %*% t(gaps), values))
  noise <- sum((1 - proportions(1 / diag(spread)))^2 / (sizes - lost)) / 8
  pf(wald / 2 / (1 + 2 * noise), 2, 1 / (3 * noise), lower.tail = FALSE)
}

test_that("they are Wald's, with each level's own slopes and baseline hazard", {
  trial <- model_trial()
  trial$stage <- factor(trial$stage, ordered = FALSE)
  fit <- model_fitters()$logit
  ours <- model_report(fit(trial), trial, ~stage)$p.interaction[2]
  wide <- fit(trial, "(arm + age) * stage")
  expect_equal(ours, wald_p(wide, tabulate(trial$stage), 2), tolerance = 1e-6)

  strata <- survival::strata
  trial$centre <- trial$id %% 80
  for (cluster in list(NULL, quote(centre))) {
    cox <- function(formula) {
      do.call(survival::coxph, c(list(formula, quote(trial)), cluster = cluster))
    }
    ours <- model_report(cox(survival::Surv(time, died) ~ arm + age), trial, ~stage)
    wide <- cox(survival::Surv(time, died) ~ (arm + age) * strata(stage))
    expect_equal(ours$p.interaction[2], wald_p(wide, tabulate(trial$stage), 1), tolerance = 1e-6)
  }
})

test_that("with estimated variances they are Welch's", {
  levels <- withr::with_seed(1, list(rnorm(8), rnorm(20, 1, 3), rnorm(12, 2)))
  for (count in 2:3) {
    own <- levels[seq_len(count)]
    errors <- vapply(own, function(y) sd(y) / sqrt(length(y)), 0)
    rows <- data.frame(
      value = vapply(own, mean, 0), std.error = errors, df = lengths(own) - 1, reason = NA
    )
    peer <- oneway.test(unlist(own) ~ rep(seq_len(count), lengths(own)))
    expect_equal(compare_levels(rows, diag(errors^2), FALSE)$p.value, peer$p.value)
  }
})

test_that("one hazard ratio is no interaction, where the levels' hazards differ in shape", {
  trial <- withr::with_seed(1, {
    trial <- data.frame(arm = sample(c("Drug", "Placebo"), 6000, TRUE), sex = c("F", "M"))
    shape <- ifelse(trial$sex == "F", 0.7, 2)
    cbind(trial, time = (rexp(6000) / ifelse(trial$arm == "Drug", 0.6, 1))^(1 / shape))
  })
  report <- model_report(survival::coxph(survival::Surv(time, time < 3) ~ arm, trial), trial)
  test <- interactions(report)
  expect_equal(test$estimate, report$estimate[3] / report$estimate[2])
  expect_gt(test$p.value, 0.01)
})

test_that("there is no test where the level that may differ most has no estimate", {
  trial <- model_trial()
  trial$event[trial$stage == 1 & trial$arm == "Placebo"] <- 0
  report <- model_report(glm(event ~ arm, binomial, trial), trial, ~ stage + sex)
  expect_equal(is.na(interactions(report)$p.value), c(TRUE, FALSE))
})

test_that("a large level with no estimate leaves its term untested", {
  trial <- model_trial()
  trial$y[trial$stage == 3] <- 5 * (trial$arm[trial$stage == 3] == "Drug")
  expect_identical(interactions(model_report(lm(y ~ arm, trial), trial, ~stage))$p.value, NA_real_)
})
