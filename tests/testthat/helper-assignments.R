# Designs written out in plain R. A law has a column of `z` for each assignment, and its `chance`.

all_sequences <- function(n) unname(t(as.matrix(expand.grid(rep(list(0:1), n)))))

law_of <- function(n, chance_of) {
  z <- all_sequences(n)
  chance <- apply(z, 2, chance_of)
  list(z = z[, chance > 0], chance = chance[chance > 0] / sum(chance))
}

shuffle_law <- function(z, stratum = rep(1, length(z))) {
  counts <- rowsum(z, stratum)
  law_of(length(z), function(other) all(rowsum(other, stratum) == counts))
}

coin_law <- function(prob) law_of(length(prob), function(z) prod(ifelse(z == 1, prob, 1 - prob)))

# The chance that the next arrival is treated, after the treatments `z`. `factors` is a matrix.
minimization_step <- function(z, factors, prob, weights = 1, power = 1) {
  alike <- t(factors[seq_along(z), , drop = FALSE]) == factors[length(z) + 1, ]
  lead <- alike %*% (2 * z - 1)
  gap <- sum(weights * abs(lead + 1)^power) - sum(weights * abs(lead - 1)^power)
  c(prob, 0.5, 1 - prob)[sign(round(gap, 9)) + 2]
}

minimization_law <- function(factors, ...) {
  law <- list(z = matrix(0, 0, 1), chance = 1)
  for (arrival in seq_len(nrow(factors))) {
    step <- function(i) minimization_step(law$z[, i], factors, ...)
    treat <- vapply(seq_along(law$chance), step, 0)
    law <- list(
      z = cbind(rbind(law$z, 0), rbind(law$z, 1)), chance = law$chance * c(1 - treat, treat)
    )
  }
  list(z = law$z[, law$chance > 0], chance = law$chance[law$chance > 0])
}

blocks_law <- function(stratum, sizes, share = 0.5) {
  chance_of <- function(z) {
    if (length(z) == 0) {
      return(1)
    }
    mean(vapply(sizes, function(size) {
      block <- utils::head(z, size)
      ways <- choose(size - length(block), round(size * share) - sum(block))
      if (ways == 0) 0 else ways / choose(size, round(size * share)) * chance_of(z[-seq_len(size)])
    }, 0))
  }
  law_of(length(stratum), function(z) prod(vapply(split(z, stratum), chance_of, 0)))
}

# `statistic` takes a matrix with a column for each assignment.
tail_under <- function(law, statistic, z) {
  sum(law$chance[statistic(law$z) >= statistic(matrix(z)) - 1e-9])
}

# The outcome less its mean among the members, and 0 for those who take no part.
centred_among <- function(y, member = TRUE) {
  member <- member & !is.na(y)
  ifelse(member, y - mean(y[member]), 0)
}

# Synthetic patients in order of arrival, assigned under a design. Some lack an outcome or subgroup.
arriving_trial <- function(design, n = 60, effect = 0, sites = 3) {
  trial <- data.frame(
    entry = seq_len(n), site = sample(letters[1:sites], n, TRUE), stage = sample(2, n, TRUE),
    group = replace(rep_len(c("A", "B"), n), 5, NA), x = rnorm(n)
  )
  trial$z <- allocate(design, trial)
  trial$tau <- effect * (trial$group %in% "B")
  trial$y <- 3 * trial$entry / n + 3 * (trial$site == "a") + 2 * trial$stage + trial$x / 2 +
    trial$z * trial$tau + rnorm(n)
  trial$y[c(2, 7, 8)] <- NA
  trial
}

replayed_designs <- function() {
  alternating <- function(data) {
    place <- rank(data$entry)
    first <- matrix(stats::rbinom(nrow(data) * 100, 1, 0.5), ncol = 200)
    abs(first[ceiling(place / 2), ] - place %% 2)
  }
  list(
    minimization = design_minimization(~ site + stage, ~entry),
    blocks = design_blocks(c(3, 6), ~entry, ~site, ratio = c(2, 1)),
    custom = design_custom(alternating)
  )
}

seeded_test <- function(...) quietly(rt_subgroup(..., seed = 1, threads = 1))
