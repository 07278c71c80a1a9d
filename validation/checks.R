# What is checked, the promise that each check follows from, and the warnings that narrow it.

# Every check is a rate. It must lie from `low` to `high`; `too_low` and `too_high` must not hide.
# A `scarce` one has a single observation in a trial, where the others have one in each row.
promise <- function(says, where, high, too_high = 0.08, low = 0, too_low = 0, scarce = FALSE) {
  data.frame(says, where, low, high, too_low, too_high, scarce)
}

promises <- rbind(
  level = promise("P-values hold in finite samples.", "?rt_subgroup", 0.05),
  family = promise("Adjustments control the family-wise error.", "your-trial", 0.05, scarce = TRUE),
  discovery = promise("BH controls the false discovery rate.", "your-trial", 0.05, scarce = TRUE),
  direction = promise("A rejection is evidence in the tested direction.", "?rt_subgroup", 0.05),
  average = promise("A studentized test holds for a zero average effect.", "?rt_subgroup", 0.07),
  average_family = promise("So do its adjusted p-values.", "?rt_subgroup", 0.07, scarce = TRUE),
  margin = promise("A test of a margin holds for the mean, or warns.", "your-trial", 0.07),
  dropout = promise("A test that dropout alone misleads gives a warning.", "your-trial", 0.07),
  coverage = promise("Intervals have their level.", "?rt_subgroup", 0.07, 0.08, 0.03, 0.02),
  coverage_wide = promise(
    "They may err wide with few events or patients, or where they ignore a design's balance.",
    "?rt_subgroup, ?design_replayed", 0.07
  ),
  tail = promise(
    "Neither end of an interval misses too often, or it warns.", "methods", 0.04, 0.05
  ),
  coverage_exact = promise(
    "A randomization interval is exact for a constant effect.", "?rt_subgroup", 0.05
  ),
  coverage_shift = promise(
    "Studentized, it covers the average effect, or warns.", "?rt_subgroup", 0.07
  ),
  inversion = promise("It holds no rejected null, or warns.", "?rt_subgroup", 0, 0.01),
  bias = promise(
    "Estimates are of the average effect: about half lie above it.", "?subgroup_report",
    0.6, 0.65, 0.4, 0.35
  ),
  interaction = promise(
    "The test of interaction has its level.", "?interactions", 0.07,
    low = 0.03, too_low = 0.02, scarce = TRUE
  ),
  interaction_sparse = promise(
    "It may err low on few events.", "?interactions", 0.07, scarce = TRUE
  ),
  trend = promise(
    "So has the test of trend.", "?interactions", 0.07, low = 0.03, too_low = 0.02, scarce = TRUE
  ),
  trend_sparse = promise("It may err low on few events.", "?interactions", 0.07, scarce = TRUE),
  interaction_family = promise(
    "Adjusted, the tests of interaction hold as a family.", "?interactions", 0.07, scarce = TRUE
  ),
  shrunk = promise(
    "Shrunken intervals cover on average, but for a row that truly differs.", "?subgroup_report",
    0.12, 0.16
  ),
  coverage_found = promise(
    "A found subgroup's interval covers its tested patients' effect.", "?find_subgroup", 0.07,
    scarce = TRUE
  ),
  bound = promise("A rule's bound lies below its effect.", "?find_subgroup", 0.05, scarce = TRUE),
  band = promise("A curve's band holds all of it.", "?effect_curve", 0.07, scarce = TRUE),
  curve_trend = promise("A curve's trend has its level.", "?effect_curve", 0.07, scarce = TRUE),
  heterogeneity = promise(
    "A test of heterogeneity holds its level.", "?find_subgroup, ?effect_curve", 0.07, scarce = TRUE
  ),
  heterogeneity_common = promise(
    "It has its level where the effect is common and prognosis varies.", "?find_subgroup", 0.07,
    low = 0.03, too_low = 0.02, scarce = TRUE
  ),
  shortcut = promise(
    "Automatic draws give the stars of very many draws.", "?rt_subgroup", 0.01, 0.08, scarce = TRUE
  ),
  power = promise("A large effect is found, so the other checks are not idle.", "", 1, 1, 0.2, 0.1)
)

test_checks <- c("level", "family", "discovery", "direction", "average", "average_family")
average_checks <- c("average", "average_family")
family_checks <- c("family", "discovery", "average_family")
estimate_checks <- c("coverage", "coverage_wide", "tail", "bias", "shrunk")
inverted_checks <- c("coverage_exact", "coverage_shift", "inversion")
interaction_checks <- c(
  "interaction", "interaction_sparse", "trend", "trend_sparse", "interaction_family"
)

# A condition of this class excuses these checks, in the trials that raised it.
excuses <- list(
  adasplit_losses = "dropout",
  adasplit_censoring = "dropout",
  adasplit_spreads = "margin",
  adasplit_skewed = c("margin", "coverage_shift", average_checks),
  adasplit_lopsided = average_checks,
  adasplit_long_tail = average_checks,
  adasplit_few = c("coverage", "coverage_wide"),
  adasplit_gap = "inversion",
  adasplit_small_arms = c(
    average_checks, "margin", "coverage", "coverage_wide", "coverage_shift", "tail"
  )
)

# For each of the truth's rows, the check of its p-value and that of its interval, or NA for none.
row_checks <- function(setting, rows) {
  cell <- setting$cell
  # Ranks of residuals are about no average that a user could name.
  averaged <- cell$studentize == "yes" &&
    (cell$scores == "raw" || cell$mu == "none" || outcome_in(cell$endpoint) != "numeric")
  of_means <- averaged && cell$scores == "raw"
  obvious <- setting$kind$form != "rare" && !setting$kind$uneven
  test <- c(
    sharp = "level", harm = "direction", large = if (obvious) "power",
    average = if (averaged) "average",
    margin = if (of_means) "average" else "margin"
  )[rows$null]
  test[rows$null == "margin" & rows$constant] <- "level"
  if (cell$imputed == "yes") test[test %in% "level"] <- "average"
  uneven <- diff(setting$kind$dropout) != 0 || setting$kind$informative || cell$model == "dropout"
  test[test %in% test_checks & uneven] <- "dropout"
  interval <- if (cell$interval == "large_sample") {
    "coverage"
  } else {
    ifelse(rows$constant, "coverage_exact", if (cell$studentize == "yes") "coverage_shift" else NA)
  }
  data.frame(test = unname(test), interval)
}

# The truth about each row that a fit may have, with its `events` expected in the poorer arm.
expected_rows <- function(setting) {
  rows <- true_rows(setting)
  rows <- cbind(rows, row_checks(setting, rows))
  count <- length(setting$kind$levels)
  shares <- c(unlist(term_shares(setting$kind)), All = 1)
  rows <- rows[pmin(seq_along(shares), count + 1), ]
  rows$label <- names(shares)
  rows$term <- sub("[0-9]+$", "", rows$label)
  rows$events <- rows$events * shares * setting$kind$n
  rows$unbalanced <- setting$layout$replayed && setting$cell$mu == "none"
  usable <- usable_part(setting, shares, rows$term)
  smaller_arm <- shares * setting$kind$n * min(setting$share, 1 - setting$share)
  few <- usable * pmin(rows$events, smaller_arm) < 10 | smaller_arm <= 10
  rows$interval[rows$interval %in% "coverage" & (few | rows$unbalanced)] <- "coverage_wide"
  shared <- rows$term != "g" | !"large" %in% rows$null
  rates <- grepl("^(count|recurrent|numeric:rate_ratio)", setting$cell$endpoint)
  enough <- if (rates) 10 else 5
  sparse <- ave(rows$events, rows$term, FUN = min) < enough | rows$unbalanced |
    ave(sets_in(setting, shares, rows$term), rows$term, FUN = min) <= 10
  # Its imputation has one effect for all sites, which pulls them together.
  sparse <- sparse | setting$cell$data == "many_sites"
  # Where most of the trial has the large effect, every level differs from the overall one.
  rows$odd <- !shared & (rows$null == "large" | shares[1] > 0.5)
  rows$interaction <- ifelse(shared, ifelse(sparse, "interaction_sparse", "interaction"), NA)
  as.list(as_the_model_sees(rows, setting$cell))
}

set_size <- function(setting) if (setting$layout$matched) round(1 / setting$kind$share) else 1

# Terms other than `g` break up most matched sets, and a level can use only those with both arms.
usable_part <- function(setting, shares, terms) {
  ifelse(setting$layout$matched & terms != "g", 1 - (1 - shares)^(set_size(setting) - 1), 1)
}

# The matched sets or clusters that a level can use.
sets_in <- function(setting, shares, terms) {
  size <- set_size(setting) * if (setting$layout$clustered) mean(setting$kind$sizes) else 1
  shares * usable_part(setting, shares, terms) * if (size == 1) Inf else setting$kind$n / size
}

# One fit's observations, each named by its check: 1 for what the check counts, and 0 otherwise.
observe <- function(fit, setting, expected) {
  label <- if (is.null(fit$level)) sub(".*\\b(\\w+)$", "\\1", fit$subgroup) else fit$level
  place <- match(label, expected$label)
  stopifnot(!anyNA(place))
  truth <- lapply(expected, `[`, place)
  # No estimate can be right where the sick are lost from one arm.
  estimable <- !setting$kind$informative
  seen <- c(
    observe_tests(fit, setting, truth), if (estimable) observe_estimates(fit, setting, truth),
    if (estimable && setting$cell$call == "report") observe_interactions(fit, setting, truth)
  )
  seen[!is.na(seen) & !is.na(names(seen))]
}

observe_interactions <- function(fit, setting, truth) {
  first <- !duplicated(paste(fit$arm, fit$term)) & truth$term != "All"
  checks <- truth$interaction[first]
  seen <- stats::setNames(fit$p.interaction[first] <= 0.05, checks)
  if (setting$cell$trend == "no") {
    return(seen)
  }
  tests <- interactions(fit)
  c(
    seen, stats::setNames(tests$p.trend <= 0.05, sub("interaction", "trend", checks)),
    interaction_family = if (length(checks) > 1) {
      any(tests$adj.p.value[!is.na(checks)] <= 0.05, na.rm = TRUE)
    }
  )
}

observe_tests <- function(fit, setting, truth) {
  starred <- fit$p.value <= 0.05 + 1e-12
  if (setting$cell$alternative == "two.sided") {
    # A two-sided star under harm is wrong only beside an estimate of benefit.
    benefit <- (fit$estimate - setting$no_effect) * (truth$value - setting$no_effect) < 0
    starred <- starred & (truth$null != "harm" | benefit)
  }
  seen <- stats::setNames(starred, truth$test)
  wrong <- function(check) {
    rows <- truth$test %in% check & !is.na(fit$rejected)
    if (any(rows)) sum(fit$rejected[rows]) else NA
  }
  c(seen, switch(setting$cell$adjustment,
    none = NULL,
    BH = c(discovery = wrong("level") / max(1, sum(fit$rejected, na.rm = TRUE))),
    c(family = wrong("level") > 0, average_family = wrong("average") > 0)
  ))
}

observe_estimates <- function(fit, setting, truth) {
  outside <- function(value) fit$conf.low > value + 1e-8 | fit$conf.high < value - 1e-8
  named <- function(values, check) stats::setNames(values, rep_len(check, length(values)))
  sides <- if (setting$cell$alternative == "two.sided") 1 else 2
  inside <- fit$conf.low < setting$margin - 1e-8 & fit$conf.high > setting$margin + 1e-8
  c(
    named(outside(truth$value), truth$interval),
    # The long tail is above, so a small arm that lacks it moves the interval down.
    if (setting$kind$tails) named(fit$conf.high < truth$value, "tail"),
    named(fit$shrunk.low > truth$value | fit$shrunk.high < truth$value, "shrunk")[!truth$odd],
    # An estimate from a handful of events is too coarse to have a meaningful median.
    named((sign(round(fit$estimate - truth$value, 8)) + 1) / 2, "bias")[truth$events >= 5],
    if (setting$cell$interval == "randomization") {
      named(inside & sides * fit$p.value <= 0.05 + 1e-12, "inversion")
    }
  )
}
