test_that("crossed terms give disjoint cells in level order, without the empty ones", {
  trial <- transform(small_trial(), sex = factor(sex, c("M", "X", "F")))
  fit <- analyse_small(trial, subgroups = ~ sex * I(age > 60))
  expect_equal(fit$subgroup, c(
    "sex = M, age <= 60", "sex = M, age > 60", "sex = F, age <= 60", "sex = F, age > 60"
  ))
  expect_equal(fit$n, c(table(trial$age > 60, droplevels(trial$sex))))
  expect_equal(analyse_small(trial)$subgroup, c("M", "F"))
  expect_equal(analyse_small(trial, subgroups = ~site)$subgroup, paste("site =", 1:3))
  expect_equal(analyse_small(trial, subgroups = NULL)$n, 60)
  with_gaps <- analyse_small(trial, subgroups = ~ addNA(factor(sex, "M")))
  expect_equal(with_gaps$subgroup, c("M", "(missing)"))
})

test_that("overlapping terms run one by one, with Holm over all", {
  for (method in test_methods) {
    run <- function(subgroups, alternative) {
      analyse_small(
        subgroups = subgroups, method = method, alternative = alternative,
        multiplicity = if (method == "scan") "holm"
      )
    }
    holm <- lapply(c("greater", "less"), function(direction) {
      p.adjust(c(run(~sex, direction)$p.value, run(~stage, direction)$p.value), "holm")
    })
    expect_equal(run(~ sex + stage, "greater")$adj.p.value, holm[[1]])
    expect_equal(run(~ sex + stage, "two.sided")$adj.p.value, pmin(1, 2 * do.call(pmin, holm)))
  }
})

test_that("the family-wise error holds for overlapping subgroups beside a large effect", {
  skip_unless_slow()
  generate <- function() {
    trial <- data.frame(z = rbinom(120, 1, 0.5), x = rnorm(120), a = 1:2, b = rep(1:3, each = 40))
    trial$tau <- 5 * (trial$a == 1 & trial$b == 1)
    transform(trial, y = x + z * tau + rexp(120))
  }
  rates <- quietly(rt_power(
    generate,
    subgroups = ~ a + b, alpha = 0.2, draws = 99, methods = test_methods, reps = 150, seed = 1
  ))
  expect_true(all(rates$fwer < 0.2 + 3 * sqrt(0.2 * 0.8 / 150)))
})

test_that("folds() tells several splits apart", {
  units <- folds(analyse_small(subgroups = ~ sex + stage, method = "adasplit", alternative = "two"))
  expect_equal(c(table(units$partition, units$direction)), rep(60, 4))
  expect_equal(nrow(folds(analyse_small(alternative = "two.sided"))), 60)
})

test_that("unusable subgroups are refused", {
  expect_snapshot({
    show_refusal(analyse_small(subgroups = ~age))
    show_refusal(analyse_small(subgroups = ~Sex))
    show_refusal(analyse_small(subgroups = ~.))
    show_refusal(analyse_small(subgroups = ~ site + age > 60))
    show_refusal(analyse_small(subgroups = ~ sex + stage, multiplicity = "simes"))
    show_refusal(analyse_small(subgroups = ~ I(y > 13)))
    show_refusal(rt_subgroup(y ~ z, data.frame(y = 1:10002, z = 0:1, id = 1:10002), ~ factor(id)))
  })
})
