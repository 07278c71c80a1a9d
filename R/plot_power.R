#' Plot power curves
#'
#' Draws each method's rate against the first column of the `grid`, with a panel for each
#' combination of the other columns, and bars of two Monte-Carlo standard errors.
#'
#' @param x,object A result of [rt_power()].
#' @param rate Which rate to show.
#' @param ... Not used.
#' @param by_subgroup Whether to give each subgroup a panel of its own, in place of their mean.
#' @inherit plot.adasplit_result return
#' @examples
#' power <- rt_power(
#'   simulate_trial, draws = 200, methods = c("adjusted", "borrow"),
#'   reps = 10, seed = 1, grid = data.frame(effect = c(0.5, 1))
#' )
#' plot(power)
#' plot(power, by_subgroup = TRUE)
#' @export
plot.adasplit_power <- function(x, rate = c("power", "level", "fwer"), ..., by_subgroup = FALSE) {
  draw(autoplot.adasplit_power(x, rate, ..., by_subgroup = by_subgroup))
}

#' @rdname plot.adasplit_power
#' @exportS3Method ggplot2::autoplot
autoplot.adasplit_power <- function(object, # nolint: object_name.
                                    rate = c("power", "level", "fwer"), ...,
                                    by_subgroup = FALSE) {
  check_no_dots(...)
  rate <- check_choice(rate, "rate", c("power", "level", "fwer"))
  settings <- names(simulation_of(object, "x")$grid)
  if (check_flag(by_subgroup, "by_subgroup") && rate == "fwer") {
    abort("The family-wise error belongs to all subgroups together.", "Leave out `by_subgroup`.")
  }
  table <- if (by_subgroup) summary(object) else plain_data_frame(object)
  table <- table[!is.na(table[[rate]]), ]
  panels <- c(settings[-1], if (by_subgroup) "subgroup")
  table$subgroup <- if (by_subgroup) factor(table$subgroup, unique(table$subgroup))
  if (nrow(table) == 0) {
    abort(sprintf("`%s` is NA throughout, because no subgroup counts towards it.", rate))
  }
  table$method <- factor(table$method, unique(table$method))
  table$low <- pmax(0, table[[rate]] - 2 * table[[paste0(rate, ".se")]])
  table$high <- pmin(1, table[[rate]] + 2 * table[[paste0(rate, ".se")]])
  across <- c(settings, "method")[1]
  curves <- is.numeric(table[[across]]) && length(unique(table[[across]])) > 1
  if (!curves) {
    table[[across]] <- factor(table[[across]], unique(table[[across]]))
  }
  count <- nlevels(table$method)
  titles <- c(power = "Power", level = "Level of the raw p-values", fwer = "Family-wise error")
  mapping <- ggplot2::aes(
    .data[[across]], .data[[rate]], colour = .data$method, shape = .data$method
  )
  ggplot2::ggplot(table, mapping) +
    (if (curves) ggplot2::geom_line()) +
    ggplot2::geom_pointrange(
      ggplot2::aes(ymin = .data$low, ymax = .data$high),
      position = if (curves) "identity" else ggplot2::position_dodge(0.5), size = 0.4, na.rm = TRUE
    ) +
    ggplot2::scale_colour_manual(values = rep_len(unname(plot_colours), count)) +
    ggplot2::scale_shape_manual(values = rep_len(c(16, 17, 15, 4, 1, 2, 0), count)) +
    ggplot2::expand_limits(y = c(0, if (rate == "power") 1)) +
    (if (length(panels) > 0) ggplot2::facet_wrap(panels, labeller = "label_both")) +
    ggplot2::labs(
      y = titles[[rate]], colour = NULL, shape = NULL,
      caption = paste0(
        if (!by_subgroup && rate != "fwer") "Means over subgroups. ",
        "Bars are two Monte-Carlo standard errors."
      )
    ) +
    synthetic_title(TRUE) +
    plot_theme()
}
