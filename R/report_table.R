# A report is a data frame with the rest in its attribute "report"; see docs/stored-results.md.

by_arm <- function(name) paste0(name, c(".treated", ".control"))

report_columns <- c(
  "term", "level", by_arm("n"), by_arm("events"), by_arm("mean"), "measure", "estimate",
  "conf.low", "conf.high", "p.value", "adj.p.value", "rejected", "p.interaction"
)

# `blocks` has the value of analyse() for each treated arm.
new_report <- function(blocks, data, labels) {
  headings <- term_headings(blocks[[1]]$trial$partitions, data, labels)
  pieces <- Map(report_block, blocks, seq_along(blocks), list(headings))
  stack <- function(name) stack_rows(lapply(pieces, `[[`, name))
  table <- stack("table")
  tests <- stack("interactions")
  if (length(blocks) == 1) {
    table$arm <- tests$arm <- NULL
  }
  kinds <- unique(vapply(blocks, function(block) outcome_kind(block$trial), ""))
  report <- stamped(
    settings = blocks[[1]]$settings, kind = if (length(kinds) == 1) kinds else "numeric",
    trials = lapply(blocks, function(block) describe_trial(block$trial, block$run)),
    rows = stack("rows"), interactions = tests
  )
  structure(table, report = report, class = c("adasplit_report", "data.frame"))
}

report_block <- function(block, number, headings) {
  run <- block$run
  settings <- block$settings
  partitions <- block$trial$partitions
  count <- length(run$n)
  # The engine puts the overall row last.
  ordered <- function(values) values[c(count, seq_len(count - 1))]
  term <- c(0L, partition_numbers(partitions))
  table <- c(
    list(term = c("Overall", headings)[term + 1], level = c("All", report_levels(partitions))),
    lapply(run[c(by_arm("n"), by_arm("events"))], function(counts) as.integer(ordered(counts))),
    lapply(run[by_arm("mean")], ordered),
    list(measure = rep(settings$measure, count)),
    lapply(run[c("estimate", "conf.low", "conf.high", "p.value", "adj.p.value")], ordered)
  )
  table$adj.p.value <- pmin(1, max(1, settings$arms) * table$adj.p.value)
  table$rejected <- table$adj.p.value <= settings$alpha
  table$p.interaction <- c(NA, run$interaction.p.value)[term + 1]
  if (is_survival(settings)) {
    table[by_arm("median")] <- lapply(run[by_arm("median")], ordered)
  }
  table$arm <- rep(block$trial$arms[["treated"]], count)
  exact <- run[paste0(directions_of(settings$alternative), ".exact")]
  greater <- switch(settings$alternative,
    two.sided = ordered(run$greater.p.value <= run$less.p.value),
    rep(settings$alternative == "greater", count)
  )
  rows <- list(
    key = row_keys(table), block = rep(number, count), term = term,
    std.error = ordered(run$std.error), direction = estimate_direction(greater, settings),
    missing = c(0L, vapply(partitions, `[[`, 0L, "missing"))[term + 1],
    compared = c(NA, run$compared == 1), exact = ordered(do.call(pmin, unname(exact)) == 1)
  )
  list(table = table, rows = rows, interactions = block_interactions(run, table, rows, headings))
}

block_interactions <- function(run, table, rows, headings) {
  levels_of <- function(compared) {
    chosen <- rows$compared %in% compared
    unname(split(table$level[chosen], factor(rows$term[chosen], seq_along(headings))))
  }
  used <- levels_of(TRUE)
  joint <- if (is_ratio(table$measure[1])) " over " else " minus "
  field <- function(name) run[[paste0("interaction.", name)]]
  list(
    term = headings, statistic = field("statistic"),
    df = replace(lengths(used) - 1L, lengths(used) < 2, NA), p.value = field("p.value"),
    contrast = vapply(used, function(levels) {
      if (length(levels) == 2) paste(rev(levels), collapse = joint) else NA_character_
    }, ""),
    estimate = field("estimate"), conf.low = field("conf.low"), conf.high = field("conf.high"),
    note = vapply(levels_of(FALSE), function(levels) {
      if (length(levels) == 0) NA_character_ else paste("Left out:", enumerate(levels, Inf))
    }, ""),
    arm = rep(table$arm[1], length(headings))
  )
}
