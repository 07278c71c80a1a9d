# The axis of a report's figure.

# A list of its `limits`, whether it is a `log` axis, the value of no effect, `centre`, and `null`,
# the tested value if that is another.
report_axis <- function(effects, settings, limits) {
  measure <- measure_of(settings)
  axis <- list(
    log = measure$ratio, centre = measure$none, null = if (settings$null != 0) settings$null
  )
  axis$limits <- if (is.null(limits)) default_limits(effects, axis) else check_limits(limits, axis)
  if (is.null(limits)) {
    axis$limits <- pmin(measure$range[2], pmax(measure$range[1], axis$limits))
  }
  axis
}

check_limits <- function(limits, axis) {
  if (!is.numeric(limits) || length(limits) != 2 || !all(is.finite(limits))) {
    abort_argument("limits", "two finite numbers", limits, "Leave it out to have them chosen.")
  }
  if (limits[1] >= axis$centre || limits[2] <= axis$centre || (axis$log && limits[1] <= 0)) {
    abort(
      sprintf("`limits` cannot run from %s to %s.", format(limits[1]), format(limits[2])),
      sprintf(
        "Give one %sbelow %s, which is no effect, and then one above it.",
        if (axis$log) "above 0 and " else "", axis$centre
      )
    )
  }
  as.double(limits)
}

on_axis <- function(values, axis) if (axis$log) log(values) else values

# One very wide interval must not squeeze the others.
default_limits <- function(effects, axis) {
  finite <- function(values) values[is.finite(values)]
  scaled <- lapply(effects, on_axis, axis)
  centre <- on_axis(axis$centre, axis)
  core <- range(finite(scaled$estimate), centre, axis$null)
  typical <- stats::median(finite(scaled$conf.high - scaled$conf.low))
  reach <- core + c(-1, 1) * if (is.na(typical)) 0 else typical
  ends <- range(core, pmin(reach[2], pmax(reach[1], finite(c(scaled$conf.low, scaled$conf.high)))))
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
