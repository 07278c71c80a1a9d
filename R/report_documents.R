# A report's table in R Markdown and in Word.

#' @rdname print.adasplit_report
#' @exportS3Method knitr::knit_print
knit_print.adasplit_report <- function(x, ..., # nolint: object_name.
                                       p_values = TRUE, digits = NULL, columns = NULL) {
  format <- knitr::opts_knit$get("out.format")
  if (is.null(outcome_reports(x)) || nrow(x) == 0 || !all(format %in% c("markdown", "jekyll"))) {
    return(invisible(print(x, p_values = p_values, digits = digits, columns = columns)))
  }
  display <- report_display(x, p_values, digits, columns)
  table <- document_table(display)
  blocks <- c(
    sprintf("**%s**", escape_markdown(trimws(c(display$notice, display$title)))),
    paste(markdown_table(table), collapse = "\n"), escape_markdown(document_notes(display))
  )
  if (knitr::is_latex_output()) {
    blocks <- c(latex_setup(table), respell(blocks, latex_symbol), raw_latex("\\endgroup"))
  }
  # MathJax would otherwise typeset, in the browser, a label that looks like a formula.
  if (knitr::is_html_output(excludes = c("markdown", "gfm"))) {
    blocks <- c("::: {.adasplit-report .tex2jax_ignore .mathjax_ignore}", blocks, ":::")
  }
  knitr::asis_output(paste0("\n\n", paste(blocks, collapse = "\n\n"), "\n\n"))
}

raw_latex <- function(code) paste0("```{=latex}\n", code, "\n```")

# The largest type in which the columns hold their words, on a page with R Markdown's margins.
latex_setup <- function(table) {
  size <- findInterval(sum(column_needs(table)), c(94, 102, 116))
  raw_latex(paste0(
    "\\begingroup\\setlength{\\tabcolsep}{3pt}\\hyphenpenalty=10000\\relax",
    c("", "\\small", "\\footnotesize", "\\scriptsize")[1 + size]
  ))
}

# One table of `cells`, with each line's `kind`. The first is a "head", as is any that starts an
# outcome with other titles.
document_table <- function(display) {
  panels <- table_panels(display$sections)
  list(
    cells = do.call(rbind, lapply(panels, function(panel) rbind(table_titles(panel), panel$cells))),
    kind = unlist(lapply(panels, function(panel) c("head", panel$lines$kind)))
  )
}

# Pandoc turns this one table into each format's own.
markdown_table <- function(table) {
  cells <- table$cells
  cells[] <- trimws(escape_markdown(cells))
  marks <- c(
    head = "**", outcome = "***", comparison = "***", overall = "**", term = "**", level = ""
  )
  marks <- matrix(marks[table$kind], nrow(cells), ncol(cells))
  marks[!nzchar(cells) | row(cells) == 1 | col(cells) > 1 & table$kind != "head"] <- ""
  cells[] <- paste0(marks, cells, marks)
  cells[, 1] <- paste0(ifelse(table$kind == "level", strrep("&nbsp;", 3), ""), cells[, 1])
  # The dashes set the columns' shares of the page.
  dashes <- strrep("-", round(120 * prop.table(column_needs(table))))
  rule <- paste0(":", dashes, c("", rep(":", length(dashes) - 1)))
  rows <- rbind(cells[1, ], rule, cells[-1, , drop = FALSE])
  paste0("|", apply(rows, 1, paste, collapse = "|"), "|")
}

# A backslash before a bracket would start a formula in R Markdown, so those become entities.
escape_markdown <- function(text) {
  text <- gsub("([!\"#$&'*<>@^_`{}~]|-(?=-)|[.](?=[.])|:(?=\\S))", "\001\\1", text, perl = TRUE)
  for (character in c("\\", "[", "]", "|")) {
    text <- gsub(character, sprintf("&#%d;", utf8ToInt(character)), text, fixed = TRUE)
  }
  gsub("\001", "\\", text, fixed = TRUE)
}

# Numbers get the room to stay on one line, and labels wrap.
column_needs <- function(table) {
  head <- table$kind == "head"
  vapply(colnames(table$cells), function(key) {
    cells <- table$cells[!head, key]
    longest <- max(text_columns(cells))
    if (key == "label") {
      max(min(24, max(14, longest)), text_columns(head_words(cells)) + 2)
    } else {
      max(longest, pmin(40, text_columns(words_of(table$cells[head, key]))))
    }
  }, 0) + 2
}

#' @rdname print.adasplit_report
#' @exportS3Method flextable::as_flextable
as_flextable.adasplit_report <- function(x, ..., # nolint: object_name.
                                         p_values = TRUE, digits = NULL, columns = NULL) {
  check_no_dots(...)
  display <- report_display(x, p_values, digits, columns)
  text <- document_table(display)
  kind <- text$kind[-1]
  body <- as.data.frame(text$cells[-1, , drop = FALSE], row.names = seq_along(kind))
  table <- flextable::flextable(body)
  table <- flextable::set_header_labels(table, values = as.list(text$cells[1, ]))
  table <- flextable::align(table, j = seq_along(body)[-1], align = "center", part = "all")
  for (line in c(display$title, display$notice)) {
    table <- flextable::align(flextable::add_header_lines(table, line), 1, part = "header")
  }
  table <- flextable::add_footer_lines(table, document_notes(display))
  for (line in which(is_heading(list(kind = kind)))) {
    table <- flextable::merge_at(table, line, which(under_heading(names(body))))
  }
  needs <- column_needs(text)
  table <- flextable::width(table, width = 6.5 * unname(prop.table(needs)))
  # Word breaks a word that its column cannot hold, so a crowded table gets smaller type.
  style_flextable(table, kind, size = max(6, min(8, floor(2 * 830 / sum(needs)) / 2)))
}

style_flextable <- function(table, kind, size) {
  table <- flextable::fontsize(table, size = size, part = "all")
  table <- flextable::fontsize(table, size = min(7, size), part = "footer")
  table <- flextable::padding(table, padding = 2, part = "all")
  table <- flextable::padding(table, kind == "level", 1, padding.left = 12)
  table <- flextable::padding(table, kind == "head", padding.top = 10)
  table <- flextable::bold(table, part = "header")
  table <- flextable::bold(table, kind == "head")
  table <- flextable::bold(table, kind != "level", 1)
  table <- flextable::bg(table, kind == "outcome", bg = "#D0D0D0")
  table <- flextable::bg(table, kind == "comparison", bg = "#E6E6E6")
  table <- flextable::valign(table, kind == "head", valign = "bottom")
  flextable::valign(table, valign = "bottom", part = "header")
}
