# Draws a report's figure. Grid does so on the real device, where its text can be measured.

#' @exportS3Method grid::makeContent
makeContent.adasplit_forest <- function(x) { # nolint: object_name.
  local_plain_numbers()
  content <- x$content
  if (has_few_symbols()) {
    shown <- c("panels", "above", "notes")
    content[shown] <- device_speller(content$family)(content[shown])
  }
  page <- grid::unit(1, "npc")
  height <- grid::convertHeight(page, "bigpts", TRUE)
  width <- max(1, grid::convertWidth(page, "bigpts", TRUE))
  measure_at <- function(size) device_measure(size, content$family)
  layout <- fit_layout(content, width, height, measure_at)
  pen <- figure_pen(layout$size, content$family, (height + layout$height * layout$size) / 2)
  measure <- measure_at(layout$size)
  panels <- Map(function(panel, layout) {
    c(
      draw_bands(panel$lines, layout, pen), draw_header(panel, layout, pen),
      draw_cells(panel, layout, pen), draw_guides(panel, layout, pen),
      draw_effects(panel, layout, pen, content$colour),
      if (layout$keyed) draw_shrunk(panel, layout, pen, content$colour, measure),
      draw_axis(panel, layout, pen, measure)
    )
  }, content$panels, layout$panels)
  space <- figure_spacing
  parts <- c(
    draw_wrapped(pen, "notice", list(layout$above), space$edge, 0.6, bold = TRUE),
    unlist(panels, recursive = FALSE),
    draw_wrapped(
      pen, "notes", list(layout$notes), space$edge, layout$notes_top + 0.5, scale = space$small
    )
  )
  grid::setChildren(x, do.call(grid::gList, parts))
}

# Widths in ems, at the very size drawn: a bitmap device rounds each letter to its pixels.
device_measure <- function(size, family) {
  function(text, bold = FALSE, scale = 1) {
    bold <- rep_len(bold, length(text))
    points <- numeric(length(text))
    for (face in unique(bold)) {
      font <- grid::gpar(fontsize = size * scale, fontfamily = family, fontface = 1 + face)
      grid::pushViewport(grid::viewport(gp = font), recording = FALSE)
      widths <- grid::stringWidth(text[bold == face])
      points[bold == face] <- grid::convertWidth(widths, "bigpts", TRUE)
      grid::popViewport(recording = FALSE)
    }
    points / size
  }
}

# Functions that take the layout's ems, and give a list of one named grob or of none.
figure_pen <- function(size, family, top) {
  across <- function(x) grid::unit(x * size, "bigpts")
  down <- function(y) grid::unit(top - y * size, "bigpts")
  used <- character()
  named <- function(name, count, grob) {
    # Grid knows a grob by its name, and every panel asks for the same ones.
    used <<- make.unique(c(used, name))
    if (count > 0) list(grid::editGrob(grob, name = used[length(used)]))
  }
  list(
    # `y` is the middle of a line of capitals.
    text = function(name, text, x, y, hjust = 0, bold = FALSE, scale = 1) {
      named(name, length(text), grid::textGrob(
        unname(text), across(x), down(y + 0.36 * scale), hjust = hjust, vjust = 0,
        gp = grid::gpar(fontsize = size * scale, fontfamily = family, fontface = 1 + bold)
      ))
    },
    line = function(name, x0, x1, y0, y1 = y0, lwd = 0.8, col = "black", lty = "solid") {
      style <- grid::gpar(lwd = lwd * size / 8, col = col, lty = lty, lineend = "butt")
      named(name, min(length(x0), length(y0)), grid::segmentsGrob(
        across(x0), down(y0), across(x1), down(y1), gp = style
      ))
    },
    # Matrices, with a row for each shape and a column for each corner. Outlines smooth the edges.
    shape = function(name, x, y, fill, col = fill, lwd = 0.1) {
      named(name, length(x), grid::polygonGrob(
        across(c(t(x))), down(c(t(y))), id.lengths = rep(ncol(x), nrow(x)),
        gp = grid::gpar(fill = fill, col = col, lwd = lwd * size / 8)
      ))
    }
  )
}

draw_boxes <- function(pen, name, left, right, top, bottom, fill) {
  if (length(top) > 0) {
    x <- cbind(rep_len(left, length(top)), right, right, left)
    pen$shape(name, x, cbind(top, top, bottom, bottom), fill)
  }
}

draw_arrowheads <- function(pen, name, x, y, direction, fill = "black") {
  if (length(x) > 0) {
    back <- x - 0.6 * direction
    pen$shape(name, cbind(x, back, back), cbind(y, y - 0.24, y + 0.24), fill)
  }
}

# Texts of several lines each, whose first lines are at `y`.
draw_wrapped <- function(pen, name, texts, x, y, hjust = 0, bold = FALSE, scale = 1) {
  counts <- lengths(texts)
  each <- function(values) rep(rep_len(values, length(texts)), counts)
  offsets <- (sequence(counts) - 1) * figure_spacing$leading * scale
  pen$text(name, unlist(texts), each(x), each(y) + offsets, each(hjust), each(bold), scale)
}

# Every other term is shaded, which leads the eye along its rows.
draw_bands <- function(lines, layout, pen) {
  group <- cumsum(lines$kind != "level")
  comparison <- lines$kind %in% c("outcome", "comparison")
  shaded <- (group - cummax(ifelse(comparison, group, 0))) %% 2 == 0 & !comparison
  band <- function(name, chosen, fill) {
    top <- layout$top[chosen & !duplicated(group)]
    bottom <- layout$bottom[chosen & !duplicated(group, fromLast = TRUE)]
    draw_boxes(pen, name, 0, layout$columns$width, top, bottom, fill)
  }
  c(
    band("bands", shaded, "#F0F3F6"), band("blocks", lines$kind == "comparison", "#DFE5EB"),
    band("outcomes", lines$kind == "outcome", "#CBD4DE")
  )
}

# The middle of a line of the header, counted from its last.
header_line <- function(layout, line) {
  layout$header_bottom - 0.4 - (line - 0.5) * figure_spacing$leading
}

draw_header <- function(panel, layout, pen) {
  columns <- layout$columns
  middles <- ((columns$left + columns$right) / 2)[names(panel$units)]
  x <- c(figure_spacing$edge, ((layout$left + layout$right) / 2)[-1])
  # An arm's name is ruled off from the figures that it spans.
  spanning <- layout$spanning
  y <- header_line(layout, layout$depths) - 0.2 * spanning
  marked <- layout$marked
  c(
    draw_wrapped(pen, "titles", layout$titles, x, y, 0.5 * (seq_along(x) > 1), TRUE),
    pen$line(
      "spans", layout$left[spanning], layout$right[spanning], header_line(layout, 1.55), lwd = 0.4
    ),
    pen$text("units", panel$units, middles, header_line(layout, 1), 0.5),
    pen$text("marked_labels", marked$text, marked$x, header_line(layout, marked$line), 0.5),
    pen$line("rules", 0, columns$width, c(layout$header_top + 0.05, layout$header_bottom))
  )
}

draw_cells <- function(panel, layout, pen) {
  space <- figure_spacing
  kind <- panel$lines$kind
  labels <- layout$labels
  columns <- layout$columns
  numbers <- lapply(colnames(panel$cells)[-1], function(column) {
    text <- panel$cells[, column]
    x <- (columns$left[[column]] + columns$right[[column]]) / 2
    if (!column %in% p_columns) {
      bold <- column == "estimate" & kind == "overall"
      return(pen$text(column, text, x, layout$middle, 0.5, bold))
    }
    # Digits line up on the right, and a star hangs beyond them.
    star <- endsWith(text, "*")
    x <- min(x + 1.4, columns$right[[column]] - 0.5 * any(star))
    x <- ifelse(nchar(text) > 7, columns$right[[column]] - 0.5 * any(star), x)
    c(
      pen$text(column, sub("[*]$", "", text), x, layout$middle, 1),
      if (any(star)) pen$text("stars", rep("*", sum(star)), x[star], layout$middle[star])
    )
  })
  c(
    draw_wrapped(
      pen, "labels", labels, space$edge + space$indent * (kind == "level"),
      layout$middle - (lengths(labels) - 1) * space$leading / 2, bold = kind != "level"
    ),
    unlist(numbers, recursive = FALSE)
  )
}
