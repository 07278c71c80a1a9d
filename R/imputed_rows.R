# Pools the runs of several imputations into one.

# `done` is the imputation with the most rows, whose subgroups the report takes.
pool_runs <- function(each, done) {
  run <- done$run
  settings <- done$settings
  at <- lapply(each, match_rows, done)
  across <- function(name) do.call(cbind, Map(function(one, at) one$run$rows[[name]][at], each, at))
  for (name in grep("[.](treated|control)$", names(each[[1]]$run$rows), value = TRUE)) {
    run$rows[[name]] <- average_figure(name, across)
  }
  # The counts are rounded, so their percentages come from these.
  for (side in by_arm("events")) {
    share <- rowMeans(across(side) / across(sub("events", "n", side)))
    run$rows[[sub("events", "share", side)]] <- share
  }
  rows <- pool_estimates(across, run$scale, !is.null(settings$model))
  effects <- lapply(each, independent_levels)
  tests <- lapply(seq_along(run$interactions$p.value), function(number) {
    own <- which(term_numbers(done) == number)
    cells <- done$comparisons[[run$rows$comparison[own[1]]]]$terms[[run$rows$term[own[1]]]]$cells
    used <- own[is.na(rows$reason[own])]
    levels <- Map(function(effects, at) levels_at(effects[[number]], at[used]), effects, at)
    pool_interaction(levels, if (is.ordered(cells[[1]])) match(used, own), rows$std.error[used])
  })
  rows$compared <- ifelse(run$rows$term > 0, is.na(rows$reason), NA)
  run$rows <- utils::modifyList(run$rows, rubin_tests(rows, run, settings))
  if (!is.null(run$rows$risk.difference)) run$rows[absolute_columns] <- pool_risks(across, settings)
  run$rows[c("risk.difference.se", "risk.difference.df")] <- NULL
  run$tests <- NULL
  run$remarks <- common_remarks(each, at)
  found <- list(rows = list2DF(rows), interactions = stack_rows(tests))
  run <- with_estimates(run, found, done$comparisons, settings)
  if (run$scale$link == "logit") {
    run$rows$std.error <- run$rows$std.error * run$rows$estimate * (1 - run$rows$estimate)
  }
  run
}

term_numbers <- function(done) interaction_numbers(c(done$run["rows"], done["comparisons"]))

row_keys <- function(done) {
  labels <- lapply(done$comparisons, function(trial) c("", subgroup_labels(trial)))
  paste(done$run$rows$comparison, done$run$rows$term, unlist(labels))
}

match_rows <- function(one, done) {
  if (!all(row_keys(one) %in% row_keys(done))) {
    abort(
      "The subgroups are not the same in every imputation.",
      "Cut a number at fixed values, and merge any level that only some imputations have."
    )
  }
  match(row_keys(done), row_keys(one))
}

average_figure <- function(name, across) {
  values <- across(name)
  figure <- sub("[.][a-z]+$", "", name)
  if (figure %in% c("n", "events", "imputed", "seen") && !all(is.na(values))) {
    round(rowSums(values, na.rm = TRUE) / ncol(values))
  } else if (figure == "lsmean.se") {
    pool_by_rubin(across(sub(".se", "", name, fixed = TRUE)), values, values * Inf)$std.error
  } else if (!figure %in% c("median.low", "median.high")) {
    rowMeans(values)
  }
}

# Values and errors on the scale of the link. A ratio's error is there already.
on_link <- function(estimates, errors, scale) {
  switch(scale$link,
    log = list(log(estimates), errors),
    logit = list(stats::qlogis(estimates), errors / (estimates * (1 - estimates))),
    list(estimates, errors)
  )
}

# An arm with few events adds too little to a difference's usual error, and one with none nothing.
# Such a row takes the error that the longer side of its own interval implies.
cautious_errors <- function(run, level) {
  rows <- run$rows
  sparse <- run$remarks$row[run$remarks$remark == "sparse" & run$scale$link == "identity"]
  reach <- pmax(rows$conf.high - rows$estimate, rows$estimate - rows$conf.low)
  replace(rows$std.error, sparse, reach[sparse] / stats::qnorm((1 + level) / 2))
}

# The same befalls a model's risk ratio where nearly all of an arm have the event. As in the
# engine's own, such an arm gets the variance that it would have with one more patient of each kind.
cautious_risk_ratios <- function(rows) {
  added <- Map(function(events, n) {
    more <- (n - events + 1) / (events + 1) / n - (n - events) / events / n
    ifelse(n - events < 5 & more > 0, more, 0)
  }, rows[by_arm("events")], rows[by_arm("n")])
  sqrt(rows$std.error^2 + added[[1]] + added[[2]])
}

pool_estimates <- function(across, scale, modelled) {
  linked <- on_link(across("estimate"), across("std.error"), scale)
  lacking <- !is.finite(linked[[1]] + linked[[2]]) | linked[[2]] <= 0 | is.na(across("df"))
  rows <- pool_by_rubin(replace(linked[[1]], lacking, NA), linked[[2]], across("df"))
  causes <- "there are too few patients or events"
  if (modelled) causes <- apply(across("reason"), 1, function(own) c(own[!is.na(own)], causes)[1])
  reasons <- sprintf("in %d of %d imputations %s", rowSums(lacking), ncol(lacking), causes)
  rows$reason <- replace(reasons, rowSums(lacking) == 0, NA)
  rows
}

pool_risks <- function(across, settings) {
  errors <- across("risk.difference.se")
  values <- replace(across("risk.difference"), !(errors > 0) %in% TRUE, NA)
  pooled <- pool_by_rubin(values, errors, across("risk.difference.df"))
  shown_estimates(pooled, list(link = "identity"), settings$conf_level)
}

# By term: its `rows`, and their effects' `value`, covariance `spread` and `df`. The levels are
# independent unless clusters or matched sets span them.
independent_levels <- function(done) {
  run <- done$run
  linked <- on_link(run$rows$estimate, run$rows$std.error, run$scale)
  lapply(seq_along(run$interactions$p.value), function(number) {
    rows <- which(term_numbers(done) == number)
    spread <- diag(linked[[2]][rows]^2, length(rows))
    trial <- done$comparisons[[run$rows$comparison[rows[1]]]]
    code <- trial$terms[[run$rows$term[rows[1]]]]$code
    if (!is.null(done$settings$model)) {
      spread <- run$spreads[[number]]
    } else if (shares_units(trial, code, done$settings)) {
      # The engine gives their covariance only through the error of two levels' contrast.
      known <- length(rows) == 2 && run$scale$link != "logit"
      gap <- if (known) run$interactions$std.error[number] else NA
      spread[row(spread) != col(spread)] <- (sum(diag(spread)) - gap^2) / 2
    }
    list(rows = rows, value = linked[[1]][rows], spread = spread, df = run$rows$df[rows])
  })
}

# A measure that has a model uses the patients of a matched set even where a level divides it.
shares_units <- function(trial, code, settings) {
  groups <- trial$cluster
  units <- if (is.null(groups)) length(code) else max(groups)
  if (measure_of(settings)$modelled && units <= 8 * length(unique(trial$stratum))) {
    groups <- trial$stratum
  }
  !is.null(groups) && varies_within(code[code > 0], groups[code > 0])
}

levels_at <- function(effects, rows) {
  at <- match(rows, effects$rows)
  spread <- effects$spread[at, at, drop = FALSE]
  list(value = effects$value[at], spread = spread, df = effects$df[at])
}

# `steps` are the levels' places in their order, if they have one.
pool_interaction <- function(levels, steps, errors) {
  test <- no_interaction
  count <- length(errors)
  if (count < 2 || anyNA(levels, recursive = TRUE)) {
    return(test)
  }
  values <- vapply(levels, `[[`, numeric(count), "value")
  spreads <- function(weights) lapply(levels, function(one) weights %*% one$spread %*% t(weights))
  pool <- function(weights) {
    freedoms <- vapply(levels, function(one) {
      satterthwaite(c(weights)^2 * diag(one$spread), one$df)
    }, 0)
    pool_by_rubin(weights %*% values, t(sqrt(unlist(spreads(weights)))), t(freedoms))
  }
  gaps <- cbind(-1, diag(count - 1))
  allow <- function(one) welch_allowance(diag(one$spread), one$df)
  welch <- rowMeans(vapply(levels, allow, numeric(2)))
  widened <- lapply(spreads(gaps), `*`, welch[[1]])
  test[c("statistic", "p.value")] <- pooled_wald(gaps %*% values, widened, welch[[2]])
  if (count == 2) {
    test[c("value", "std.error", "df")] <- pool(gaps)[1:3]
  } else if (!is.null(steps)) {
    trend <- pool(t(trend_weights(steps, errors)))
    test$p.trend <- 2 * stats::pt(-abs(trend$value / trend$std.error), trend$df)
  }
  test
}

rubin_tests <- function(rows, run, settings) {
  none <- if (run$scale$link == "identity") run$scale$none + settings$null else 0
  statistic <- run$scale$direction * (rows$value - none) / rows$std.error
  two_sided <- settings$alternative == "two.sided"
  less <- two_sided & (statistic < 0) %in% TRUE | settings$alternative == "less"
  p <- (1 + two_sided) * stats::pt(ifelse(less, statistic, -statistic), rows$df)
  # A row with no estimate still counts among the tests.
  adjust <- function(own) stats::p.adjust(own, settings$multiplicity, length(own) - 1)
  adjusted <- stats::ave(replace(p, run$rows$term == 0, NA), run$rows$comparison, FUN = adjust)
  blocks <- if (settings$multiplicity == "none") 1 else max(run$rows$comparison)
  list(
    p.value = p, adj.p.value = pmin(1, blocks * adjusted), statistic = statistic,
    direction = ifelse(less, "less", "greater")
  )
}

# The remarks on estimates and follow-up that half of the imputations or more share.
common_remarks <- function(each, at) {
  marks <- unlist(Map(function(one, at) {
    remarks <- remarks_on_estimates(one$run$remarks)
    sprintf("%d %s", match(remarks$row, at), as.character(remarks$remark))
  }, each, at))
  common <- names(which(table(as.character(marks)) >= length(each) / 2))
  list(row = as.double(sub(" .*", "", common)), remark = sub(".* ", "", as.character(common)))
}
