# Under a seed that users pick too, such as 1, the jitter would follow their simulated columns.
plot_seed <- 1836311903

split_plot <- function(fit, analysis, against, data) {
  if (!method_of(analysis$settings)$splits) {
    abort(sprintf("`method = \"%s\"` makes no split to plot.", analysis$settings$method))
  }
  units <- folds(fit)
  units$position <- units$tau
  axis <- "The split's working score (tau), not an estimate of the effect"
  if (!is.null(against) || !is.null(data)) {
    rows <- c(analysis$trial$data_rows, analysis$trial$total)[1]
    units$position <- split_axis(against, data, rows)[units$row]
    axis <- term_name(against[[2]])
  }
  most <- 20000
  thinned <- nrow(units) > most
  if (thinned) {
    units <- units[with_optional_seed(plot_seed, sample.int(nrow(units), most)), ]
  }
  panels <- intersect(c("partition", "direction"), names(units))
  dense <- nrow(units) > 2000
  jitter <- ggplot2::position_jitter(0.2, 0, plot_seed)
  ggplot2::ggplot(units, ggplot2::aes(.data$position, .data$residual)) +
    ggplot2::geom_hline(yintercept = 0, colour = plot_colours[["grey"]]) +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$fold, shape = .data$fold),
      size = if (dense) 0.7 else 1.5, alpha = if (dense) 0.5 else 0.8, na.rm = TRUE,
      position = if (is.numeric(units$position)) "identity" else jitter
    ) +
    ggplot2::scale_colour_manual(
      values = c(inference = plot_colours[["blue"]], nuisance = plot_colours[["orange"]])
    ) +
    ggplot2::scale_shape_manual(values = c(inference = 16, nuisance = 4)) +
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = list(size = 2, alpha = 1))) +
    (if (length(panels) > 0) ggplot2::facet_wrap(panels, labeller = wrapping_labeller(30))) +
    ggplot2::labs(
      x = axis, y = "Residual (outcome less mu)", colour = "Fold", shape = "Fold",
      caption = if (thinned) sprintf("A random %s patients are shown.", format_count(most))
    ) +
    plot_theme()
}

split_axis <- function(against, data, rows) {
  if (is.null(check_one_sided(against, "against", "~ age"))) {
    abort("`data` needs `against`, as in `against = ~ age`.")
  }
  if (!is.data.frame(data) || nrow(data) != rows) {
    abort_argument("data", sprintf("the analysed data frame of %s", count_of(rows, "row")), data)
  }
  values <- term_reader(data)(against[[2]], environment(against), "against")
  check_one_column(values, term_name(against[[2]]))
}

convergence_plot <- function(analysis) {
  refits <- analysis$convergence
  if (nrow(refits) == 0) {
    abort("This result has no refits to plot: only AdaSplit makes them.")
  }
  control <- analysis$settings$control
  panels <- intersect(c("partition", "direction"), names(refits))
  floor <- 1e-10
  ggplot2::ggplot(refits, ggplot2::aes(.data$revealed, pmax(.data$change, floor))) +
    ggplot2::geom_hline(yintercept = max(control$tolerance, floor), linetype = "dashed") +
    (if (max(refits$step) > 1) {
      ggplot2::geom_line(colour = plot_colours[["sky"]])
    }) +
    ggplot2::geom_point(colour = plot_colours[["blue"]], size = 0.8) +
    ggplot2::scale_y_log10() +
    (if (length(panels) > 0) ggplot2::facet_wrap(panels, labeller = wrapping_labeller(30))) +
    ggplot2::labs(
      x = "Patients revealed", y = "Change in the working score (1 - R-squared)",
      caption = sprintf(
        "The search stops after %s in a row under the dashed line, or when no subgroup has room.",
        count_of(control$window, "refit")
      )
    ) +
    plot_theme()
}
