# What a report shows, as text. The console, documents and the figure only lay it out.

p_columns <- c(raw = "p", adjusted = "adj.p", interaction = "p.interaction")

# A list of:
# - `lines`, with each line's `kind` ("block", "overall", "term" or "level") and `row` in `x`;
# - `cells`, a matrix of text for those lines, and its columns' `titles`;
# - `starred`, the column whose p-values carry the star, if it is shown;
# - the `arms` as the titles name them, the stored `report`, and `x` unrounded.
report_display <- function(x, p_values = TRUE, digits = NULL) {
  report <- report_of(x)
  if (nrow(x) == 0) {
    abort("The report has no rows to show.", "Keep at least one when you subset it.")
  }
  if (!is.null(digits)) {
    digits <- check_whole(digits, "digits", 0, 7)
  }
  x <- unrounded(x, report)
  shown <- choose_p_columns(p_values, report$settings)
  lines <- display_lines(x, report)
  cells <- display_cells(x, report, lines, digits)
  blocks <- unique(report$rows$block)
  arms <- c(
    treated = if (length(blocks) == 1) treated_names(x, report)[1] else "Treated",
    control = arm_name(report$trials[[1]], "control")
  )
  columns <- c("label", "treated", "control", "estimate", shown)
  list(
    lines = lines, cells = cells[, columns, drop = FALSE],
    titles = column_titles(report, arms)[columns],
    starred = intersect(starred_column(report$settings), shown), arms = arms, report = report,
    x = x
  )
}

starred_column <- function(settings) if (settings$multiplicity == "none") "p" else "adj.p"

choose_p_columns <- function(p_values, settings) {
  if (isTRUE(p_values) || isFALSE(p_values)) {
    p_values <- names(p_columns)[rep(p_values, 3)]
  }
  if (!is.character(p_values) || !all(p_values %in% names(p_columns))) {
    choices <- enumerate(quote_values(names(p_columns)))
    wrong <- if (is.character(p_values)) setdiff(p_values, names(p_columns))[1] else p_values
    abort_argument("p_values", paste("TRUE, FALSE or some of", choices), wrong)
  }
  columns <- replace(p_columns, "adjusted", starred_column(settings))
  unique(unname(columns[names(columns) %in% p_values]))
}

one_line <- function(text) gsub("[[:space:][:cntrl:]]+", " ", enc2utf8(paste(text)))

# A bare code, such as 1 or Y, means nothing without its column.
arm_name <- function(trial, side) {
  value <- one_line(trial$arms[[side]])
  coded <- nchar(value) < 2 || grepl("^(-?[0-9.]+|TRUE|FALSE)$", value)
  if (coded) paste(trial$treatment, "=", value) else value
}

# By row, with any changes that the user made to the column `arm`.
treated_names <- function(x, report) {
  block <- report$rows$block
  names <- vapply(report$trials, arm_name, "", "treated")[block]
  stored <- vapply(report$trials, function(trial) one_line(trial$arms[["treated"]]), "")[block]
  given <- if (length(report$trials) > 1 && "arm" %in% names(x)) one_line(x[["arm"]]) else stored
  ifelse(given == stored, names, given)
}

starts_run <- function(values) c(TRUE, values[-1] != values[-length(values)])

# A heading starts every run of a block or term, so that no order puts a level under another's.
display_lines <- function(x, report) {
  rows <- report$rows
  overall <- rows$term == 0
  term <- one_line(x$term)
  level <- one_line(x$level)
  missing <- ifelse(rows$missing > 0, sprintf(" (%s missing)", format_count(rows$missing)), "")
  # A column for each row of `x`, with the lines that it may need.
  needed <- rbind(
    starts_run(rows$block) & length(report$trials) > 1,
    starts_run(paste(rows$block, rows$term, term)) & !overall,
    TRUE
  )
  labels <- rbind(
    paste(treated_names(x, report), "vs", arm_name(report$trials[[1]], "control")),
    paste0(term, missing),
    ifelse(overall, paste0(term, ifelse(level == "All", "", paste(":", level))), level)
  )
  kinds <- rbind("block", "term", ifelse(overall, "overall", "level"))
  list2DF(list(kind = kinds[needed], row = col(needed)[needed], label = labels[needed]))
}

is_heading <- function(lines) lines$kind %in% c("block", "term")

display_cells <- function(x, report, lines, digits) {
  settings <- report$settings
  by_row <- cbind(
    format_arms(x, settings$kind), estimate = format_estimates(x, report, digits),
    p = format_report_p(x$p.value, settings$alpha),
    adj.p = format_report_p(x$adj.p.value, settings$alpha)
  )
  starred <- starred_column(settings)
  by_row[, starred] <- paste0(by_row[, starred], ifelse(x$rejected %in% TRUE, "*", ""))
  cells <- by_row[lines$row, , drop = FALSE]
  cells[is_heading(lines), ] <- ""
  tests <- format_report_p(x$p.interaction, settings$alpha, "not tested")[lines$row]
  cbind(label = lines$label, cells, p.interaction = ifelse(lines$kind == "term", tests, ""))
}

column_titles <- function(report, arms) {
  c(
    label = "Subgroup", arms,
    estimate = sprintf(
      "%s (%s CI)", measure_of(report$settings)$title, describe_level(report$settings$conf_level)
    ),
    p = "P value", adj.p = "Adjusted P value", p.interaction = "P for interaction"
  )
}

capitalise <- function(text) paste0(toupper(substr(text, 1, 1)), substring(text, 2))

# What the arms' columns hold.
arm_units <- function(report) outcome_of(report$settings)$arm_units

# The titles with those units, for tables that have one row of them.
table_titles <- function(display) {
  titles <- display$titles
  arms <- c("treated", "control")
  replace(titles, arms, paste0(titles[arms], ", ", arm_units(display$report)))
}
