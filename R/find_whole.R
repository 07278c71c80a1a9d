# The search with no split. Its row is the rule's, with a test, an estimate and a bound that allow
# for the search.

is_whole_search <- function(search) !is.null(search[["bound"]])

prepare_whole_search <- function(comparisons, settings) {
  job <- prepare_search(comparisons, settings)
  job$request$simultaneous <- TRUE
  # A restricted mean's default horizon would differ between the rule and the rest.
  if (is.null(c(settings$measure, settings$horizon))) {
    offered <- measures_for(comparisons[[1]]$kind)
    job$request$measure <- if ("hazard_ratio" %in% offered) "hazard_ratio"
  }
  job
}

# A model gives the `run$rule` of those `also_estimated`, which here are the other patients.
conclude_whole_search <- function(job, run) {
  trial <- with_rule(job, run)
  inside <- trial$terms[[1]]$code == 1
  trial$also_estimated <- !inside
  trial$search$in_rule <- NULL
  trial$search$rest <- count_by_arm(trial$z[!inside])
  trial$search$follows <- followed_candidates(job$candidates, run$candidates)
  list(trial)
}

finish_whole_search <- function(done) {
  run <- done$run
  choice <- run$choice
  settings <- done$settings
  rest <- run$rest
  if (!is.null(settings$model)) rest[names(run$rule)] <- run$rule
  link <- function(row) on_link(row$estimate, row$std.error, run$scale)
  none <- on_link(run$scale$none, 0, run$scale)[[1]]
  way <- estimate_direction(settings$alternative, settings)
  shown <- function(gain) from_link(run$scale)(none + way * gain)
  gain <- way * (link(run$rows)[[1]] - none)
  error <- link(run$rows)[[2]]
  least <- least_gain(gain, error, choice)
  search <- done$comparisons[[1]]$search
  search[c("bound", "in_rule")] <- list(shown(least), run$rows[effect_columns])
  if (!is.null(run$rest)) {
    other <- way * (link(rest)[[1]] - none)
    apart <- stats::pnorm((gain - other) / sqrt(error^2 + link(rest)[[2]]^2), lower.tail = FALSE)
    search$others <- c(rest[by_arm("events")], list(
      plain = rest$estimate, estimate = shown(other - rest$excess * link(rest)[[2]]),
      p.difference = max(apart, search$heterogeneity)
    ))
  }
  limits <- shown(if (way > 0) c(least, Inf) else c(Inf, least))
  run$rows[c(effect_columns, "statistic", "p.value", "adj.p.value")] <- list(
    shown(max(least, gain - choice$excess * error)), limits[1], limits[2],
    choice$statistic, choice$p.value, choice$p.value
  )
  tested <- c("p.value", "statistic", "exact", "draws")
  run$tests[tested] <- choice[tested]
  run$remarks <- remarks_on_estimates(run$remarks, "censored_search", "without_model")
  done$comparisons[[1]]$search <- search
  done$settings[c("draws", "studentize")] <- list(as.integer(choice$draws), TRUE)
  done$settings$most_draws <- NULL
  replace(done, "run", list(run))
}

# The more cautious of the estimate's own limit and the test's. It is never on the other side of no
# effect from the test.
least_gain <- function(gain, error, choice) {
  own <- gain - choice$critical * error
  by_test <- gain * (1 - choice$critical / max(1, choice$statistic))
  if (choice$statistic > choice$critical && isTRUE(gain > 0)) {
    min(max(0, own), by_test)
  } else if (isTRUE(own > 0)) {
    min(0, by_test)
  } else {
    own
  }
}

# By candidate, the number of the likely modifier that it stands in for, or NA.
followed_candidates <- function(candidates, chances) {
  likely <- which(chances$probability > 0.5)
  as_columns <- function(one) {
    if (!one$nominal) {
      ranks <- rank(one$values, "keep")
      return(replace(ranks, is.na(ranks), mean(ranks, na.rm = TRUE)))
    }
    outer(one$values, unique(one$values), function(values, level) (values == level) %in% TRUE) + 0
  }
  vapply(seq_along(candidates), function(at) {
    if (length(likely) == 0 || !isTRUE(chances$probability[at] < 0.1 && chances$alone[at] > 0.9)) {
      return(NA_integer_)
    }
    ties <- vapply(candidates[likely], function(other) {
      stats::cancor(as_columns(candidates[[at]]), as_columns(other))$cor[1]
    }, 0)
    if (max(ties) > 0.1) likely[which.max(ties)] else NA_integer_
  }, 0L)
}
