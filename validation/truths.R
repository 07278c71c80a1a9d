# What treatment does in each subgroup, and the true values that follow for each row.

# Each changes a setting's `effect`, and says in `null` what holds of the tests' null in each level
# of `g`: "sharp", "harm", "average", "margin", or "large" where it is plainly false.
truths <- list(
  none = function(setting) setting$effect,
  # Its outcomes come from `common_effects`, and only the search's test of heterogeneity is checked.
  common = function(setting) setting$effect,
  others = function(setting) {
    effect <- setting$effect
    effect$shift[1] <- 1.2 * setting$sign
    if (setting$kind$uneven) effect$spread[1] <- setting$kind$spread
    effect$null[1] <- "large"
    effect
  },
  # The subgroups differ in prognosis, and share the mildest of their harms on the measure's scale.
  harm = function(setting) {
    none <- true_value(setting, 1)
    setting$effect$shift[] <- -0.3 * setting$sign
    values <- vapply(seq_along(setting$kind$levels), true_value, 0, setting = setting)
    shift_to(setting, values[which.min(abs(values - none))], setting$model$value, "harm")
  },
  some_harmed = function(setting) {
    effect <- setting$effect
    effect$shift[1] <- -setting$sign
    effect$null[1] <- "harm"
    effect
  },
  average = function(setting) {
    tested <- setting$model$tested[[setting$cell$scores]]
    setting$added <- 0 # The test takes this off first.
    none <- true_value(setting, 1, tested)
    setting$effect$base[] <- 0
    setting$effect$spread[] <- setting$kind$spread
    shift_to(setting, none, tested, "average")
  },
  # The difference is the margin on average. Outcomes keep their own scale: counts stay whole.
  margin = function(setting) shift_to(setting, setting$margin, setting$model$value, "margin")
)

true_value <- function(setting, level, measure = setting$model$value) {
  units <- setting$population
  measure(
    respond(setting, units, level, 1), respond(setting, units, level, 0),
    if (setting$cell$strata == "yes") units$site, setting$share
  )
}

# Finds the shift in each level that gives `measure` the value `target`.
shift_to <- function(setting, target, measure, null) {
  effect <- setting$effect
  for (level in which(!duplicated(effect$base))) {
    gap <- function(shift) {
      setting$effect$shift[level] <- shift
      true_value(setting, level, measure) - target
    }
    root <- uniroot(gap, c(-0.4, 0.4), extendInt = "yes", tol = 1e-4)$root
    effect$shift[effect$base == effect$base[level]] <- root
  }
  effect$null[] <- null
  effect
}

# A row for each level of `g`, and a last one for any row that mixes them as the whole trial does.
true_rows <- function(setting) {
  units <- setting$population
  shares <- setting$kind$levels
  levels <- c(as.list(seq_along(shares)), list(findInterval(units$place, cumsum(shares)) + 1))
  null <- setting$effect$null
  rows <- lapply(levels, function(level) {
    y <- lapply(1:0, function(z) respond(setting, units, level, z))
    gain <- first_column(y[[1]]) - first_column(y[[2]])
    data.frame(
      value = true_value(setting, level), constant = diff(range(gain)) < 1e-6,
      events = min(vapply(y, setting$model$events, 0) * c(setting$share, 1 - setting$share))
    )
  })
  rows <- do.call(rbind, rows)
  rows$null <- c(null, if (all(null == null[1])) null[1] else "mixed")
  rows
}
