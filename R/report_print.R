#' A report's table, in the console and in documents
#'
#' `print()`, R Markdown and `flextable::as_flextable()` show the same table: the overall row, each
#' variable's levels under its heading, and notes on the design, measure and tests.
#'
#' In R Markdown or Quarto, a report on a line of its own becomes a table in HTML, PDF or Word. To
#' choose its columns, call `knitr::knit_print(report, columns = )`. Sweave-style
#' documents get the console's text. A flextable can be styled further, and written to Word with
#' `flextable::save_as_docx()` or to RTF with `flextable::save_as_rtf()`.
#'
#' Labels are shown as text, never read as markup. There are two exceptions, both in flextable. In a
#' PDF it garbles `^` and backslashes and needs XeLaTeX, so use the report itself there. In RTF it
#' garbles braces and backslashes, so keep those out of the labels.
#'
#' To change labels, assign to the columns `term`, `level` or `arm`. Rows may be dropped, sorted
#' and rounded, in base R or with dplyr. Adjusted p-values still cover the rows that were dropped.
#'
#' P-values have three decimals, or more where three would put one on the wrong side of `alpha`.
#'
#' @section Columns:
#' Each outcome starts with the columns that a journal would print. `columns` picks and orders them.
#'
#' | Name | Shows | For |
#' |---|---|---|
#' | `"n"` | patients, with those imputed or those seen at the visit | all |
#' | `"events"` | events/n (%) | yes or no, and times to a first event |
#' | `"mean"` | mean (SD) | numbers and counts |
#' | `"lsmean"` | least-squares mean (SE) | repeated measures |
#' | `"rate"` | events (rate), by default per 100 units of time | counts over time, and times |
#' | `"median"` | the median time, with its interval | a survival time's hazard ratio or mean |
#' | `"risk"` | the percent with the event by the horizon | risks or hazards, with a `horizon` |
#' | `"estimate"`, `"shrunk"` | the effect, and the shrunken one | all; `shrink = TRUE` |
#' | `"difference"`, `"nnt"` | risk difference, number needed to treat | yes or no; a `horizon` |
#' | `"fmi"` | the fraction of missing information | imputed data |
#' | `"p.value"`, `"adj.p.value"` | the subgroup's test | all |
#' | `"p.interaction"`, `"adj.p.interaction"`, `"p.trend"` | see [interactions()] | all |
#'
#' A difference in risks is shown in percentage points. The report's own columns, `limits` and
#' `margin` stay proportions.
#'
#' `"difference"` is what `measure = "difference"` would give, and `tidy(absolute = TRUE)` has its
#' numbers. It ignores the `strata()` of a hazard ratio, and a fitted model's covariates and
#' weights. If you censored a competing event, it overstates the risks; use `cause`.
#'
#' The number needed to treat is its inverse, rounded up, for one event fewer or more as the overall
#' rows lean. It is negative in a row that goes the other way. Where the difference's interval holds
#' 0, the number's runs through infinity (Altman 1998, *BMJ* 317, 1309-1312), as in
#' "25 (10 to Inf to -50)".
#'
#' @param x A result of [subgroup_report()].
#' @param ... Not used.
#' @param p_values The columns of p-values to show: `TRUE` for all, `FALSE` for none, or some of
#'   `"raw"`, `"adjusted"` and `"interaction"`.
#' @param digits The decimals of estimates and their limits. `NULL` suits them to the values.
#' @param columns The names of the columns to show, in order; see Columns in
#'   [print.adasplit_report()]. It takes the place of `p_values`.
#' @return `print()`: `x`, invisibly. `knit_print()`: Markdown for knitr. `as_flextable()`: a
#'   flextable, 6.5 inches wide.
#' @seealso [plot.adasplit_report()], [summary.adasplit_report()] and `vignette("report")`.
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' report <- subgroup_report(y ~ z, synthetic, ~ I(x2 > 0) + subgroup, seed = 1)
#' print(report, p_values = c("adjusted", "interaction"))
#' if (requireNamespace("flextable", quietly = TRUE)) {
#'   table <- flextable::as_flextable(report)
#' }
#' @export
print.adasplit_report <- function(x, ..., p_values = TRUE, digits = NULL, columns = NULL) {
  if (is.null(outcome_reports(x)) || nrow(x) == 0) {
    synthetic <- vapply(attr(x, "outcomes"), function(stored) stored$settings$synthetic, TRUE)
    write_wrapped(if (any(synthetic)) synthetic_notice)
    return(print_plain(x, digits = digits, ...))
  }
  display <- report_display(x, p_values, digits, columns)
  write_wrapped(c(display$notice, report_header(display)), exdent = 2)
  for (panel in table_panels(display$sections)) {
    writeLines(c("", console_table(panel, getOption("width"))))
  }
  write_wrapped(c("", unlist(report_notes(display))), exdent = 2)
  invisible(x)
}

# Labels wrap, so that however narrow the console a row's numbers stay on one line.
console_table <- function(panel, width) {
  lines <- panel$lines
  heading <- is_heading(lines)
  indent <- ifelse(lines$kind == "level", "  ", "")
  longest <- max(8, text_columns(paste0(indent, lines$label))[!heading])
  least <- min(longest, max(12, pmin(24, text_columns(words_of(lines$label[!heading])) + 2)))
  keys <- names(panel$titles)[nzchar(panel$titles)][-1]
  columns <- console_columns(panel, keys, width - least)
  # Short of room, a term's tests give up their columns and are named on its line.
  tests <- if (sum(columns$widths) > width - least) intersect(keys, names(term_tests))
  if (length(tests) %in% c(0, length(keys))) {
    tests <- NULL
  } else {
    columns <- console_columns(panel, setdiff(keys, tests), width - least)
  }
  widths <- columns$widths
  room <- min(longest, max(least, width - sum(widths)))
  body <- lapply(seq_len(nrow(lines)), function(line) {
    spanned <- under_heading(names(widths)) & heading[line]
    rest <- paste(pad_text(columns$cells[line, ], widths)[!spanned], collapse = "")
    space <- room + sum(widths[spanned])
    named <- paste0("  ", panel$titles[tests], " ", panel$cells[line, tests])
    named <- paste(named[nzchar(panel$cells[line, tests])], collapse = "")
    fits <- max(least, space - nchar(named)) - nchar(indent[line])
    label <- paste0(indent[line], wrap_text(lines$label[line], fits))
    c(
      if (lines$kind[line] %in% c("outcome", "comparison") && line > 1 && !heading[line - 1]) "",
      paste0(pad_text(label[1], space - nchar(named), left = FALSE), named, rest), label[-1],
      if (lines$kind[line] == "outcome") strrep("=", max(text_columns(label)))
    )
  })
  corner <- c(rep("", length(columns$header) - 1), panel$titles[["label"]])
  header <- paste0(pad_text(corner, room, left = FALSE), columns$header)
  trimws(c(header, strrep("-", room + sum(widths)), unlist(body)), "right")
}

# The `cells` and `widths` of some columns, gaps included, and the lines of their `header`.
console_columns <- function(panel, keys, room) {
  cells <- panel$cells[, keys, drop = FALSE]
  for (key in keys[colSums(matrix(endsWith(cells, "*"), nrow(cells))) > 0]) {
    cells[, key] <- sub("([0-9])$", "\\1 ", cells[, key])
  }
  titles <- panel$titles[keys]
  units <- panel$units[keys]
  widths <- apply(text_columns(rbind(cells, units)), 2, max)
  widths <- widen_for_titles(widths, titles, 1, function(title) {
    # A short title, such as "arm = 1", reads badly in pieces.
    whole <- text_columns(title) <= 12 && !title %in% p_titles
    max(text_columns(if (whole) title else head_words(title)))
  })
  gap <- if (sum(widths + 2) <= room) 2 else 1
  widths <- widths + gap
  heads <- lapply(title_spans(titles), function(span) {
    width <- sum(widths[span])
    title <- wrap_text(titles[[span[1]]], width - gap)
    if (length(span) > 1) {
      title <- pad_text(title, (width - gap + text_columns(title)) %/% 2, left = FALSE)
    }
    under <- paste(pad_text(units[span], widths[span]), collapse = "")
    pad_text(c(title, if (any(nzchar(units[span]))) under), width)
  })
  depth <- max(1, lengths(heads))
  heads <- lapply(heads, function(head) {
    c(rep(strrep(" ", text_columns(head[1])), depth - length(head)), head)
  })
  list(cells = cells, widths = widths, header = do.call(paste0, c(list(""), heads)))
}

pad_text <- function(text, width, left = TRUE) {
  padding <- strrep(" ", pmax(0, width - text_columns(text)))
  if (left) paste0(padding, text) else paste0(text, padding)
}
