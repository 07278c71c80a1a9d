# The shapes of one numeric covariate, as columns, and their shares of its prior.
numeric_shapes <- function(x) {
  u <- (rank(x) - 0.5) / length(x)
  steps <- cbind(u > 1 / 3, u >= 2 / 3, abs(u - 0.5) > 0.25)
  cbind(pmax(u - 1 / 3, 0), pmax(2 / 3 - u, 0), steps, !steps)
}
numeric_shares <- c(0.45, 0.45, 0.2, 0.2, 0.15, 0.2, 0.2, 0.15) / 2

# The statistic of each assignment in the columns of `all`, which are a whole design. Its moments
# come from that list, and not from a formula.
plain_scan <- function(trial, r, all, chance, e = 0.5, cell = 1, ranks = TRUE) {
  centre <- function(values) values - ave(values, rep_len(cell, length(values)))
  r <- centre(r)
  tails <- sqrt(mean(r^2) * 2 / pi) / mean(abs(r))
  of_ranks <- ranks * min(0.85, max(0.1, 0.1 + 5 * (tails - 1)))
  levels <- outer(trial$g, c("a", "b", "c"), `==`)
  weights <- cbind(numeric_shapes(trial$x), levels, !levels, 1)
  priors <- c(0.45 * c(numeric_shares, rep(1 / 6, 6)) / 2, 0.55)
  m <- c(rep(3, 14), 2)
  evidence <- function(scores) {
    sums <- crossprod(weights * scores / (e * (1 - e)), all)
    sums <- sums - c(sums %*% chance)
    colSums(priors * exp(m * sums / sqrt(c(sums^2 %*% chance)) - m^2 / 2))
  }
  log((1 - of_ranks) * evidence(r) + of_ranks * evidence(centre(rank(r)))) / 3 + 3 / 2
}

ten_units <- data.frame(
  z = c(1, 0, 0, 1, 1, 0, 1, 0, 0, 0), x = c(0.1, 7, 0.4, 30, 2, 2, 11, 0.3, 1, 5),
  g = rep_len(c("a", "b", "c"), 10), y = c(0.3, -1, 0.5, 6, 1.1, 0.9, 2.3, -0.4, 1.7, 0.1),
  site = rep(1:2, c(4, 6)), e = seq(0.2, 0.65, 0.05), mu = sin(1:10) / 3
)
every_assignment <- t(as.matrix(expand.grid(rep(list(0:1), 10))))

expect_plain_scan <- function(fit, r, chance, ...) {
  all <- every_assignment[, chance > 0]
  chance <- chance[chance > 0] / sum(chance)
  values <- plain_scan(ten_units, r, all, chance, ...)
  observed <- values[colSums(all != ten_units$z) == 0]
  testthat::expect_equal(fit$statistic, observed)
  testthat::expect_equal(fit$p.value, sum(chance[values >= observed - 1e-9]))
}

test_that("the statistic and its exact p-value are those of plain R, under each design", {
  scan <- function(..., mu = ten_units$mu) scan_of(ten_units, ~ x + g, mu = mu, draws = 2000, ...)
  r <- ten_units$y - ten_units$mu
  treated <- rowsum(every_assignment, ten_units$site)
  expect_plain_scan(scan(), r, colSums(treated) == 4)
  shifted <- scan(null = 0.6, mu = function(x, y) 0 * y)
  # The shift ties two outcomes, but for rounding.
  expect_plain_scan(shifted, round(ten_units$y - 0.6 * ten_units$z, 1), colSums(treated) == 4)
  expect_plain_scan(
    scan(design = design_complete(strata = ~site)), r, colSums(treated == 2) == 2,
    e = rep(c(1 / 2, 1 / 3), c(4, 6)), cell = ten_units$site
  )
  coins <- apply(every_assignment, 2, function(z) prod(dbinom(z, 1, ten_units$e)))
  expect_plain_scan(scan(design = design_bernoulli(~e)), r, coins, e = ten_units$e)
})

test_that("a survival outcome is scanned on its log-rank scores alone", {
  skip_if_not_installed("survival")
  trial <- transform(ten_units, time = exp(y), event = rep_len(c(1, 1, 0, 1), 10))
  scores <- -residuals(survival::coxph(survival::Surv(time, event) ~ 1, trial, ties = "breslow"))
  fit <- scan_of(trial, ~ x + g, formula = Surv(time, event) ~ z, mu = rep(0, 10), draws = 2000)
  expect_plain_scan(fit, scores, colSums(every_assignment) == 4, ranks = FALSE)
})

test_that("an outcome that is mostly one value is not ranked, however it is coded", {
  counts <- transform(ten_units, y = c(0, 0, 0, 4, 1, 0, 2, 0, 1, 0))
  fit <- scan_of(counts, ~ x + g, mu = counts$mu, draws = 2000)
  expect_plain_scan(fit, counts$y - counts$mu, colSums(every_assignment) == 4, ranks = FALSE)
  binary <- transform(scan_patients(), y = as.double(y > 1.5))
  coded <- function(...) scan_of(transform(binary, ...), ~ age + marker, ~sex)$statistic
  expect_equal(coded(y = 1 + 100 * y), coded())
})

test_that("a level that a pair shares changes nothing", {
  trial <- transform(scan_patients(120), pair = rep(1:60, each = 2))
  trial$half <- trial$pair > 30
  paired <- design_complete(strata = ~pair)
  scan <- function(data) {
    fit <- scan_of(data, ~ age + marker, ~half, design = paired, mu = rep(0, 120))
    numbers_of(fit)[c("statistic", "p.value", "adj.p.value")]
  }
  expect_equal(scan(transform(trial, y = y + 50 * sin(pair))), scan(trial))
  expect_equal(scan(transform(trial, y = sin(pair)))$p.value, c(1, 1))
})

test_that("a downward test is an upward one of the negated outcome, and two sides are both", {
  trial <- transform(scan_patients(), y = noise + z * (age > 70) * ifelse(sex == "F", 1, -1))
  scan <- function(data, ...) scan_of(data, ~ age + stage, ~sex, ...)
  greater <- scan(trial)
  less <- scan(trial, alternative = "less")
  expect_equal(less$adj.p.value, scan(transform(trial, y = -y))$adj.p.value)
  both <- scan(trial, alternative = "two.sided")
  expect_equal(both$p.value, pmin(1, 2 * pmin(greater$p.value, less$p.value)))
  expect_equal(both$adj.p.value, pmin(1, 2 * pmin(greater$adj.p.value, less$adj.p.value)))
})

test_that("sorted files, threads and units of measure change nothing", {
  trial <- transform(scan_patients(), y = noise + z / 4, age = replace(age, 1:30, NA))
  for (outcome in list(trial$y, round(trial$y), as.double(trial$y > 1))) {
    trial$y <- outcome
    for (covariates in c(~ age + marker + stage, ~ smoker + falls)) {
      fit <- scan_of(trial, covariates, ~sex)
      expect_identical(numbers_of(scan_of(trial, covariates, ~sex, threads = 3)), numbers_of(fit))
      sorted <- scan_of(trial[order(-trial$z, trial$y), ], covariates, ~sex)
      expect_same_numbers(sorted, fit)
      expect_equal(responders(sorted), responders(fit))
      rescaled <- transform(trial, y = 1e-6 * y, age = 12 * age, falls = falls + 1000)
      expect_equal(scan_of(rescaled, covariates, ~sex)$adj.p.value, fit$adj.p.value)
    }
  }
})

test_that("with no covariate that varies, a binary outcome gets the adjusted test", {
  trial <- transform(scan_patients(), y = as.double(y > 1), constant = 2, absent = NA_real_)
  adjusted <- quietly(rt_subgroup(y ~ z, trial, ~stage, draws = 200, seed = 1))
  for (covariates in list(NULL, ~ constant + absent)) {
    fit <- scan_of(trial, covariates, ~stage, multiplicity = "fisher")
    expect_equal(fit$adj.p.value, adjusted$adj.p.value)
    expect_equal(responders(fit)$who, rep("everyone alike", 3))
  }
})

test_that("evidence beyond the range of the exponential gives the smallest p-value, or 1", {
  trial <- data.frame(z = rep(0:1, 60000), x = rep(1:4, each = 2), g = rep(1:2, each = 60000))
  trial$y <- trial$z * (10 + trial$x)
  fit <- scan_of(trial, ~x, ~g, draws = 39)
  expect_equal(fit$p.value, rep(1 / 40, 2))
  expect_true(all(is.finite(fit$statistic)) && all(is.finite(responders(fit)$share)))
  expect_equal(scan_of(trial, ~x, ~g, alternative = "less", draws = 39)$p.value, c(1, 1))
})

test_that("the default adjustment is gamma where subgroups are drawn apart, and else union", {
  trial <- transform(scan_patients(), ward = z + 2 * rep(0:29, each = 10), entry = 1:300)
  chosen <- function(...) analysis_of(scan_of(trial, ~age, ...))$settings$multiplicity
  expect_equal(chosen(~sex), "gamma")
  expect_equal(chosen(~ sex + smoker), "union")
  expect_equal(chosen(~sex, design = design_complete(clusters = ~ward)), "union")
  expect_equal(chosen(~sex, design = design_blocks(2, ~entry)), "union")
  expect_error(chosen(~sex, multiplicity = "BH"), class = "adasplit_error")
})

test_that("null subgroups keep their level beside one that responds", {
  skip_unless_slow()
  skip_on_cran()
  designs <- list(design_complete(strata = ~stage), design_minimization(~stage, ~entry))
  for (design in designs) {
    generate <- function() {
      trial <- data.frame(
        subgroup = rep(1:3, 24), entry = 1:72, x = replace(rlnorm(72), 1:6, NA),
        stage = sample(c("I", "II", "III"), 72, TRUE, c(6, 3, 1))
      )
      trial$z <- allocate(design, trial)
      trial$tau <- 4 * (trial$subgroup == 2) * (trial$stage == "I")
      transform(trial, y = rlnorm(72) + entry / 20 + z * tau)
    }
    rates <- quietly(rt_power(
      generate, covariates = ~ x + stage, design = design, methods = "scan", alpha = 0.2,
      draws = 99, reps = 200, seed = 1, progress = FALSE
    ))
    expect_equal(rates$failed, 0)
    expect_lt(abs(rates$level - 0.2), 3.5 * sqrt(0.2 * 0.8 / 400))
    expect_lt(rates$fwer, 0.2 + 3.5 * sqrt(0.2 * 0.8 / 200))
    expect_gt(rates$power, 0.5)
  }
})
