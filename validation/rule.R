# The sequential rule that settles a check, and its own rates of error.

# A check is looked at after each of `looks` trials. It passes once it is `clear` standard errors
# from the rates that must not hide, and misses once it is `guilty` of them outside its band. With
# `enough` independent observations, or at the last look, it goes to the nearer of the two.
# In its first 200 observations a scarce check is cleared against odds that are `lenient` times as
# far out, except in a cell that once missed. A quick run looks only for odds that are `coarse`
# times as far out, and gives the benefit of the doubt.
stopping_rule <- function(quick, hard = FALSE) {
  close <- hard && !quick
  list(
    looks = round(if (quick) 12 * 1.3^(0:12) else 24 * 1.3^(0:if (hard) 20 else 17)),
    clear = if (close) 2.8 else 2, guilty = 4.2, enough = if (quick) 400 else 5000,
    coarse = if (quick) 3 else 1, lenient = if (close) 1 else 1.28
  )
}

times_odds <- function(rate, factor) plogis(qlogis(rate) + log(factor))

# The signed root of the binomial likelihood ratio, which stays sound for few events.
standard_errors <- function(rate, n, from) {
  part <- function(seen, expected) ifelse(seen > 0, seen * log(seen / expected), 0)
  sign(rate - from) * sqrt(2 * n * pmax(0, part(rate, from) + part(1 - rate, 1 - from)))
}

# "pass", "miss", or NA while in doubt, for a `rate` among `n` independent observations.
judge <- function(rate, n, band, rule, last = FALSE) {
  too_high <- times_odds(band$too_high, rule$coarse)
  too_low <- times_odds(band$too_low, 1 / rule$coarse)
  leeway <- ifelse(band$scarce & n <= 200, rule$lenient, 1)
  from <- function(edge) standard_errors(rate, n, edge)
  guilty <- from(band$high) > rule$guilty | from(band$low) < -rule$guilty
  clear <- (too_high == 1 | from(times_odds(too_high, leeway)) < -rule$clear) &
    (too_low == 0 | from(times_odds(too_low, 1 / leeway)) > rule$clear)
  nearer <- rule$coarse > 1 |
    rate <= (band$high + too_high) / 2 & rate >= (band$low + too_low) / 2
  ended <- last | n >= rule$enough
  ifelse(guilty, "miss", ifelse(clear | ended & nearer, "pass", ifelse(ended, "miss", NA)))
}

# Trials are independent, and their rows are not. This is the number of independent observations
# that would give the same variance. Until events show otherwise, two rows count as one.
effective_size <- function(counts, sizes) {
  rate <- sum(counts) / sum(sizes)
  inflation <- (sum((counts - rate * sizes)^2) + 2 * min(2, max(sizes))) /
    (sum(sizes) * rate * (1 - rate) + 2)
  sum(sizes) / max(1, inflation)
}

# The exact chance of a miss at a true `rate`, with one observation a trial.
chance_of_miss <- function(rate, band, rule) {
  open <- 1
  missed <- 0
  for (n in rule$looks) {
    added <- n + 1 - length(open)
    open <- pmax(0, stats::convolve(open, rev(dbinom(0:added, added, rate)), type = "open"))
    verdict <- judge(0:n / n, n, band, rule, n == max(rule$looks))
    missed <- missed + sum(open[verdict %in% "miss"])
    open[!is.na(verdict)] <- 0
  }
  missed
}

# The same by simulation, with ten rows a trial whose rejections are correlated by 0.2.
simulated_miss <- function(rate, band, rule, runs = 200) {
  mean(replicate(runs, {
    counts <- NULL
    for (n in rule$looks) {
      added <- n - length(counts)
      counts <- c(counts, rbinom(added, 10, rbeta(added, 4 * rate, 4 * (1 - rate))))
      size <- effective_size(counts, rep(10, n))
      verdict <- judge(mean(counts) / 10, size, band, rule, n == max(rule$looks))
      if (!is.na(verdict)) break
    }
    verdict == "miss"
  }))
}

rule_errors <- function(quick) {
  rule <- stopping_rule(quick)
  hidden <- times_odds(c(0.08, 0.1), rule$coarse)
  cases <- data.frame(
    check = rep(c("level", "family", "coverage", "interaction"), c(2, 3, 4, 4)),
    rate = c(0.05, hidden[1], 0.05, hidden, 0.05, 0.06, 0.07, hidden[1], 0.05, 0.06, hidden)
  )
  each <- function(chance, rule) {
    bands <- lapply(cases$check, function(check) as.list(promises[check, ]))
    withr::with_seed(1, mapply(chance, cases$rate, bands, list(rule)))
  }
  cbind(
    cases,
    independent = each(chance_of_miss, rule), dependent = each(simulated_miss, rule),
    hard = each(chance_of_miss, stopping_rule(quick, hard = TRUE))
  )
}
