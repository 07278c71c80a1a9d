# Draws a report's figure. Grid does so on the real device, where its text can be measured.

#' @exportS3Method grid::makeContent
makeContent.adasplit_forest <- function(x) { # nolint: object_name.
  content <- x$content
  if (has_few_symbols()) {
    spell <- device_speller(content$family)
    shown <- c("lines", "cells", "titles")
    content$display[shown] <- spell(content$display[shown])
    content[c("sides", "notes")] <- spell(content[c("sides", "notes")])
  }
  page <- grid::unit(1, "npc")
  height <- grid::convertHeight(page, "bigpts", TRUE)
  width <- max(1, grid::convertWidth(page, "bigpts", TRUE))
  measure_at <- function(size) device_measure(size, content$family)
  layout <- fit_layout(content, width, height, measure_at)
  pen <- figure_pen(layout$size, content$family, (height + layout$height * layout$size) / 2)
  parts <- c(
    draw_bands(content$display$lines, layout, pen), draw_header(content, layout, pen),
    draw_cells(content$display, layout, pen), draw_guides(content, layout, pen),
    draw_effects(content, layout, pen), draw_axis(content, layout, pen, measure_at(layout$size))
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
  named <- function(name, count, grob) if (count > 0) list(grid::editGrob(grob, name = name))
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
    shape = function(name, x, y, fill) {
      named(name, length(x), grid::polygonGrob(
        across(c(t(x))), down(c(t(y))), id.lengths = rep(ncol(x), nrow(x)),
        gp = grid::gpar(fill = fill, col = fill, lwd = 0.1)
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

draw_arrowheads <- function(pen, name, x, y, direction) {
  if (length(x) > 0) {
    back <- x - 0.6 * direction
    pen$shape(name, cbind(x, back, back), cbind(y, y - 0.24, y + 0.24), "black")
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
  since_block <- group - cummax(ifelse(lines$kind == "block", group, 0))
  block <- lines$kind == "block"
  shaded <- since_block %% 2 == 0 & !block
  band <- function(name, chosen, fill) {
    top <- layout$top[chosen & !duplicated(group)]
    bottom <- layout$bottom[chosen & !duplicated(group, fromLast = TRUE)]
    draw_boxes(pen, name, 0, layout$columns$width, top, bottom, fill)
  }
  c(band("bands", shaded, "#F0F3F6"), band("blocks", block, "#D9E0E7"))
}

draw_header <- function(content, layout, pen) {
  space <- figure_spacing
  columns <- layout$columns
  titles <- layout$text$titles
  middles <- (columns$left + columns$right) / 2
  x <- middles[names(titles)]
  x[["label"]] <- space$edge
  x[["estimate"]] <- (columns$left[["forest"]] + columns$right[["estimate"]]) / 2
  last <- layout$header_bottom - 0.4 - space$leading / 2
  arms <- c("treated", "control")
  first <- last - (lengths(titles) - !names(titles) %in% arms) * space$leading
  units <- rep(arm_units(content$display$report), 2)
  c(
    draw_wrapped(pen, "notice", list(layout$text$notice), space$edge, 0.6, bold = TRUE),
    draw_wrapped(pen, "titles", titles, x, first, 0.5 * (names(titles) != "label"), TRUE),
    pen$text("units", units, middles[arms], last, 0.5),
    pen$line("rules", 0, columns$width, c(layout$header_top + 0.05, layout$header_bottom)),
    draw_wrapped(
      pen, "notes", list(layout$text$notes), space$edge, layout$notes_top + 0.5, scale = space$small
    )
  )
}

draw_cells <- function(display, layout, pen) {
  space <- figure_spacing
  kind <- display$lines$kind
  labels <- layout$text$labels
  columns <- layout$columns
  numbers <- lapply(colnames(display$cells)[-1], function(column) {
    text <- display$cells[, column]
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
      pen$text("stars", rep("*", sum(star)), x[star], layout$middle[star])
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

# The lines at no effect, at the null, and at each block's own overall estimate.
draw_guides <- function(content, layout, pen) {
  axis <- content$axis
  rows <- content$display$report$rows
  block <- rows$block[content$display$lines$row]
  first <- which(starts_run(block))
  last <- c(first[-1] - 1, length(block))
  first <- first + (content$display$lines$kind[first] == "block")
  overall <- content$effects$estimate[match(paste(block[first], 0), paste(rows$block, rows$term))]
  vertical <- function(name, values, top, bottom, ...) {
    share <- axis_share(as.double(values), axis)
    inside <- which(share >= 0 & share <= 1)
    x <- forest_position(as.double(values[inside]), axis, layout$columns)
    pen$line(name, x, x, top[inside], bottom[inside], ...)
  }
  foot <- layout$end + 0.3
  c(
    vertical("no_effect", axis$centre, layout$header_bottom, foot),
    vertical("null", axis$null, layout$header_bottom, foot, lty = "12"),
    vertical("overall", overall, layout$top[first], layout$bottom[last], col = "grey35", lty = "33")
  )
}

draw_effects <- function(content, layout, pen) {
  lines <- content$display$lines
  known <- !is.na(content$effects$estimate) | !is.na(content$effects$conf.low)
  drawn <- !is_heading(lines) & known[lines$row]
  effects <- content$effects[lines$row[drawn], ]
  y <- layout$middle[drawn]
  share <- lapply(effects, axis_share, content$axis)
  x <- lapply(effects, forest_position, content$axis, layout$columns)
  bounded <- !is.na(effects$conf.low) & !is.na(effects$conf.high)
  below <- ifelse(bounded, share$conf.low, share$estimate) < 0
  above <- ifelse(bounded, share$conf.high, share$estimate) > 1
  inside <- (share$estimate >= 0 & share$estimate <= 1) %in% TRUE
  overall <- lines$kind[drawn] == "overall"
  # A cut diamond would misstate its interval, so it becomes a small one on a line.
  whole <- overall & bounded & !below & !above
  ends <- c(layout$columns$left[["forest"]], layout$columns$right[["forest"]])
  from <- ifelse(above, pmin(x$conf.low, ends[2] - 1), x$conf.low) + 0.3 * below
  to <- ifelse(below, pmax(x$conf.high, ends[1] + 1), x$conf.high) - 0.3 * above
  ruled <- bounded & !whole
  half <- square_sides(content$display$report$rows$std.error[lines$row[drawn]], overall) / 2
  square <- inside & !overall
  corners <- cbind(
    ifelse(whole, x$conf.low, x$estimate - 0.5), x$estimate,
    ifelse(whole, x$conf.high, x$estimate + 0.5), x$estimate
  )
  diamond <- overall & (inside | whole)
  c(
    pen$line("intervals", from[ruled], to[ruled], y[ruled], lwd = 1),
    draw_boxes(
      pen, "squares", (x$estimate - half)[square], (x$estimate + half)[square], (y - half)[square],
      (y + half)[square], content$colour
    ),
    pen$shape(
      "diamonds", corners[diamond, , drop = FALSE],
      outer(y[diamond], c(0, -0.5, 0, 0.5), `+`), content$colour
    ),
    draw_arrowheads(pen, "cut_below", rep(ends[1], sum(below)), y[below], -1),
    draw_arrowheads(pen, "cut_above", rep(ends[2], sum(above)), y[above], 1)
  )
}

# Areas are in proportion to precision, down to a size that can still be seen.
square_sides <- function(errors, overall) {
  known <- is.finite(errors) & errors > 0 & !overall
  ifelse(known, pmax(0.28, 0.85 * min(errors[known], Inf) / errors), 0.28)
}

draw_axis <- function(content, layout, pen, measure) {
  axis <- content$axis
  columns <- layout$columns
  ticks <- axis_ticks(axis, columns$widths[["forest"]], measure)
  at <- forest_position(ticks$at, axis, columns)
  ends <- forest_position(axis$limits, axis, columns)
  centre <- forest_position(axis$centre, axis, columns)
  y <- layout$end + 0.3
  sides <- c(-1, 1)
  starts <- centre + 0.6 * sides
  tips <- centre + sides * max(3, min(abs(ends - centre)))
  c(
    pen$line("axis", ends[1], ends[2], y),
    pen$line("ticks", at, at, y, y + 0.35),
    pen$text("tick_labels", ticks$labels, at, y + 1.05, 0.5),
    pen$line("side_lines", starts, tips - 0.3 * sides, y + 2.15),
    draw_arrowheads(pen, "side_arrows", tips, rep(y + 2.15, 2), sides),
    draw_wrapped(pen, "sides", layout$text$sides, starts, y + 3.15, c(1, 0), TRUE)
  )
}
