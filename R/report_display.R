# What a report shows, as text. The console, documents and the figure only lay it out.

# A list of the `sections`, one for each outcome, and of any `notice` and `title` above them.
report_display <- function(x, p_values = TRUE, digits = NULL, columns = NULL) {
  # For as long as the caller lays the table out.
  local_plain_numbers(parent.frame())
  parts <- outcome_reports(x)
  if (is.null(parts)) {
    abort_unmatched(x, "x")
  }
  if (nrow(x) == 0) {
    abort("The report has no rows to show.", "Keep at least one when you subset it.")
  }
  if (!is.null(digits)) {
    digits <- check_whole(digits, "digits", 0, 7)
  }
  reports <- lapply(parts, report_of)
  offered <- lapply(reports, offered_columns)
  shown <- if (is.null(columns)) {
    lapply(reports, default_columns, p_values)
  } else {
    lapply(offered, intersect, x = check_columns(columns, unique(unlist(offered)), p_values))
  }
  sections <- lapply(seq_along(parts), function(at) {
    display_section(parts[[at]], reports[[at]], names(parts)[at], shown[[at]], digits)
  })
  synthetic <- any(vapply(reports, function(report) report$settings$synthetic, TRUE))
  list(
    sections = sections, notice = if (synthetic) synthetic_notice,
    title = if (is.null(names(parts))) reports[[1]][["outcome_label"]]
  )
}

# A list of:
# - `lines`, with each `row` and `kind`: "outcome", "comparison", "overall", "term" or "level";
# - `cells`, a matrix of text for those lines, and its columns' `titles` and `units`;
# - the columns that are `shown`, and the key of the `starred` one if it is among them;
# - the outcome's `name`, the `arms` as the titles name them, `x` and the stored `report`.
display_section <- function(x, report, name, shown, digits) {
  x <- unrounded(x, report)
  lines <- display_lines(x, report, name)
  one_arm <- length(unique(report$rows$comparison)) == 1
  arms <- c(
    treated = if (one_arm) treated_names(x, report)[1] else "Treated",
    control = arm_name(report$comparisons[[1]], "control")
  )
  columns <- table_columns(x, report, shown, arms, digits)
  cells <- Map(function(column, key) {
    filled <- if (key %in% names(term_tests)) lines$kind == "term" else !is_heading(lines)
    ifelse(filled, column$cells[lines$row], "")
  }, columns, names(columns))
  list(
    lines = lines, cells = do.call(cbind, c(list(label = lines$label), cells)),
    titles = c(label = "Subgroup", vapply(columns, `[[`, "", "title")),
    units = c(label = "", vapply(columns, `[[`, "", "unit")),
    shown = shown, starred = intersect(starred_column(report$settings), names(columns)),
    name = name, arms = arms, x = x, report = report
  )
}

# The parts of a table that each have one head, all with the same columns. Neighbouring sections
# share a part if they agree in their heads and in the elements named in `alike`.
table_panels <- function(sections, alike = NULL) {
  keys <- Reduce(merge_keys, lapply(sections, function(section) names(section$titles)))
  widen <- function(text) stats::setNames(ifelse(keys %in% names(text), text[keys], ""), keys)
  heads <- lapply(sections, `[`, c("titles", "units", alike))
  changes <- !vapply(seq_along(heads), function(at) identical(heads[at], heads[at - 1]), TRUE)
  lapply(unname(split(seq_along(heads), cumsum(changes))), function(members) {
    stacked <- function(part) do.call(rbind, lapply(sections[members], `[[`, part))
    panel <- heads[[members[1]]]
    panel[c("titles", "units")] <- lapply(panel[c("titles", "units")], widen)
    c(panel, list(lines = stacked("lines"), cells = t(apply(stacked("cells"), 1, widen))))
  })
}

# Each key that is new goes after the one that it followed.
merge_keys <- function(keys, more) {
  for (at in which(!more %in% keys)) {
    keys <- append(keys, more[at], match(more[at - 1], keys))
  }
  keys
}

one_line <- function(text) gsub("[[:space:][:cntrl:]]+", " ", enc2utf8(paste(text)))

# A bare code, such as 1 or Y, means nothing without its column.
arm_name <- function(trial, side) {
  value <- one_line(trial$arms[[side]])
  coded <- nchar(value) < 2 || grepl("^(-?[0-9.,]+|TRUE|FALSE)$", value)
  if (coded) paste(trial$treatment, "=", value) else value
}

# By row, with any changes that the user made to the column `arm`.
treated_names <- function(x, report) {
  comparison <- report$rows$comparison
  names <- vapply(report$comparisons, arm_name, "", "treated")[comparison]
  stored <- vapply(report$comparisons, function(trial) one_line(trial$arms[["treated"]]), "")
  several <- length(stored) > 1
  stored <- stored[comparison]
  given <- if (several && "arm" %in% names(x)) one_line(x[["arm"]]) else stored
  ifelse(given == stored, names, given)
}

starts_run <- function(values) c(TRUE, values[-1] != values[-length(values)])[seq_along(values)]

# A heading starts every run of a comparison or term, so that no order puts a level under another's.
display_lines <- function(x, report, name) {
  rows <- report$rows
  overall <- rows$term == 0
  term <- one_line(x$term)
  level <- one_line(x$level)
  missing <- ifelse(rows$missing > 0, sprintf(" (%s missing)", format_count(rows$missing)), "")
  # A column for each row of `x`, with the lines that it may need.
  needed <- rbind(
    seq_along(term) == 1 & !is.null(name),
    starts_run(rows$comparison) & length(report$comparisons) > 1,
    starts_run(paste(rows$comparison, rows$term, term)) & !overall,
    TRUE
  )
  labels <- rbind(
    one_line(c(name, "")[1]),
    paste(treated_names(x, report), "vs", arm_name(report$comparisons[[1]], "control")),
    paste0(term, missing),
    paste0(
      ifelse(overall, paste0(term, ifelse(level == "All", "", paste(":", level))), level),
      mark_idle(rows, report)
    )
  )
  kinds <- rbind("outcome", "comparison", "term", ifelse(overall, "overall", "level"))
  list2DF(list(kind = kinds[needed], row = col(needed)[needed], label = labels[needed]))
}

is_heading <- function(lines) lines$kind %in% c("outcome", "comparison", "term")

# A heading runs on over the columns before the first that it may fill.
under_heading <- function(keys) cumsum(keys %in% names(term_tests)) == 0

# A title spans its neighbours that have the same, as an arm's does its figures. This widens the
# last of them until `needs(title)` fits.
widen_for_titles <- function(widths, titles, gap, needs) {
  for (span in title_spans(titles)) {
    last <- max(span)
    short <- needs(titles[[last]]) - sum(widths[span]) - gap * (length(span) - 1)
    widths[last] <- widths[last] + max(0, short)
  }
  widths
}

title_spans <- function(titles) unname(split(seq_along(titles), cumsum(starts_run(titles))))

capitalise <- function(text) paste0(upper_case(substr(text, 1, 1)), substring(text, 2))

# The titles with their units, for tables that have one row of them.
table_titles <- function(panel) {
  joints <- ifelse(startsWith(panel$units, "("), " ", ifelse(nzchar(panel$units), ", ", ""))
  stats::setNames(paste0(panel$titles, joints, panel$units), names(panel$titles))
}
