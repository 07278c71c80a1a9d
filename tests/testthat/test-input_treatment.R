test_that("every coding of the arms gives the same result", {
  trial <- transform(
    small_trial(),
    arm = factor(z, 0:1, c("Placebo", "Drug")), text = c("Placebo ", " Drug")[z + 1], code = 2 - z,
    three = factor(c("Obs", "Both")[z + 1], c("Obs", "Other", "Both"))
  )
  clean <- analyse_small(trial)
  expect_gt(min(clean$estimate), 0)
  expect_same_numbers(analyse_small(trial, y ~ arm), clean)
  expect_same_numbers(analyse_small(trial, y ~ three), clean)
  expect_same_numbers(analyse_small(trial, y ~ I(z == 1)), clean)
  expect_same_numbers(analyse_small(trial, y ~ text, treated = "Drug"), clean)
  expect_same_numbers(analyse_small(trial, y ~ code, treated = 1), clean)
  expect_same_numbers(analyse_small(trial, y ~ I(1 - z), treated = 0), clean)
  expect_equal(analyse_small(trial, y ~ arm, treated = "Placebo")$estimate, -clean$estimate)
})

test_that("ambiguous arms are announced or refused", {
  trial <- transform(small_trial(), arm = c("Placebo", "Drug")[z + 1], code = z + 1)
  expect_snapshot({
    show_notices(analyse_small(trial, y ~ factor(arm)))
    show_refusal(analyse_small(trial, y ~ arm))
    show_refusal(analyse_small(trial, y ~ code))
    show_refusal(analyse_small(trial, y ~ arm, treated = "drug"))
    show_refusal(analyse_small(trial, y ~ code, treated = TRUE))
    show_refusal(analyse_small(trial, y ~ arm, treated = Drug))
    show_refusal(analyse_small(trial, y ~ stage))
    show_refusal(analyse_small(trial[trial$z == 1, ]))
    show_refusal(analyse_small(trial, y ~ z + age))
  })
})

test_that("an arm that differs from a compared one only by its capitals is warned of", {
  trial <- data.frame(arm = c("Placebo", "Verum", "verum"), y = sin(1:30))
  expect_warning(
    rt_subgroup(y ~ arm, trial, treated = "Verum", reference = "Placebo", alternative = "less"),
    "only by its capitals"
  )
})
