# Where the parts of a report's figure go. Lengths are in ems of its text, from the top left, so
# that a smaller font is the same layout on a larger page.

# In inches.
journal_width <- 7
journal_height <- 9

# In points.
figure_margin <- 4

figure_spacing <- list(
  gap = 1, edge = 0.4, indent = 0.9, leading = 1.15, small = 0.875, least_forest = 13,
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
  lines <- sum(vapply(content$panels, function(panel) nrow(panel$lines), 0L))
  slack <- lines * diff(figure_spacing$padding[c("least", "usual")])[[1]]
  min(inches(layout$height), max(journal_height, inches(layout$height - slack)))
}

# All panels have the same columns. The forest goes before the estimates.
column_layout <- function(content, width, measure) {
  space <- figure_spacing
  widths <- do.call(pmax, lapply(content$panels, function(panel) {
    widths <- vapply(names(panel$titles)[-1], function(key) {
      bold <- key == "estimate" & panel$lines$kind == "overall"
      max(measure(panel$units[[key]]), measure(panel$cells[, key], bold))
    }, 0)
    widen_for_titles(widths, panel$titles[-1], space$gap, function(title) {
      max(measure(c("", head_words(title)), TRUE), min(8, measure(title, TRUE) / 3))
    })
  }))
  before <- cumsum(names(widths) == "estimate") == 0
  spanned <- before & under_heading(names(widths))
  room <- width - 2 * space$edge - sum(widths) - space$gap * (length(widths) + 1)
  wanted <- max(vapply(content$panels, function(panel) {
    level <- panel$lines$kind == "level"
    labels <- measure(panel$lines$label, !level) + space$indent * level
    beyond <- is_heading(panel$lines) * sum(widths[spanned] + space$gap)
    max(measure(panel$titles[["label"]], TRUE), labels - beyond)
  }, 0))
  label <- min(wanted, max(space$least_label, 0.45 * room, room - space$ample_forest))
  widths <- c(label = label, widths[before], forest = room - label, widths[!before])
  left <- space$edge + cumsum(widths + space$gap) - widths - space$gap
  list(
    width = width, widths = widths, left = left, right = left + widths,
    heading = (left + widths)[[1 + sum(spanned)]] - space$edge,
    fits = widths[["forest"]] >= space$least_forest
  )
}

row_layout <- function(content, columns, height, measure) {
  space <- figure_spacing
  paragraphs <- function(texts, ...) {
    unlist(lapply(texts, wrap_to, columns$width - 2 * space$edge, measure, ...))
  }
  above <- paragraphs(content$above, TRUE)
  notes <- paragraphs(content$notes, scale = space$small)
  panels <- lapply(content$panels, panel_needs, columns, measure)
  top <- length(above) * space$leading + 0.4 * (length(above) > 0)
  under <- length(notes) * space$leading * space$small + 0.5 * (length(notes) > 0)
  each <- function(part) unlist(lapply(panels, `[[`, part))
  spare <- (height - top - under - sum(each("header"), each("heights"), each("foot"))) /
    length(each("heights"))
  padding <- min(spare, space$padding[[if (is.finite(height)) "most" else "usual"]])
  for (at in seq_along(panels)) {
    panel <- panels[[at]]
    heights <- panel$heights + padding
    bottom <- top + panel$header + cumsum(heights)
    panels[[at]] <- c(panel, list(
      columns = columns, header_top = top, header_bottom = top + panel$header,
      top = bottom - heights, bottom = bottom, middle = bottom - heights / 2, end = max(bottom)
    ))
    top <- max(bottom) + panel$foot
  }
  list(
    panels = panels, above = above, notes = notes, notes_top = top + 0.3, height = top + under,
    fits = padding >= space$padding[["least"]]
  )
}

wrap_to <- function(text, width, measure, bold = FALSE, scale = 1) {
  wrap_text(text, width + 1e-6, function(part) measure(part, bold, scale))
}

# A panel's texts as their lines, and the heights of its `header`, lines and `foot`.
panel_needs <- function(panel, columns, measure) {
  space <- figure_spacing
  lines <- panel$lines
  wrap <- function(texts, widths, bold) unname(Map(wrap_to, texts, widths, c(measure), bold))
  level <- lines$kind == "level"
  label_room <- ifelse(is_heading(lines), columns$heading, columns$widths[["label"]])
  labels <- wrap(lines$label, label_room - space$indent * level, !level)
  spans <- title_spans(panel$titles)
  keys <- function(end) names(panel$titles)[vapply(spans, end, 0L)]
  left <- columns$left[keys(min)]
  right <- columns$right[keys(max)]
  titles <- wrap(panel$titles[keys(min)], right - left, TRUE)
  # A title stands above its units, if it has any.
  depths <- lengths(titles) + nzchar(panel$units[keys(min)])
  centre <- forest_position(panel$axis$centre, panel$axis, columns)
  side_room <- pmin(22, c(centre, columns$width - centre) - space$gap - space$edge)
  sides <- wrap(panel$sides, side_room, TRUE)
  marked <- marked_labels(panel$axis, columns, measure)
  keyed <- any(!is.na(lines$shrunk.estimate))
  list(
    labels = labels, titles = titles, depths = depths, sides = sides, marked = marked,
    keyed = keyed, left = left, right = right,
    spanning = lengths(spans) > 1 & depths > lengths(titles),
    header = max(depths, max(0, marked$line) + keyed) * space$leading + 0.8,
    heights = lengths(labels) * space$leading + 0.3 * (lines$kind %in% c("outcome", "comparison")) +
      0.55 * !is.na(lines$shrunk.estimate),
    foot = 3.6 + max(lengths(sides)) * space$leading
  )
}

# Labels stay above the forest, and take a line each if they would touch.
marked_labels <- function(axis, columns, measure) {
  shown <- is_on_axis(axis$marked, axis)
  text <- as.character(names(axis$marked)[shown])
  half <- measure(text) / 2
  x <- forest_position(axis$marked[shown], axis, columns)
  x <- pmin(columns$right[["forest"]] - half, pmax(columns$left[["forest"]] + half, x))
  touch <- any(utils::head(x + half, -1) + 0.5 > (x - half)[-1])
  list(text = text, x = x, line = if (touch) seq_along(text) else rep(1, length(text)))
}

# A value off the axis is at its end.
forest_position <- function(values, axis, columns) {
  columns$left[["forest"]] + columns$widths[["forest"]] * pmin(1, pmax(0, axis_share(values, axis)))
}
