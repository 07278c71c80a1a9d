five_covariates <- ~ x1 + x2 + x3 + x4 + x5

# Sixty synthetic patients, with a column of each common kind.
small_trial <- function() {
  withr::with_seed(1, {
    trial <- data.frame(
      z = rep(0:1, 30), sex = rep(c("F", "M"), each = 30), age = round(runif(60, 40, 80)),
      stage = sample(c("I", "II", "III"), 60, replace = TRUE), site = rep(1:3, 20)
    )
    trial$y <- round(10 + trial$age / 20 + trial$z + rnorm(60), 2)
    trial
  })
}

analyse_small <- function(data = small_trial(), formula = y ~ z, subgroups = ~sex, ...) {
  with_few_draws(rt_subgroup(formula, data, subgroups, ..., draws = 500, seed = 1))
}

# Everything that a user can read off a result, but the labels.
numbers_of <- function(fit) as.data.frame(fit)[-1]

expect_same_numbers <- function(fit, reference) {
  testthat::expect_equal(numbers_of(quietly(fit)), numbers_of(quietly(reference)), tolerance = 1e-9)
}

# Four pooled standard errors of the difference between two Monte-Carlo p-values. Ours also counts
# the observed assignment.
expect_same_p <- function(ours, theirs, draws) {
  theirs <- as.double(theirs)
  pooled <- (ours + theirs) / 2
  testthat::expect_lt(abs(ours - theirs), 4 * sqrt(2 * pooled * (1 - pooled) / draws) + 1 / draws)
}

# The upper-tail share of `sum(a * z)` over all rearrangements of `z` within blocks.
enumerated_p <- function(a, z, block = rep(1, length(z))) {
  sums <- Reduce(function(so_far, members) {
    picks <- utils::combn(length(members), sum(z[members]))
    c(outer(so_far, colSums(matrix(a[members][picks], nrow(picks), ncol(picks))), `+`))
  }, split(seq_along(z), block), 0)
  mean(sums >= sum(a * z) - 1e-9 * sum(abs(a)))
}

# Published trials are not part of the package; ADASPLIT_DATA names a folder that holds them.
read_outside_data <- function(...) {
  path <- file.path(Sys.getenv("ADASPLIT_DATA", "../../../shared/data"), ...)
  testthat::skip_if_not(file.exists(path), "ADASPLIT_DATA does not hold the outside data")
  utils::read.csv(path)
}

# Other R processes can load only an installed package.
skip_if_not_installed_copy <- function() {
  installed <- nzchar(system.file("Meta", package = "adasplit"))
  testthat::skip_if_not(installed, "adasplit is loaded from source")
}

in_new_session <- function(code, ...) {
  testthat::skip_if_not_installed("callr")
  skip_if_not_installed_copy()
  callr::r(code, ..., timeout = 120)
}
