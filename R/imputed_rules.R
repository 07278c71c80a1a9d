# Rubin's rules. They are written out, since imputations from any tool are pooled without mice.

# Each argument has a row for each estimate and a column for each imputation. The degrees of freedom
# are Barnard and Rubin's, and `fmi` is the fraction of missing information.
pool_by_rubin <- function(values, errors, freedoms) {
  count <- ncol(values)
  value <- rowMeans(values)
  between <- (1 + 1 / count) * rowSums((values - value)^2) / (count - 1)
  total <- rowMeans(errors^2) + between
  missing <- between / total
  complete <- rowMeans(freedoms)
  observed <- (1 - missing) * complete * (1 - 2 / (complete + 3))
  freedom <- 1 / (missing^2 / (count - 1) + 1 / observed)
  fmi <- missing + (1 - missing) * 2 / (freedom + 3)
  list(value = value, std.error = sqrt(total), df = freedom, fmi = fmi)
}

# Li, Raghunathan and Rubin's test that some contrasts are 0. `values` has a column for each
# imputation, and `spreads` are their covariances.
pooled_wald <- function(values, spreads, complete) {
  size <- nrow(values)
  count <- ncol(values)
  precision <- solve(Reduce(`+`, spreads) / count)
  increase <- (1 + 1 / count) * sum(stats::cov(t(values)) * precision) / size
  value <- rowMeans(values)
  statistic <- drop(value %*% precision %*% value) / (size * (1 + increase))
  freedom <- wald_freedom(size, count, increase, complete)
  list(statistic = statistic, p.value = stats::pf(statistic, size, freedom, lower.tail = FALSE))
}

# Reiter's (2007) degrees of freedom, where there are enough imputations and patients for them.
wald_freedom <- function(size, count, increase, complete) {
  t <- size * (count - 1)
  a <- increase * t / (t - 2)
  most <- complete * (1 - 2 / (complete + 3))
  if (t <= 4) {
    return(min(most, t * (1 + 1 / size) * (1 + 1 / increase)^2 / 2))
  }
  one <- most - 2 * (1 + a)
  two <- most - 4 * (1 + a)
  if (is.infinite(complete) || two <= 0) {
    return(min(most, 4 + (t - 4) * (1 + 1 / a)^2))
  }
  terms <- one / ((1 + a)^2 * two) + 8 * one / ((1 + a) * two^2) + 4 / ((1 + a) * two) +
    4 / (one * two) + 16 * one / two^3 + 8 / two^2
  4 + 1 / (1 / two + a^2 * terms / (t - 4))
}
