# Draws the forest of a report's figure: its lines, marks and axis.

# The lines at no effect, at a null or margin, and at each comparison's own overall estimate.
draw_guides <- function(panel, layout, pen) {
  axis <- panel$axis
  vertical <- function(name, values, top = layout$header_bottom, bottom = layout$end + 0.3, ...) {
    inside <- is_on_axis(values, axis)
    x <- forest_position(values[inside], axis, layout$columns)
    ends <- function(y) rep_len(y, length(values))[inside]
    pen$line(name, x, x, ends(top), ends(bottom), ...)
  }
  run <- cumsum(starts_run(paste(panel$lines$overall)))
  first <- !duplicated(run)
  c(
    vertical("no_effect", axis$centre), vertical("marked", axis$marked, lwd = 1.4, lty = "11"),
    vertical(
      "overall", panel$lines$overall[first], layout$top[first],
      layout$bottom[!duplicated(run, fromLast = TRUE)], col = "grey35", lty = "33"
    )
  )
}

# Intervals as lines, with an arrowhead where the axis cuts one. The `drawn` have a shape instead.
draw_intervals <- function(effects, y, axis, columns, pen, drawn = FALSE, col = "black", lwd = 1) {
  share <- lapply(effects, axis_share, axis)
  x <- lapply(effects, forest_position, axis, columns)
  bounded <- !is.na(share[[2]]) & !is.na(share[[3]])
  below <- (ifelse(bounded, share[[2]], share[[1]]) < 0) %in% TRUE
  above <- (ifelse(bounded, share[[3]], share[[1]]) > 1) %in% TRUE
  ends <- c(columns$left[["forest"]], columns$right[["forest"]])
  from <- ifelse(above, pmin(x[[2]], ends[2] - 1), x[[2]]) + 0.3 * below
  to <- ifelse(below, pmax(x[[3]], ends[1] + 1), x[[3]]) - 0.3 * above
  ruled <- bounded & !drawn
  c(
    pen$line("intervals", from[ruled], to[ruled], y[ruled], lwd = lwd, col = col),
    draw_arrowheads(pen, "cut_below", rep(ends[1], sum(below)), y[below], -1, col),
    draw_arrowheads(pen, "cut_above", rep(ends[2], sum(above)), y[above], 1, col)
  )
}

is_on_axis <- function(values, axis) (abs(axis_share(values, axis) - 0.5) <= 0.5) %in% TRUE

# A plain estimate moves up, to leave room for the shrunken one under it.
shrunk_offset <- 0.4

draw_effects <- function(panel, layout, pen, colour) {
  lines <- panel$lines
  effects <- lines[effect_columns]
  y <- layout$middle - shrunk_offset * !is.na(lines$shrunk.estimate)
  x <- lapply(effects, forest_position, panel$axis, layout$columns)
  inside <- lapply(effects, is_on_axis, panel$axis)
  overall <- lines$kind == "overall"
  # A cut diamond would misstate its interval, so it becomes a small one on a line.
  whole <- overall & inside$conf.low & inside$conf.high
  half <- lines$side / 2
  square <- inside$estimate & !overall
  corners <- cbind(
    ifelse(whole, x$conf.low, x$estimate - 0.5), x$estimate,
    ifelse(whole, x$conf.high, x$estimate + 0.5), x$estimate
  )
  diamond <- overall & inside$estimate
  c(
    draw_intervals(effects, y, panel$axis, layout$columns, pen, whole & diamond),
    draw_boxes(
      pen, "squares", (x$estimate - half)[square], (x$estimate + half)[square], (y - half)[square],
      (y + half)[square], colour
    ),
    pen$shape(
      "diamonds", corners[diamond, , drop = FALSE],
      outer(y[diamond], c(0, -0.5, 0, 0.5), `+`), colour
    )
  )
}

# Open circles on grey lines, which differ from the squares without colour, and a key to both.
draw_shrunk <- function(panel, layout, pen, colour, measure) {
  effects <- panel$lines[shrunk_columns]
  y <- layout$middle + shrunk_offset
  inside <- is_on_axis(effects$shrunk.estimate, panel$axis)
  circles <- function(name, x, y) {
    turn <- seq_len(24) * pi / 12
    pen$shape(
      name, outer(x, 0.24 * cos(turn), `+`), outer(y, 0.24 * sin(turn), `+`), "white", "grey20", 0.8
    )
  }
  words <- c("Estimate", "Shrunken")
  steps <- measure(words) + 1.6
  key <- layout$columns$left[["forest"]] + (layout$columns$widths[["forest"]] - sum(steps)) / 2 +
    0.6 + c(0, steps[1])
  line <- header_line(layout, max(0, layout$marked$line) + 1)
  c(
    draw_intervals(effects, y, panel$axis, layout$columns, pen, col = "grey50", lwd = 0.8),
    circles(
      "circles", forest_position(effects$shrunk.estimate[inside], panel$axis, layout$columns),
      y[inside]
    ),
    draw_boxes(pen, "key_square", key[1] - 0.28, key[1] + 0.28, line - 0.28, line + 0.28, colour),
    circles("key_circle", key[2], line), pen$text("key", words, key + 0.6, line)
  )
}

draw_axis <- function(panel, layout, pen, measure) {
  axis <- panel$axis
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
    draw_wrapped(pen, "sides", layout$sides, starts, y + 3.35, c(1, 0), TRUE)
  )
}
