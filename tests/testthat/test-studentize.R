skewed_twelve <- function() {
  withr::with_seed(1, data.frame(y = rexp(12)^2, x = rnorm(12), entry = 1:12))
}

studentized_p <- function(trial, design, ...) {
  seeded_test(y ~ z, trial, design = design, studentize = TRUE, ...)$p.value
}

self_normalised <- function(a, e) function(z) colSums(a * (z - e)) / sqrt(colSums((a * (z - e))^2))

test_that("studentized p-values equal enumeration, for units, clusters and coins", {
  trial <- transform(skewed_twelve(), z = rep(c(1, 0, 0), 4))
  trial$y <- trial$y + 8 * trial$z * trial$x
  law <- shuffle_law(trial$z)
  a <- centred_among(trial$y)
  expected <- tail_under(law, self_normalised(a, 1 / 3), trial$z)
  expect_equal(studentized_p(trial, design_complete()), expected)
  expect_false(isTRUE(all.equal(expected, enumerated_p(a, trial$z))))
  expect_equal(
    studentized_p(trial, design_complete(), alternative = "less"),
    tail_under(law, self_normalised(-a, 1 / 3), trial$z)
  )

  fit <- seeded_test(y ~ z, trial, covariates = ~x, studentize = TRUE)
  expect_equal(fit$p.value, tail_under(law, self_normalised(folds(fit)$residual, 1 / 3), trial$z))

  trial$e <- rep(c(0.2, 0.3, 0.6), each = 4)
  weighted <- self_normalised(a / trial$e / (1 - trial$e), trial$e)
  expect_equal(
    studentized_p(trial, design_bernoulli(~e)), tail_under(coin_law(trial$e), weighted, trial$z)
  )

  units <- trial[rep(1:12, c(1, 2, 3, 4)[c(1:4, 4:1, 1:4)]), ]
  units$y <- units$y + sin(seq_len(nrow(units)))
  totals <- centred_among(c(rowsum(centred_among(units$y), units$entry)))
  expect_equal(
    studentized_p(units, design_complete(clusters = ~entry)),
    tail_under(law, self_normalised(totals, 1 / 3), trial$z)
  )
})

# With one treated unit in a cell, the only unbiased variance is the square of the cell's sum.
by_cell_sums <- function(a, cell, e) {
  function(z) colSums(a * (z - e)) / sqrt(colSums(rowsum(a * (z - e), cell)^2))
}

test_that("in matched sets and blocks, the denominator is the scatter of their sums", {
  trial <- transform(skewed_twelve(), z = rep(c(1, 0, 0), 4), set = rep(1:4, each = 3))
  law <- shuffle_law(trial$z, trial$set)
  expected <- tail_under(law, by_cell_sums(trial$y, trial$set, 1 / 3), trial$z)
  blocks <- design_blocks(3, ~entry, ratio = c(1, 2))
  expect_equal(studentized_p(trial, design_complete(~set)), expected)
  expect_equal(studentized_p(trial, blocks), expected)
})

test_that("under blocks, the studentized test of a subgroup is exact over all assignments", {
  trial <- transform(skewed_twelve()[1:7, ], group = c("A", "A", "B", "A", "B", "A", "A"))
  design <- design_blocks(c(3, 6), ~entry, ratio = c(1, 2))
  law <- blocks_law(rep(1, 7), c(3, 6), 1 / 3)
  p <- apply(law$z, 2, function(z) {
    studentized_p(cbind(trial, z = z), design, subgroups = ~group)[1]
  })
  expect_gt(length(unique(p)), 8)
  expect_equal(vapply(p, function(own) sum(law$chance[p <= own + 1e-9]), 0), p)
})

test_that("in strata of unequal sizes and shares, the denominator is unbiased for any spreads", {
  trial <- transform(skewed_twelve(), z = c(1, 1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0), site = entry > 5)
  e <- ave(trial$z, trial$site)
  m <- ave(trial$z, trial$site, FUN = length)
  factors <- function(z) m / (m - 2) * ((z - e)^2 - e * (1 - e) / (m - 1))
  centring <- diag(12) - outer(trial$site, trial$site, `==`) / m
  expect_equal(c(factors(trial$z) %*% centring^2), (trial$z - e)^2)

  a <- c(centring %*% trial$y) / e / (1 - e)
  statistic <- function(z) colSums(a * (z - e)) / sqrt(colSums(a^2 * factors(z)))
  expect_equal(
    studentized_p(trial, design_complete(~site)),
    tail_under(shuffle_law(trial$z, trial$site), statistic, trial$z)
  )
})

test_that("draws whose variance vanishes tie at zero", {
  trial <- data.frame(y = c(0.1, 0.2, 0.3, 1.1, 1.4, 1.7), z = c(0, 1, 0), set = gl(2, 3))
  expect_equal(studentized_p(trial, design_complete(~set)), 5 / 9)
  trial <- transform(trial, y = c(0.1, 0.7)[set], entry = 1:6)
  expect_equal(studentized_p(trial, design_blocks(3, ~entry, ratio = c(1, 2))), 1)
})

test_that("at 1:1 the studentized test is the plain one", {
  withr::local_seed(1)
  designs <- list(
    design_bernoulli(), design_complete(~ I((entry - 1) %/% 6)), design_blocks(c(2, 4), ~entry),
    design_minimization(~site, ~entry)
  )
  for (design in designs) {
    trial <- arriving_trial(design)
    trial$y[is.na(trial$y)] <- 0
    expect_equal(studentized_p(trial, design), seeded_test(y ~ z, trial, design = design)$p.value)
  }
})

# Rejections at a one-sided 0.05, averaged over the directions, in subgroups of 240 units.
level_of_average <- function(design, z, subgroups, trials = 1, baseline = 0, studentize = TRUE) {
  n <- 240 * subgroups
  trial <- data.frame(entry = 1:n, group = gl(subgroups, 240), four = (1:n - 1) %/% 4, z = z)
  mean(replicate(trials, {
    trial$y <- baseline * rnorm(n / 4)[trial$four + 1] + rnorm(n, sd = 1 + 2 * trial$z)
    seeded_test(
      y ~ z, trial, ~group,
      design = design, studentize = studentize, alternative = "two.sided", multiplicity = "none",
      draws = 199
    )$p.value <= 0.1
  })) / 2
}

test_that("with spreads of 3:1, a zero average effect is rejected at most 6.5% of the time", {
  skip_unless_slow()
  withr::local_seed(1)
  expect_level <- function(level) expect_true(level > 0.04 && level <= 0.065, label = level)
  quarter <- c(1, 0, 0, 0)
  expect_gt(level_of_average(design_complete(), quarter, 300, studentize = FALSE), 0.1)
  expect_level(level_of_average(design_complete(), quarter, 200, 10))
  expect_level(level_of_average(design_complete(~four), quarter, 200, 10, baseline = 3))
  expect_level(level_of_average(design_complete(clusters = ~four), gl(2, 4) == 1, 200, 10))
  blocks <- design_blocks(4, ~entry, ratio = c(1, 3))
  expect_level(level_of_average(blocks, quarter, 8, 150, baseline = 3))
})

test_that("studentizing keeps unequal censoring from passing for an effect", {
  withr::local_seed(1)
  n <- 160 * 1000
  trial <- data.frame(group = gl(1000, 160), z = rep(1:0, c(1, 7)), time = rexp(n))
  trial$end <- rexp(n, ifelse(trial$z == 1, 0.1, 1.5))
  level <- function(studentize) {
    mean(seeded_test(
      Surv(pmin(time, end), time <= end) ~ z, trial, ~group,
      studentize = studentize, alternative = "two.sided", multiplicity = "none", draws = 199
    )$p.value <= 0.05)
  }
  expect_gt(level(FALSE), 0.05 + 3 * sqrt(0.05 * 0.95 / 1000))
  expect_lte(level(TRUE), 0.065)
})
