drawn <- function(figure) {
  withr::local_pdf(NULL)
  testthat::expect_silent(print(figure))
  ggplot2::ggplot_build(figure)
}

paper_fit <- function(method = "adasplit", subgroups = ~subgroup, ...) {
  trial <- simulate_trial(200, seed = 1)
  quietly(rt_subgroup(y ~ z, trial, subgroups, five_covariates, method, ..., draws = 500, seed = 1))
}

test_that("the forest plot shows estimates, intervals and adjusted p-values, in order", {
  fit <- paper_fit()
  built <- drawn(ggplot2::autoplot(fit))
  expect_equal(
    built$data[[3]][c("x", "y")], data.frame(x = fit$estimate, y = 5:1), ignore_attr = TRUE
  )
  expect_equal(built$data[[2]]$xmin, fit$conf.low)
  expect_equal(built$layout$panel_params[[1]]$y.sec$get_labels(), format_p(fit$adj.p.value))
  expect_equal(built$plot$labels$title, "Synthetic data")
})

test_that("the forest plot's legend has both keys when every row is rejected", {
  fit <- paper_fit("adjusted")
  figure <- ggplot2::autoplot(fit[fit$rejected, ])
  expect_true(figure$layers[[3]]$show.legend)
  expect_equal(unique(drawn(figure)$data[[3]]$shape), 19)
})

test_that("the forest plot ends an infinite interval with an arrow", {
  fit <- paper_fit("adjusted")
  fit$conf.low[1] <- -Inf
  fit$conf.high[1:2] <- Inf
  arrows <- drawn(ggplot2::autoplot(fit))$data[[3]]
  expect_equal(arrows$xend, c(-Inf, Inf, Inf))
  expect_equal(arrows$y, c(5, 5, 4))
})

test_that("odd labels stay text, and missing intervals are drawn without complaint", {
  trial <- small_trial()
  trial$sex <- rep(c("x^2 {y}", "alpha[1]", "<b>\"a\"</b>", "*b* %s"), c(1, 2, 27, 30))
  fit <- quietly(analyse_small(trial))
  labels <- drawn(ggplot2::autoplot(fit))$layout$panel_params[[1]]$y$get_labels()
  expect_equal(labels, sprintf("sex = %s (n = %d)", fit$subgroup, fit$n))
  drawn(ggplot2::autoplot(fit, "heatmap"))
  drawn(ggplot2::autoplot(fit, "reference"))
})

test_that("the heat map puts each p-value in its cell, for each method", {
  fits <- lapply(c("adjusted", "borrow"), paper_fit, ~ x4 * x5)
  cells <- drawn(ggplot2::autoplot(fits[[1]], "heatmap", ours = fits[[2]]))$plot$data
  expect_equal(paste(cells$row, cells$column, sep = ", "), rep(fits[[1]]$subgroup, 2))
  expect_equal(
    split(cells$p.value, cells$title), list(adjusted = fits[[1]]$p.value, ours = fits[[2]]$p.value)
  )
})

test_that("the split and convergence plots show the stored values", {
  trial <- simulate_trial(200, seed = 1)
  fit <- paper_fit()
  points <- drawn(ggplot2::autoplot(fit, "split", against = ~x2, data = trial))$data[[2]]
  expect_equal(c(points$x, points$y), c(trial$x2, folds(fit)$residual))
  expect_equal(points$shape == 4, folds(fit)$fold == "nuisance")
  steps <- drawn(ggplot2::autoplot(fit, "convergence"))$data[[3]]
  expect_equal(10^steps$y, attr(fit, "analysis")$convergence$change)
})

test_that("the reference distribution beyond the observed value is the p-value", {
  for (alternative in c("greater", "less")) {
    fit <- paper_fit("adjusted", alternative = alternative)
    built <- drawn(ggplot2::autoplot(fit, "reference", subgroup = "G1"))
    bars <- built$data[[1]]
    sign <- if (alternative == "less") -1 else 1
    beyond <- sign * (bars[c("xmin", "xmax")] - fit$statistic[1]) > 0
    expect_equal(built$data[[2]]$xintercept, fit$statistic[1])
    expect_lte(sum(bars$ymax[beyond[, 1] & beyond[, 2]]), fit$p.value[1])
    expect_gte(sum(bars$ymax[beyond[, 1] | beyond[, 2]]), fit$p.value[1] - 1 / 500)
  }
})

test_that("power curves follow the grid", {
  rates <- quietly(rt_power(
    simulate_trial, draws = 50, reps = 3, seed = 1, grid = data.frame(n = c(100, 200))
  ))
  points <- drawn(ggplot2::autoplot(rates))$data[[2]]
  expect_equal(c(points$x, points$y), c(rates$n, rates$power))
  expect_error(plot(rates, "fwer"), "NA throughout", class = "adasplit_error")
})

test_that("a plot that does not apply is refused", {
  fit <- paper_fit("adjusted")
  expect_snapshot({
    show_refusal(plot(fit, "split"))
    show_refusal(plot(fit, "convergence"))
    show_refusal(plot(fit, "reference", subgroup = "G9"))
    show_refusal(plot(fit, "heatmap", paper_fit(subgroups = ~x4)))
    show_refusal(plot(fit, colour = "red"))
  })
})
