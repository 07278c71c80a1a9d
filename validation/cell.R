# Runs the trials of one cell until each of its checks is settled.

# From the name alone, so that a cell is the same in any run, order or process.
cell_seed <- function(name, seed) {
  Reduce(function(hash, code) (31 * hash + code) %% .Machine$integer.max, utf8ToInt(name), seed)
}

with_truth <- function(setting) {
  setting$population <- population()
  setting$no_effect <- true_value(setting, 1)
  setting$effect <- truths[[setting$cell$truth]](setting)
  setting
}

# For each check, one trial's count and its number of observations, whether it is excused, and
# whether each warning that could excuse it was raised.
tally_trial <- function(setting, expected) {
  answer <- fit_trial(setting)
  checks <- row.names(promises)
  look <- switch(setting$cell$call,
    search = observe_search, shortcut = observe_shortcut, simultaneous = observe_whole_search,
    curve = observe_curve, observe
  )
  seen <- if (is.null(answer$fit)) numeric() else look(answer$fit, setting, expected)
  raised <- vapply(names(excuses), function(class) {
    ifelse(checks %in% excuses[[class]], class %in% answer$raised, NA)
  }, logical(length(checks)))
  cbind(
    count = vapply(checks, function(check) sum(seen[names(seen) == check]), 0),
    size = tabulate(match(names(seen), checks), length(checks)),
    excused = rowSums(raised, na.rm = TRUE) > 0, raised
  )
}

# A check is first judged on every trial, warned or not. One that then misses is excused if the
# errors that came with no warning are within its band.
settle_check <- function(check, tallies, rule) {
  band <- lapply(promises, `[`, match(check, row.names(promises)))
  size <- tallies["size", ]
  verdict_on <- function(count, band) {
    last <- length(count) == max(rule$looks)
    judge(sum(count) / sum(size), effective_size(count, size), band, rule, last)
  }
  count <- tallies["count", ]
  silent <- count * !tallies["excused", ]
  rate <- sum(count) / sum(size)
  verdict <- verdict_on(count, band)
  if (verdict %in% "miss" && rate > band$low) {
    verdict <- sub("pass", "excused", verdict_on(silent, replace(band, c("low", "too_low"), 0)))
  }
  c(
    list(
      check = check, rate = rate, n = effective_size(count, size), trials = length(count),
      excused = mean(tallies["excused", ]), silent = sum(silent) / sum(size), verdict = verdict
    ),
    as.list(rowMeans(tallies[names(excuses), ]))
  )
}

# Spends nothing on the checks that are no longer `open`. Rows' p-values owe nothing to the
# adjustment, nor large-sample results to the tests; the interaction gains by more terms.
cheapen <- function(setting, open) {
  cell <- setting$cell
  if (!cell$call %in% c("report", "result")) {
    return(setting)
  }
  if (!any(open %in% family_checks)) {
    setting$cell$adjustment <- "none"
    setting$draws <- min(setting$draws, 199)
  }
  if (!"shrunk" %in% open) setting$cell$shrink <- "no"
  if (!any(open %in% inverted_checks)) setting$cell$interval <- "large_sample"
  if (all(open %in% c(estimate_checks, interaction_checks))) {
    setting$draws <- 1
    if (cell$method != "unadjusted") setting$cell$method <- "adjusted"
    if (cell$mu != "none") setting$cell$mu <- "linear"
  }
  if (all(open %in% interaction_checks) && (cell$imputed == "no" || is_regressed(cell))) {
    setting$cell$terms <- "overlapping"
  }
  setting
}

run_trials <- function(setting, rule) {
  expected <- expected_rows(setting)
  tallies <- results <- list()
  open <- row.names(promises)
  for (look in rule$looks) {
    tallies <- c(tallies, replicate(look - length(tallies), tally_trial(setting, expected), FALSE))
    sums <- simplify2array(tallies)
    open <- open[rowSums(sums[open, "size", , drop = FALSE]) > 0]
    if (length(open) == 0) stop("No trial gave anything to check.")
    for (check in open) results[[check]] <- settle_check(check, sums[check, , ], rule)
    open <- Filter(function(check) is.na(results[[check]]$verdict), open)
    if (length(open) == 0) break
    setting <- cheapen(setting, open)
  }
  do.call(rbind, lapply(unname(results), list2DF))
}

# A row for each check. An error of the package, or a warning that is not its own, is a miss.
run_cell <- function(name, choices, settings) {
  seed <- cell_seed(name, settings$seed)
  rule <- stopping_rule(settings$quick, name %in% hard_cells(choices))
  failed <- function(condition) {
    data.frame(
      check = describe_error(condition), rate = NA, n = 0, trials = 0, excused = 0, silent = NA,
      verdict = "miss", lapply(excuses, function(checks) NA)
    )
  }
  started <- sum(proc.time()[1:2])
  checks <- tryCatch(
    withr::with_seed(
      seed, run_trials(with_truth(cell_setting(parse_cell(name, choices))), rule),
      .rng_kind = "Mersenne-Twister", .rng_normal_kind = "Inversion", .rng_sample_kind = "Rejection"
    ),
    error = failed, warning = failed
  )
  cbind(cell = name, checks, seed, seconds = sum(proc.time()[1:2]) - started)
}
