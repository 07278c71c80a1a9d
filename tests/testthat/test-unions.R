# Closed testing of unions by its definition, with every test enumerated. `rows` has a logical
# column for each subgroup, and `terms` names the term of each.
close_by_unions <- function(residual, z, rows, terms) {
  pairs <- outer(seq_along(terms), seq_along(terms), Vectorize(function(first, second) {
    units <- rows[, first] | rows[, second]
    enumerated_p(residual[units], z[units])
  }))
  raw <- diag(pairs)
  draws <- apply(utils::combn(length(z), sum(z)), 2, function(picks) seq_along(z) %in% picks)
  standardised <- function(units) {
    sums <- colSums(units * (residual - mean(residual[units])) * cbind(z, draws))
    (sums - mean(sums[-1])) / sqrt(mean((sums[-1] - mean(sums[-1]))^2))
  }
  joint <- Reduce(pmax, asplit(apply(rows, 2, standardised) - 0.8, 2), standardised(z >= 0))
  whole <- mean(joint[-1] >= joint[1] - 1e-9)
  test <- function(set) {
    if (any(tapply(colSums(rows)[set], terms[set], sum) == length(z))) {
      return(whole)
    }
    if (sum(set) == 1) {
      return(raw[set])
    }
    largest <- which(set)[order(-colSums(rows)[set])[1:2]]
    min(1, pairs[largest[1], largest[2]] / 0.6, sum(set) * min(raw[set]) / 0.4)
  }
  sets <- as.matrix(expand.grid(rep(list(c(FALSE, TRUE)), ncol(rows))))[-1, ]
  p <- apply(sets, 1, test)
  unname(apply(sets, 2, function(member) max(p[member])))
}

test_that("unions equal their definition, for crossed, added and incomplete terms, both ways", {
  withr::local_seed(1)
  trial <- data.frame(
    z = 0:1, a = rep(1:2, c(6, 8)), b = rep(c(1, 2, 1, 2), c(2, 4, 4, 4)),
    c = rep(c(1, 1, 2, 2), length.out = 14), d = rep(c(1, NA, 2, 1), c(4, 2, 6, 2)), mu = rnorm(14)
  )
  for (effect in c(1, 3, -2)) {
    trial$y <- trial$mu + rnorm(14) + effect * trial$z
    rows <- with(trial, cbind(
      a == 1 & b == 1, a == 1 & b == 2, a == 2 & b == 1, a == 2 & b == 2,
      c == 1, c == 2, d %in% 1, d %in% 2
    ))
    expected <- lapply(c(1, -1), function(sign) {
      close_by_unions(sign * (trial$y - trial$mu), trial$z, rows, rep(1:3, c(4, 2, 2)))
    })
    adjusted <- function(alternative) {
      quietly(rt_subgroup(
        y ~ z, trial, ~ a * b + c + d,
        mu = trial$mu, multiplicity = "union", alternative = alternative, seed = 1
      ))$adj.p.value
    }
    expect_equal(adjusted("greater"), expected[[1]])
    expect_equal(adjusted("two.sided"), pmin(1, 2 * do.call(pmin, expected)))
  }
})

overlapping_trial <- function(n, terms = 3) {
  data.frame(z = sample(rep(0:1, n / 2)), x = runif(n), g = matrix(rbinom(terms * n, 1, 0.5), n))
}

by_unions <- function(trial, ..., draws = 2000) {
  terms <- reformulate(grep("^g", names(trial), value = TRUE))
  quietly(rt_subgroup(y ~ z, trial, terms, multiplicity = "union", draws = draws, seed = 1, ...))
}

test_that("unions keep what a scan or a better `mu` found and a plain sum would miss", {
  withr::local_seed(1)
  trial <- overlapping_trial(800)
  noise <- rnorm(800)
  expect_found <- function(fit) {
    expect_true(all(fit$rejected))
    expect_true(all(fit$adj.p.value <= p.adjust(fit$p.value, "bonferroni") / 0.4 + 1e-12))
  }
  trial$y <- noise + 2 * trial$z * sign(trial$x - 0.5)
  expect_found(by_unions(trial, covariates = ~x, method = "scan"))
  trial$y <- noise + 100 * (abs(trial$x - 0.5) > 0.25) + trial$z
  step <- function(x, y) stats::ave(y, abs(x[, 1] - 0.5) > 0.25)
  expect_found(by_unions(trial, covariates = ~x, mu = step))
  trial$y <- noise + 100 * (trial$x - 0.5)^2 + trial$z
  expect_found(by_unions(trial, covariates = ~x, mu = learner_boost()))
})

test_that("a null of a shift is the null of no effect on shifted outcomes", {
  withr::local_seed(1)
  trial <- transform(overlapping_trial(14), y = rnorm(14) + 5 * z)
  expect_equal(
    by_unions(trial, null = 3, draws = 4000)$adj.p.value,
    by_unions(transform(trial, y = y - 3 * z), draws = 4000)$adj.p.value
  )
})

test_that("row order and threads change no adjusted p-value", {
  withr::local_seed(1)
  trial <- transform(overlapping_trial(200), y = rbinom(200, 1, 0.3 + 0.2 * z))
  trial$g.3[1:20] <- NA
  expect_identical(
    by_unions(trial, threads = 1)$adj.p.value,
    by_unions(trial[order(trial$z, trial$y), ], threads = 2)$adj.p.value
  )
})
