#' @rdname effect_curve
#' @export
plot.adasplit_curve <- function(x, ...) draw(autoplot.adasplit_curve(x, ...))

#' @exportS3Method ggplot2::autoplot
autoplot.adasplit_curve <- function(object, ...) { # nolint: object_name.
  check_no_dots(...)
  analysis <- curve_of(object, "object")
  settings <- analysis$settings
  measure <- measure_of(settings)
  curve <- analysis$curve
  times <- shown_scale(settings)
  points <- plain_data_frame(object)
  effects <- c("estimate", "band.low", "band.high")
  points[effects] <- times * points[effects]
  ticks <- Filter(function(at) at >= min(points$value) && at <= max(points$value), curve$quantiles)
  overall <- times * analysis$rows$estimate[1]
  points$value <- as_curve_values(points$value, curve)
  blue <- plot_colours[["blue"]]
  unit <- c(if (measure$points) "percentage points", if (measure$in_time) settings[["time_unit"]])
  ggplot2::ggplot(points, ggplot2::aes(.data$value)) +
    ggplot2::geom_hline(yintercept = times * measure$none, colour = plot_colours[["grey"]]) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$band.low, ymax = .data$band.high), fill = blue, alpha = 0.2
    ) +
    ggplot2::geom_hline(yintercept = overall, linetype = "dashed", na.rm = TRUE) +
    ggplot2::geom_line(ggplot2::aes(y = .data$estimate), colour = blue, linewidth = 0.9) +
    ggplot2::geom_rug(data = data.frame(value = as_curve_values(ticks, curve)), alpha = 0.4) +
    (if (measure$ratio) ratio_axis()) +
    ggplot2::labs(
      x = curve$label, y = toString(c(measure$title, unit)),
      subtitle = wrap_labels(curve_subtitle(analysis), 80), caption = curve_caption(analysis)
    ) +
    plot_theme() +
    synthetic_title(settings$synthetic)
}

ratio_axis <- function() {
  ggplot2::scale_y_log10(
    breaks = function(limits) grDevices::axisTicks(log10(limits), log = TRUE),
    labels = function(at) format(at, scientific = FALSE, drop0trailing = TRUE)
  )
}

curve_subtitle <- function(analysis) {
  measure <- measure_of(analysis$settings)
  until <- if (measure$horizon) c(measure$until, describe_horizon(analysis$settings))
  sprintf(
    "%s: %s against %s", paste(c(outcome_name(analysis), until), collapse = " "),
    arm_name(analysis$trial, "treated"), arm_name(analysis$trial, "control")
  )
}

curve_caption <- function(analysis) {
  level <- describe_level(analysis$settings$conf_level)
  wrap_labels(paste(collapse = " ", c(
    sprintf("The %s band holds for the whole curve.", level),
    sprintf("Dashed: the overall effect, adjusted for %s.", analysis$curve$label),
    if (analysis$settings$measure %in% c("odds_ratio", "hazard_ratio")) {
      "That can lie nearer 1 if the number predicts the outcome."
    },
    "Ticks mark the percentiles.", describe_curve(analysis)
  )), 100, 5)
}
