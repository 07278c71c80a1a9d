# The validation's report: one HTML file that needs no other, and a few lines for the console.

in_percent <- function(rate, digits = 1) {
  ifelse(is.na(rate), "", sprintf("%.*f%%", digits, 100 * rate))
}

band_of <- function(check) {
  band <- promises[match(check, row.names(promises)), ]
  ifelse(is.na(band$low), "", sprintf("%g to %g%%", 100 * band$low, 100 * band$high))
}

rerun_command <- function(cell, settings) {
  paste0(
    "make validation", if (settings$quick) " QUICK=1",
    if (settings$seed != 1) paste0(" SEED=", settings$seed), " CELL=", cell
  )
}

summarise_run <- function(run) {
  results <- run$results
  trials <- tapply(results$trials, results$cell, max)
  earlier <- length(unique(results$cell[results$earlier]))
  sprintf(
    "%s run: %d cells, %d checks, %s synthetic trials. Missed: %d. Excused by a warning: %d.%s",
    if (!run$whole) "Partial" else if (run$settings$quick) "Quick" else "Full", length(trials),
    nrow(results), format(sum(trials), big.mark = ","),
    sum(c(results$verdict, run$agreement$verdict) == "miss"), sum(results$verdict == "excused"),
    if (earlier > 0) sprintf(" Cells kept from earlier code: %d.", earlier) else ""
  )
}

describe_misses <- function(run) {
  missed <- run$results[run$results$verdict == "miss", ]
  rates <- sprintf(" %s, band %s", in_percent(missed$rate), band_of(missed$check))
  c(
    sprintf(
      "MISS %s%s\n  %s", missed$check, ifelse(is.na(missed$rate), "", rates),
      rerun_command(missed$cell, run$settings)
    ),
    sprintf("MISS %s", run$agreement$comparison[run$agreement$verdict == "miss"])
  )
}

html_table <- function(rows) {
  if (NROW(rows) == 0) "<p>None.</p>" else knitr::kable(rows, "html", row.names = FALSE)
}

checks_table <- function(results, settings = NULL) {
  table <- data.frame(
    Check = results$check, Rate = in_percent(results$rate), Band = band_of(results$check),
    Trials = results$trials, Warned = in_percent(results$excused, 0), Verdict = results$verdict,
    Seed = results$seed, Cell = gsub(",", ", ", results$cell)
  )
  if (!is.null(settings)) table$Cell <- rerun_command(results$cell, settings)[seq_len(nrow(table))]
  html_table(table)
}

promises_table <- function(results) {
  checks <- row.names(promises)
  each <- function(summary) vapply(split(results, factor(results$check, checks)), summary, 0)
  html_table(data.frame(
    Check = checks, Promise = promises$says, Source = promises$where, Band = band_of(checks),
    Cells = each(nrow), Mean = in_percent(each(function(r) mean(r$rate))),
    Missed = each(function(r) sum(r$verdict == "miss")),
    Excused = each(function(r) sum(r$verdict == "excused")),
    Warned = in_percent(each(function(r) mean(r$excused))),
    "Excused by" = vapply(checks, function(check) {
      toString(sub("adasplit_", "", names(Filter(function(set) check %in% set, excuses))))
    }, ""),
    check.names = FALSE
  ))
}

# By warning, among the cells with a check that it could excuse. A cell needs a warning if such a
# check misses without one. Another warning may speak in its place.
warnings_table <- function(results) {
  rows <- lapply(names(excuses), function(class) {
    own <- results[!is.na(results[[class]]), ]
    by_cell <- function(values) tapply(values, own$cell, max)
    failing <- own$verdict != "pass" & own$rate > promises[own$check, "high"]
    needed <- by_cell(failing) == 1
    data.frame(
      Warning = sub("adasplit_", "", class), "Sound cells" = sum(!needed),
      "False alarms" = sum(by_cell(own[[class]])[!needed] >= 0.2),
      "Cells that need one" = sum(needed), Misses = sum(by_cell(failing & own$excused <= 0.7)),
      check.names = FALSE
    )
  })
  do.call(rbind, rows)
}

# The share of the cells with a check of coverage in which a warning had to excuse it.
excused_coverage <- function(results) {
  own <- results[results$check %in% c("coverage", "coverage_wide"), ]
  mean(tapply(own$verdict == "excused", own$cell, any))
}

whole_run_sections <- function(run) {
  agreement <- run$agreement
  errors <- run$errors
  c(
    "<h2>Agreement on real trials</h2>",
    html_table(data.frame(
      Comparison = agreement$comparison, Values = agreement$values,
      "Largest relative gap" = sprintf("%.0e", agreement$gap), Verdict = agreement$verdict,
      check.names = FALSE
    )),
    "<h2>How often this run is wrong</h2>",
    "<p>The chance that one check misses, by its true rate. It is exact for one observation a",
    "trial, and from 200 simulations for ten correlated rows.</p>",
    html_table(data.frame(
      Check = errors$check, Band = band_of(errors$check), "True rate" = in_percent(errors$rate),
      "One a trial" = in_percent(errors$independent, 4),
      "Correlated rows" = in_percent(errors$dependent),
      "One a trial, in a cell that once missed" = in_percent(errors$hard, 4), check.names = FALSE
    )),
    "<h2>What is covered</h2>",
    sprintf(
      "<p>The cells hold %d %s. The other %d are refused, or do not exist.</p>",
      run$cover$counts[["covered"]],
      if (run$settings$quick) "pairs of choices" else "pairs of choices, by kind of data",
      run$cover$counts[["refused"]]
    ),
    html_table(data.frame(
      Choice = names(run$choices), "Values, plainest first" = vapply(run$choices, toString, ""),
      check.names = FALSE
    )),
    "<details><summary>Reasons for refusal</summary>",
    html_table(data.frame(Reason = run$cover$reasons)), "</details>"
  )
}

write_validation_report <- function(run, file) {
  results <- run$results
  picture <- sub("html$", "png", file)
  drawn <- draw_checks(results, run$choices, picture)
  about <- c(
    Date = format(Sys.Date()), software_versions(), "Fingerprint of the code" = run$fingerprint,
    Seed = run$settings$seed, Workers = run$workers, Minutes = sprintf("%.1f", run$minutes),
    "CPU minutes" = sprintf("%.1f", sum(results$seconds[!duplicated(results$cell)]) / 60)
  )
  writeLines(con = file, c(
    "<!DOCTYPE html><html lang='en'><meta charset='utf-8'><title>Validation of adasplit</title>",
    "<style>body { font: 15px/1.4 sans-serif; max-width: 72em; margin: 2em auto; padding: 0 1em }",
    "table { border-collapse: collapse; font-size: 13px } img { width: 100% }",
    "td, th { padding: 3px 8px; border-bottom: 1px solid #ddd; vertical-align: top }",
    "td:last-child { overflow-wrap: anywhere } summary { margin: 1em 0 }</style>",
    "<h1>Validation of adasplit</h1>", sprintf("<p><b>%s</b></p>", summarise_run(run)),
    if (drawn) sprintf("<img alt='Checks and their bands' src='%s'>", knitr::image_uri(picture)),
    "<h2>Misses</h2>", checks_table(results[results$verdict == "miss", ], run$settings),
    "<h2>Promises</h2>", "<p>For an interval, the rate is that of failing to cover.",
    "Warned is the share of trials that raised a warning which could excuse the check.</p>",
    promises_table(results), "<h2>Warnings</h2>",
    "<p>A false alarm is a sound cell that warned in 20% of its trials or more. A miss is a cell",
    "that needs a warning, and had one in 70% of its trials or fewer.</p>",
    html_table(warnings_table(results)), if (run$whole) whole_run_sections(run),
    "<h2>This run</h2>", html_table(data.frame(Item = names(about), Value = about)),
    "<details><summary>Every check of every cell</summary>", checks_table(results), "</details>",
    "</html>"
  ))
}
