borrow <- function(trial, covariates = five_covariates, ...) {
  with_few_draws(rt_subgroup(y ~ z, trial, ~subgroup, covariates, "borrow", ..., seed = 1))
}

# The model written directly on the units, without sufficient statistics.
plain_r_weights <- function(trial, residual, target) {
  n <- nrow(trial)
  basis <- qr.Q(qr(cbind(1, trial$x2, trial$x3))) * sqrt(n)
  basis[, 1] <- 1
  e <- mean(trial$z)
  variance <- mean(residual^2) / (e * (1 - e))
  u <- variance * nlevels(trial$subgroup) / n
  known <- trial$subgroup != target
  psi <- (residual * (trial$z - e) / (e * (1 - e)))[known]
  f <- basis[known, ]
  same <- outer(trial$subgroup[known], trial$subgroup[known], "==")
  prior <- c(2 * sqrt(u), 0, 0)
  grid <- expand.grid(g = c(0, 1, 4, 16, 64), h = c(0, 4, 16))
  parts <- Map(function(g, h) {
    shared <- diag(c(4, g / 2, g / 2) * u)
    own <- diag(c(1, h / 2, h / 2) * u)
    total <- f %*% shared %*% t(f) + same * (f %*% own %*% t(f)) + diag(variance, nrow(f))
    gain <- shared %*% t(f) %*% solve(total)
    gap <- psi - f %*% prior
    mean <- c(prior + gain %*% gap)
    list(
      mean = mean, second = shared - gain %*% f %*% shared + own + tcrossprod(mean),
      odds = 4^((g == 0) + (h == 0)) *
        c(exp(-(determinant(total)$modulus + t(gap) %*% solve(total, gap)) / 2))
    )
  }, grid$g, grid$h)
  odds <- vapply(parts, `[[`, 0, "odds")
  share <- odds / sum(odds)
  average <- function(name) Reduce(`+`, Map(function(part, w) w * part[[name]], parts, share))
  new <- basis[!known, ]
  m <- c(new %*% average("mean"))
  s <- sqrt(rowSums(new %*% average("second") * new) - m^2)
  gains <- function(m) {
    t <- pmax(m / s, -2)
    w <- s * (t * pnorm(t) + dnorm(t))
    w / mean(w)
  }
  list(tau = m, weight = gains(m), mirror = gains(2 * mean(m) - m), agreement = sum(share[1:5]))
}

test_that("weights and the exact p-value equal plain R", {
  trial <- transform(simulate_trial(60, "flip", effect = 4, seed = 1), z = rep(0:1, 30))
  fit <- borrow(trial, ~ x2 + x3)
  for (k in 1:5) {
    units <- folds(fit)[folds(fit)$subgroup == fit$subgroup[k], ]
    expected <- plain_r_weights(trial, folds(fit)$residual, fit$subgroup[k])
    expect_equal(units$tau, expected$tau)
    expect_equal(units$weight, expected$weight, tolerance = 1e-4)
    expect_equal(units$mirror.weight, expected$mirror, tolerance = 1e-4)

    z <- trial$z[units$row]
    draws <- cbind(z, utils::combn(12, sum(z), function(chosen) tabulate(chosen, 12)))
    standardised <- function(weight) {
      sums <- colSums(units$residual * weight * draws)
      (sums - mean(sums[-1])) / sd(sums[-1]) * sqrt((ncol(draws) - 1) / (ncol(draws) - 2))
    }
    statistic <- pmax(
      standardised(units$weight), standardised(units$mirror.weight) - 1.25 * expected$agreement
    )
    expect_equal(fit$p.value[k], mean(statistic[-1] >= statistic[1] - 1e-9))
  }
})

test_that("a subgroup's weights ignore its own treatments, and others' do not", {
  trial <- simulate_trial(300, seed = 1)
  before <- folds(borrow(trial, draws = 10))$weight
  own <- trial$subgroup == "G3"
  trial$z[own] <- withr::with_seed(1, sample(trial$z[own]))
  after <- folds(borrow(trial, draws = 10))$weight
  expect_identical(after[own], before[own])
  expect_true(all(after[!own] != before[!own]))
})

test_that("with nothing to learn from it is the adjusted test", {
  trial <- transform(simulate_trial(100, effect = 0.3, seed = 1), subgroup = "all")
  expect_equal(unique(folds(quietly(borrow(trial)))$weight), 1)
  expect_same_numbers(borrow(trial), rt_subgroup(y ~ z, trial, NULL, five_covariates, seed = 1))
})

test_that("raw p-values do not depend on the adjustment, and bound the adjusted ones", {
  trial <- simulate_trial(300, seed = 1)
  holm <- borrow(trial, multiplicity = "holm")
  expect_equal(holm$adj.p.value, p.adjust(holm$p.value, "holm"))
  for (multiplicity in c("fisher", "simes")) {
    closed <- borrow(trial, multiplicity = multiplicity)
    expect_identical(closed$p.value, holm$p.value)
    expect_true(all(closed$adj.p.value >= closed$p.value))
  }
})

test_that("many subgroups fall back on Holm, and BH is refused", {
  trial <- transform(simulate_trial(440, seed = 1), subgroup = factor(1:11))
  expect_snapshot({
    show_notices(fit <- borrow(trial, draws = 100))
    show_refusal(borrow(trial, multiplicity = "fisher"))
    show_refusal(borrow(simulate_trial(seed = 1), multiplicity = "BH"))
  })
  expect_equal(fit$adj.p.value, p.adjust(fit$p.value, "holm"))
})
