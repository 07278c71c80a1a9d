dosed_trial <- function(seed = 1, effect = 0.6) {
  trial <- model_trial(300, seed, effect)
  dose <- ifelse(trial$arm == "Placebo", 1, 2 + trial$id %% 2)
  transform(trial, dose = factor(dose, 1:3, c("placebo", "low", "high")))
}

doses <- list(Low = "low", High = "high", "Any dose" = c("low", "high"))

dosed_report <- function(formula, trial, treated = doses, ...) {
  quietly(subgroup_report(
    formula, trial, ~ sex + stage, ...,
    treated = treated, reference = "placebo", draws = 500, seed = 1
  ))
}

test_that("a pooled arm is the same arm recoded by hand", {
  trial <- dosed_trial()
  recoded <- transform(trial, dose = factor(dose != "placebo", labels = c("placebo", "any")))
  makers <- list(
    function(data) y ~ dose, function(data) Surv(time, died) ~ dose,
    function(data) glm(event ~ dose * age, binomial, data)
  )
  for (make in makers) {
    report <- dosed_report(make(trial), trial)
    expect_equal(unique(report$arm), names(doses))
    pooled <- as.data.frame(report)[13:18, ]
    peer <- as.data.frame(dosed_report(make(recoded), recoded, "any"))
    same <- setdiff(names(peer), c("adj.p.value", "rejected"))
    expect_equal(pooled[same], peer[same], ignore_attr = TRUE)
    expect_equal(pooled$adj.p.value, pmin(1, 3 * peer$adj.p.value))
    expect_equal(report$estimate[1:6], dosed_report(make(trial), trial, "low")$estimate)
  }
})

test_that("the words say what was pooled, and no patient is counted twice", {
  trial <- dosed_trial()
  report <- dosed_report(y ~ dose, trial)
  expect_says(printed(summary(report)), "Any dose pools the arms low and high", "over 3 blocks")
  expect_equal(glance(report)$nobs, 300)
  expect_says(printed(dosed_report(y ~ dose, trial, list(c("high", "low")))), "low + high")
  one <- seeded_test(y ~ dose, trial, treated = doses[3], reference = "placebo")
  expect_equal(one$estimate, report$estimate[13])
})

test_that("blocks that make no sense are refused", {
  trial <- dosed_trial()
  refused <- function(pattern, ...) expect_error(dosed_report(y ~ dose, trial, ...), pattern)
  refused("not the `reference`", list(c("low", "placebo")))
  refused("a value of `dose`", list(c("low", "middle")))
  refused("same arms", list(c("low", "high"), c("high", "low")))
  refused("only two arms", doses[3], design = design_blocks(6, ~id))
  refused("One `prob`", design = design_bernoulli(0.5))
  expect_error(subgroup_report(y ~ dose, trial, ~sex, treated = doses), "need a `reference`")
})

test_that("the family-wise error holds over all blocks", {
  skip_unless_slow()
  wrong <- vapply(1:300, function(seed) {
    any(dosed_report(y ~ dose, dosed_trial(seed, effect = 0))$rejected, na.rm = TRUE)
  }, TRUE)
  expect_lte(mean(wrong), 0.05 + 2 * sqrt(0.05 * 0.95 / 300))
})
