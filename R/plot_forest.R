forest_plot <- function(fit, analysis) {
  settings <- analysis$settings
  table <- plain_data_frame(fit)
  table$subgroup <- shown_labels(table$subgroup, analysis)
  table$position <- rev(seq_len(nrow(table)))
  verdicts <- c("Not rejected", paste("Rejected at", format_number(settings$alpha)))
  table$verdict <- factor(verdicts[1 + table$rejected], verdicts)
  lines <- if (nrow(table) > 16) 1 else 2
  labels <- sprintf("%s (n = %s)", wrap_labels(table$subgroup, 45, lines), format_count(table$n))
  p_values <- paste0(
    format_p(table$adj.p.value), ifelse(is.na(table$estimate), " (no estimate)", "")
  )
  ggplot2::ggplot(table, ggplot2::aes(.data$estimate, .data$position, colour = .data$verdict)) +
    ggplot2::geom_vline(xintercept = no_effect(settings), colour = plot_colours[["grey"]]) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high),
      data = table[!is.na(table$conf.low) & !is.na(table$estimate), ], show.legend = FALSE
    ) +
    endless_arrows(table, measure_of(settings)$ratio) +
    # Since ggplot2 3.5, a verdict that no row has gets its key only if the legend is asked for.
    ggplot2::geom_point(
      ggplot2::aes(shape = .data$verdict), size = 2.5, fill = "white", na.rm = TRUE,
      show.legend = TRUE
    ) +
    ggplot2::scale_y_continuous(
      breaks = table$position, labels = labels, limits = c(0.5, nrow(table) + 0.5),
      expand = c(0, 0),
      sec.axis = ggplot2::dup_axis(name = "Adjusted p-value", labels = p_values)
    ) +
    ggplot2::scale_colour_manual(values = unname(plot_colours[c("black", "blue")]), drop = FALSE) +
    ggplot2::scale_shape_manual(values = c(21, 19), drop = FALSE) +
    ggplot2::labs(
      x = wrap_labels(sprintf(
        "Treated (%s = %s) %s control", analysis$trial$treatment, analysis$trial$arms[[1]],
        c(measure_of(settings)$joint, "against")[1]
      )),
      y = NULL, colour = NULL, shape = NULL,
      caption = wrap_labels(sprintf(
        "%s: %s, with %s %s intervals. Test: %s.", analysis$trial$outcome,
        describe_estimand(settings), describe_level(settings$conf_level), interval_kind(settings),
        describe_test(analysis)
      ), 90, 4)
    ) +
    plot_theme() +
    ggplot2::theme(axis.title.y.right = ggplot2::element_text(margin = ggplot2::margin(l = 8)))
}

# An infinite limit is drawn at the panel's edge, where it would pass for a finite one.
endless_arrows <- function(table, ratio) {
  ends <- rbind(cbind(table, end = table$conf.low), cbind(table, end = table$conf.high))
  ends <- ends[is.infinite(ends$end) & !is.na(ends$estimate), ]
  if (ratio) {
    ggplot2::scale_x_log10()
  } else if (nrow(ends) > 0) {
    list(
      ggplot2::geom_segment(
        ggplot2::aes(xend = .data$end, yend = .data$position), data = ends, show.legend = FALSE,
        arrow = grid::arrow(25, grid::unit(6, "points"), type = "closed")
      ),
      ggplot2::scale_x_continuous(expand = ggplot2::expansion(0.15))
    )
  }
}
