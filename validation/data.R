# The kinds of data, and the synthetic trials that are drawn from them.

# `levels` has the shares of the subgroups `g`, `share` is the treated one, and `sizes` are those of
# clusters. `spread` multiplies the latent values of the treated where the average effect is zero,
# and with `uneven` also where the effect is large. `dropout` has the rates of controls and treated.
# `spoil` changes the finished file. Only kinds that are `crossed` meet every pair of choices.
# Where losses are `informative`, the sicker treated leave sooner. `tails` checks an interval's
# ends. `prognosis` is that of a common effect.
data_kind <- function(form = "plain", n = 480, levels = rep(1 / 4, 4), share = 1 / 2, sizes = 2:4,
                      spread = 2, uneven = FALSE, dropout = c(0.15, 0.15), spoil = identity,
                      crossed = TRUE, informative = FALSE, tails = FALSE,
                      prognosis = function(x) 1.2 * x) {
  as.list(environment())
}

with_gaps <- function(trial) {
  is.na(trial$y) <- which(runif(nrow(trial)) < 0.1)
  trial$x[runif(nrow(trial)) < 0.3 * pnorm(trial$x)] <- NA
  trial$a[runif(max(trial$cluster))[trial$cluster] < 0.1] <- NA
  trial
}

with_sick_lost <- function(trial) {
  risk <- ifelse(trial$arm == "C", 0.05, plogis(-1.7 - 1.5 * trial$x))
  is.na(trial$y) <- which(runif(nrow(trial)) < risk)
  trial
}

data_kinds <- list(
  clean = data_kind(sizes = 3),
  tied = data_kind("tied"),
  skewed = data_kind("skewed", spread = 1.3),
  rare = data_kind("rare"),
  unequal = data_kind(share = 1 / 4, sizes = c(1, 2, 3, 6), spread = 3, uneven = TRUE),
  small = data_kind(n = 400, levels = c(0.85, 0.08, 0.04, 0.03)),
  censored = data_kind("timed", dropout = c(0.1, 0.8)),
  crossing = data_kind("timed", share = 1 / 3, spread = 3, uneven = TRUE),
  missing = data_kind(spoil = with_gaps),
  sorted = data_kind(spoil = function(trial) {
    trial$x <- sign(trial$x) # Coarse covariates leave rows that differ in their arm alone.
    trial$trend <- sign(trial$trend)
    trial[order(trial$arm, first_column(trial$y)), ]
  }),
  sites = data_kind(n = 200, levels = rep(0.1, 10), crossed = FALSE),
  many_sites = data_kind(n = 480, levels = rep(1 / 20, 20), share = 1 / 3, crossed = FALSE),
  tiny = data_kind(n = 40, crossed = FALSE),
  few_clusters = data_kind(n = 960, share = 1 / 6, sizes = 2:6, spread = 3, crossed = FALSE),
  halves = data_kind(n = 400, levels = c(0.5, 0.5), crossed = FALSE),
  bimodal = data_kind(n = 600, levels = c(0.5, 0.5), share = 2 / 3, spread = 4, crossed = FALSE),
  dozen = data_kind(n = 720, levels = rep(1 / 12, 12), crossed = FALSE),
  dozen_clusters = data_kind(n = 480, levels = c(0.5, 0.5), sizes = 5:15, crossed = FALSE),
  costs = data_kind("skewed", n = 600, levels = c(0.5, 0.5), crossed = FALSE, tails = TRUE),
  stays = data_kind(
    "gamma", n = 200, levels = c(0.5, 0.5), share = 1 / 4, crossed = FALSE, tails = TRUE
  ),
  narrowed = data_kind("gamma", n = 600, spread = 0.5, crossed = FALSE),
  lopsided = data_kind("rare", n = 900, share = 3 / 4, crossed = FALSE),
  responsive = data_kind("frequent", n = 360, share = 3 / 4, crossed = FALSE),
  # A score of 0 to 2, whose few highest patients do far worse.
  scored = data_kind(
    n = 300, crossed = FALSE, prognosis = function(x) 0.4 * (x > 0) + 1.7 * (x > 1.6),
    spoil = function(trial) replace(trial, "x", (trial$x > 0) + (trial$x > 1.6))
  ),
  large = data_kind(n = 9000, crossed = FALSE),
  curved = data_kind(n = 2000, crossed = FALSE, prognosis = function(x) x^2 - 1),
  lost = data_kind(spoil = with_sick_lost, crossed = FALSE, informative = TRUE),
  leaving = data_kind("timed", crossed = FALSE, informative = TRUE)
)

first_column <- function(y) as.double(unclass(y))[seq_len(NROW(y))]

# The shares in each term. `a` and `b` have no bearing on the outcome. Their levels are as small as
# those of `g`, since easy rows would dilute a miss in the hard ones.
term_shares <- function(kind) {
  list(g = kind$levels, a = c(1 - min(kind$levels), min(kind$levels)), b = kind$levels)
}

site_effect <- function(site) 0.2 * (site - 3)

# A latent value is its site's effect plus a normal with this standard deviation, in every design.
latent_sd <- 0.96

# Evenly spread points stand for the population, far more closely than random ones would.
population <- function(n = 4000) {
  spaced <- function(step) (seq_len(n) * step) %% 1
  site <- rep_len(1:5, n)
  list(
    site = site, latent = site_effect(site) + latent_sd * qnorm(ppoints(n)),
    stay = qexp(spaced((sqrt(5) - 1) / 2)), place = spaced(sqrt(2)), luck = spaced(sqrt(3))
  )
}

# Units lie in clusters, and clusters in matched sets; either may be of one. `g` keeps sets whole.
# `a` and `b` cut across sets.
draw_units <- function(kind, layout, n, set_size) {
  sizes <- if (layout$clustered) kind$sizes else 1
  sets <- round(n / mean(sizes) / set_size)
  pick <- sample.int(length(sizes), sets * set_size, TRUE)
  cluster <- rep(seq_along(pick), sizes[pick])
  set <- (cluster - 1) %/% set_size + 1
  n <- length(cluster)
  # Larger clusters do worse, yet over the units this is a standard normal.
  shared <- -qnorm((cumsum(sizes)[pick] - runif(length(pick)) * sizes[pick]) / sum(sizes))
  term <- function(name, by) {
    shares <- term_shares(kind)[[name]]
    if (layout$spanning) by <- seq_len(n)
    labels <- paste0(name, seq_along(shares))
    factor(sample(labels, max(by), TRUE, shares), labels)[by]
  }
  centre <- sample(50, sets, TRUE)[set]
  units <- list(
    cluster = cluster, set = set, centre = centre, site = (centre - 1) %% 5 + 1, x = rnorm(n),
    trend = rnorm(n), stay = rexp(n), luck = runif(n), g = term("g", set),
    a = term("a", cluster), b = term("b", cluster)
  )
  units$entry <- rank(units$trend, ties.method = "first")
  parts <- cbind(units$x, units$trend, shared[cluster], rnorm(sets)[set], rnorm(n))
  units$latent <- site_effect(units$site) +
    latent_sd * drop(parts %*% sqrt(c(0.3, 0.1, 0.15, 0.1, 0.35)))
  list2DF(units)
}

# The outcomes of `units`, in the subgroups `level`, under the treatments `z`.
respond <- function(setting, units, level, z) {
  effect <- setting$effect
  z <- rep_len(z, length(units$latent))
  latent <- effect$base[level] + units$latent * effect$spread[level]^z + z * effect$shift[level]
  hurry <- if (setting$kind$informative) exp(z * (1 - units$latent)) else 1
  y <- setting$form(latent, units$stay / setting$kind$dropout[z + 1] / hurry, units$luck)
  if (setting$model$additive) y + setting$added * z else y
}

# A second treated arm, B, responds as A does, and leaves A and C the shares of a trial of two.
draw_trial <- function(setting) {
  kind <- setting$kind
  layout <- setting$layout
  several <- setting$cell$arms != "two"
  set_size <- if (layout$matched) round(1 / kind$share) + several else 1
  trial <- draw_units(kind, layout, kind$n * (1 + several * kind$share), set_size)
  trial$chance <- kind$share * (0.4 + 0.2 * trial$site)
  trial$arm <- "B"
  rest <- if (several) layout$set_aside(trial, kind$share) == 0 else rep(TRUE, nrow(trial))
  design <- layout$make(setting, trial)
  z <- if (layout$engine == "complete") {
    allocate(design, trial[rest, ], kind$share)
  } else {
    allocate(design, trial)[rest]
  }
  trial$arm[rest] <- c("C", "A")[z + 1]
  trial$y <- if (setting$cell$truth == "common") {
    common_effects[[setting$cell$endpoint]](kind$prognosis(trial$x), trial$arm != "C")
  } else {
    respond(setting, trial, as.integer(trial$g), trial$arm != "C")
  }
  trial[c("latent", "stay", "luck")] <- NULL
  trial <- kind$spoil(trial)
  if (setting$cell$trend == "yes") trial[c("g", "b")] <- lapply(trial[c("g", "b")], as.ordered)
  if (setting$cell$mu == "vector") trial$fitted <- close_fit(setting$model$score(trial$y), trial)
  by_patient <- setting$model$by_patient && !is.null(layout$by_patient)
  list(
    data = setting$model$unpack(trial),
    design = if (by_patient) layout$by_patient else layout$align(design, trial)
  )
}

# Fitted on all outcomes, so that it carries whatever such a fit can leak.
close_fit <- function(score, trial) {
  score[is.na(score)] <- mean(score, na.rm = TRUE)
  ave(score, trial$centre) + ave(score, trial$g) - mean(score)
}
