# The axis of a report's figure.

# A list of whether it is a `log` axis, its `range`, the value of no effect, `centre`, and any other
# `null`, `margin` and `limits`, all as shown. Sections with the same `name` could share it.
section_scale <- function(section, limits, margin) {
  settings <- section$report$settings
  measure <- measure_of(settings)
  times <- shown_scale(settings)
  has_units <- !measure$ratio && !measure$points && all(is.infinite(measure$range))
  scale <- list(
    name = c(measure$title, if (has_units) section$name), log = measure$ratio,
    range = times * measure$range, centre = measure$none
  )
  scale$null <- if (settings$null != 0) times * no_effect(settings)
  scale$margin <- if (!is.null(margin)) times * check_margin(margin, measure)
  scale$limits <- if (!is.null(limits)) times * check_limits(limits, measure)
  if (any(scale$margin < scale$limits[1], scale$margin > scale$limits[2])) {
    abort("`margin` lies outside `limits`.", "Widen the limits, or leave them out.")
  }
  scale
}

as_proportions <- "Give a difference in risks as a proportion: 0.1 for 10 percentage points."

check_margin <- function(margin, measure) {
  if (!is.numeric(margin) || !length(margin) %in% 1:2 || !all(is.finite(margin))) {
    abort_argument("margin", "one or two finite numbers", margin)
  }
  range <- if (measure$ratio) c(0, Inf) else if (measure$points) c(-1, 1) else measure$range
  wrong <- margin <= range[1] | margin >= range[2]
  if (any(wrong)) {
    abort(
      sprintf(
        "`margin` cannot be %s for the %s.", format_number(margin[wrong][1]), measure$estimand
      ),
      if (measure$points) as_proportions else "Give it on the scale of the estimates."
    )
  }
  unique(as.double(margin))
}

check_limits <- function(limits, measure) {
  if (!is.numeric(limits) || length(limits) != 2 || !all(is.finite(limits))) {
    abort_argument("limits", "two finite numbers", limits, "Leave it out to have them chosen.")
  }
  problem <- sprintf(
    "`limits` cannot run from %s to %s.", format_number(limits[1]), format_number(limits[2])
  )
  if (limits[1] >= measure$none || limits[2] <= measure$none || (measure$ratio && limits[1] <= 0)) {
    abort(problem, sprintf(
      "Give one %sbelow %s, which is no effect, and then one above it.",
      if (measure$ratio) "above 0 and " else "", measure$none
    ))
  }
  if (measure$points && any(abs(limits) > 2)) {
    abort(problem, as_proportions)
  }
  as.double(limits)
}

# The scale with its `limits`, and with the values of the lines to draw, named by their labels.
report_axis <- function(lines, scale) {
  axis <- scale
  label <- function(word, values) {
    stats::setNames(as.double(values), sprintf("%s %s", word, format_number(values)))
  }
  null <- setdiff(scale$null, scale$margin)
  axis$marked <- sort(c(label("Margin", scale$margin), label("Null", null)))
  if (is.null(scale$limits)) {
    axis$limits <- pmin(scale$range[2], pmax(scale$range[1], default_limits(lines, axis)))
  }
  axis
}

on_axis <- function(values, axis) if (axis$log) log(values) else values

# One very wide interval must not squeeze the others.
default_limits <- function(lines, axis) {
  finite <- function(values) values[is.finite(values)]
  scaled <- lapply(lines[c(effect_columns, shrunk_columns)], on_axis, axis)
  centre <- on_axis(axis$centre, axis)
  points <- c(scaled$estimate, scaled$shrunk.estimate, centre, on_axis(axis$marked, axis))
  core <- range(finite(points))
  typical <- stats::median(finite(scaled$conf.high - scaled$conf.low))
  reach <- core + c(-1, 1) * if (is.na(typical)) 0 else typical
  ends <- range(core, pmin(reach[2], pmax(reach[1], finite(unlist(scaled)))))
  span <- if (diff(ends) > 0) diff(ends) else 4
  # Room for both sides' arrows, and beyond an estimate whose interval has no end.
  ends <- range(ends, centre + c(-0.12, 0.12) * span, core + c(-0.04, 0.04) * span)
  if (!axis$log) {
    return(range(pretty(ends, 7)))
  }
  ends <- exp(ends)
  ladder <- pretty(ends, 7)
  if (ladder[1] <= 0 || !is_narrow(range(ladder))) {
    ladder <- log_ladder(ends, c(1, 2, 3, 5))
  }
  c(max(ladder[ladder <= ends[1]], min(ladder)), min(ladder[ladder >= ends[2]], max(ladder)))
}

# Over so short a range of ratios, evenly spaced numbers read best.
is_narrow <- function(limits) limits[2] / limits[1] <= 4

log_ladder <- function(limits, steps) {
  c(outer(steps, 10^seq(floor(log10(limits[1])), ceiling(log10(limits[2])))))
}

# From 0 at the left end to 1 at the right; beyond them for a value off the axis.
axis_share <- function(values, axis) {
  ends <- on_axis(axis$limits, axis)
  (on_axis(values, axis) - ends[1]) / diff(ends)
}

# The fullest set of ticks whose labels stay apart on an axis of `width`, in ems.
axis_ticks <- function(axis, width, measure) {
  limits <- axis$limits
  even <- lapply(c(7, 5, 3, 2), function(count) pretty(limits, count))
  sets <- c(
    if (!axis$log || is_narrow(limits)) even,
    if (axis$log) {
      doublings <- if (all(log2(limits) %% 1 == 0)) list(2^(-6:6))
      powers <- lapply(c(1, 2, 4, 8), function(step) 10^(step * -10:10))
      c(doublings, list(log_ladder(limits, c(1, 2, 5))), powers)
    },
    list(NULL)
  )
  # The ends are labelled too, where they fit.
  sets <- unlist(lapply(sets, function(set) list(c(set, limits), set)), recursive = FALSE)
  for (set in sets) {
    at <- unique(signif(c(set, axis$centre), 10))
    at <- sort(at[at >= limits[1] - 1e-9 * abs(limits[1]) & at <= limits[2] * (1 + 1e-9)])
    labels <- vapply(at, format, "", digits = 6, scientific = 3, decimal.mark = ".")
    halves <- measure(labels) / 2
    gaps <- diff(axis_share(at, axis)) * width - halves[-1] - halves[-length(at)]
    if (length(at) > 1 && all(gaps > 0.6)) break
  }
  list(at = at, labels = labels)
}
