# Where the parts of a report's figure go. Lengths are in ems of its text, from the top left, so
# that a smaller font is the same layout on a larger page.

# In inches.
journal_width <- 7
journal_height <- 9

# In points.
figure_margin <- 4

figure_spacing <- list(
  gap = 1.1, edge = 0.4, indent = 0.9, leading = 1.15, small = 0.875, least_forest = 13,
  ample_forest = 20, least_label = 9, padding = c(least = 0.2, usual = 0.45, most = 0.9)
)

# The largest text, up to the size asked for, at which everything fits a page of so many points.
# `measure_at(size)` gives a function of text and boldness, which returns widths in ems.
fit_layout <- function(content, width, height, measure_at) {
  size <- content$size
  repeat {
    measure <- measure_at(size)
    columns <- column_layout(content, width / size, measure)
    if (columns$fits || size < 1) {
      layout <- row_layout(content, columns, height / size, measure)
      if (layout$fits || size < 1) {
        return(c(layout, list(size = size)))
      }
    }
    size <- size * 0.97
  }
}

# No device is open yet, so widths are guessed. Rows stretch or tighten to make up for that.
advised_height <- function(content) {
  guess <- function(text, bold = FALSE, scale = 1) {
    text_columns(text) * ifelse(bold, 0.54, 0.5) * scale
  }
  layout <- fit_layout(content, 72 * journal_width - 2 * figure_margin, Inf, function(size) guess)
  inches <- function(ems) ceiling(10 * (ems * layout$size + 2 * figure_margin) / 72) / 10
  # A long figure tightens its rows to stay on one page, if it can.
  slack <- length(layout$top) * diff(figure_spacing$padding[c("least", "usual")])[[1]]
  min(inches(layout$height), max(journal_height, inches(layout$height - slack)))
}

column_layout <- function(content, width, measure) {
  space <- figure_spacing
  display <- content$display
  lines <- display$lines
  widths <- vapply(colnames(display$cells)[-1], function(column) {
    title <- display$titles[[column]]
    # The estimates' title also has the forest's room.
    words <- if (column != "estimate") measure(head_words(title), TRUE)
    units <- if (column %in% c("treated", "control")) measure(arm_units(display$report))
    cells <- measure(display$cells[, column], column == "estimate" & lines$kind == "overall")
    max(words, units, cells, min(8, measure(title, TRUE) / 3))
  }, 0)
  room <- width - 2 * space$edge - sum(widths) - space$gap * (length(widths) + 1)
  labels <- measure(lines$label, lines$kind != "level") + space$indent * (lines$kind == "level")
  wanted <- max(measure(display$titles[["label"]], TRUE), labels[!is_heading(lines)])
  wanted <- max(wanted, labels[is_heading(lines)] - sum(widths[1:2] + space$gap))
  label <- min(wanted, max(space$least_label, 0.45 * room, room - space$ample_forest))
  widths <- c(label = label, widths[1:2], forest = room - label, widths[-(1:2)])
  left <- space$edge + cumsum(widths + space$gap) - widths - space$gap
  list(
    width = width, widths = widths, left = left, right = left + widths,
    fits = widths[["forest"]] >= space$least_forest
  )
}

row_layout <- function(content, columns, height, measure) {
  space <- figure_spacing
  text <- wrapped_text(content, columns, measure)
  depth <- function(lines) length(lines) * space$leading
  top <- depth(text$notice) + 0.4 * (length(text$notice) > 0)
  header <- max(lengths(text$titles), lengths(text$titles[c("treated", "control")]) + 1)
  header <- header * space$leading + 0.8
  foot <- 3 + max(lengths(text$sides)) * space$leading + 0.3
  notes <- depth(text$notes) * space$small + 0.5 * (length(text$notes) > 0)
  heights <- lengths(text$labels) * space$leading + 0.3 * (content$display$lines$kind == "block")
  spare <- (height - top - header - foot - notes - sum(heights)) / length(heights)
  padding <- min(spare, space$padding[[if (is.finite(height)) "most" else "usual"]])
  heights <- heights + padding
  bottom <- top + header + cumsum(heights)
  end <- bottom[length(bottom)]
  list(
    columns = columns, text = text, fits = padding >= space$padding[["least"]],
    header_top = top, header_bottom = top + header, top = bottom - heights, bottom = bottom,
    middle = bottom - heights / 2, end = end, notes_top = end + foot + 0.4,
    height = end + foot + notes
  )
}

# Each text that may need several lines, as those lines.
wrapped_text <- function(content, columns, measure) {
  space <- figure_spacing
  display <- content$display
  lines <- display$lines
  wrap <- function(text, width, bold = FALSE, scale = 1) {
    if (!is.null(text)) wrap_text(text, width + 1e-6, function(part) measure(part, bold, scale))
  }
  # A heading runs on over the arms' empty cells.
  label_room <- ifelse(
    is_heading(lines), columns$right[["control"]] - space$edge,
    columns$widths[["label"]] - space$indent * (lines$kind == "level")
  )
  title_room <- columns$widths[names(display$titles)]
  title_room[["estimate"]] <- columns$right[["estimate"]] - columns$left[["forest"]]
  centre <- forest_position(content$axis$centre, content$axis, columns)
  side_room <- pmin(22, c(centre, columns$width - centre) - space$gap - space$edge)
  page <- columns$width - 2 * space$edge
  list(
    notice = wrap(content$notice, page, TRUE),
    titles = Map(wrap, display$titles, title_room, TRUE),
    labels = Map(wrap, lines$label, label_room, lines$kind != "level"),
    sides = Map(wrap, content$sides, side_room, TRUE),
    notes = wrap(content$notes, page, scale = space$small)
  )
}

# A value off the axis is at its end.
forest_position <- function(values, axis, columns) {
  columns$left[["forest"]] + columns$widths[["forest"]] * pmin(1, pmax(0, axis_share(values, axis)))
}
