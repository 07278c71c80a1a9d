scan_of <- function(data, covariates, subgroups = NULL, ..., formula = y ~ z, draws = 200,
                    threads = 1) {
  quietly(rt_subgroup(
    formula, data, subgroups, covariates, "scan", ..., draws = draws, seed = 1, threads = threads
  ))
}

# Synthetic patients with a covariate of every kind. Only those over 70 gain.
scan_patients <- function(n = 300) {
  withr::with_seed(1, {
    trial <- data.frame(
      z = rep(0:1, n / 2), sex = sample(c("F", "M"), n, TRUE), age = round(runif(n, 40, 85)),
      marker = rlnorm(n), stage = sample(c("I", "II", "III"), n, TRUE), smoker = runif(n) < 0.3,
      visit = as.Date("2020-01-01") + sample(700, n, TRUE), falls = rpois(n, 0.3), noise = rnorm(n)
    )
    trial$y <- trial$noise + 2 * trial$z * (trial$age > 70)
    trial
  })
}
