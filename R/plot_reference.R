reference_plot <- function(fit, analysis) {
  tests <- analysis$tests
  tests$subgroup <- analysis$family$label[tests$row]
  tests <- tests[tests$subgroup %in% fit$subgroup, ]
  tests <- tests[order(match(tests$subgroup, fit$subgroup)), ]
  tests$subgroup <- shown_labels(tests$subgroup, analysis)
  crowded <- nrow(tests) > 9
  two_sided <- analysis$settings$alternative == "two.sided"
  titles <- sprintf(
    "%s\n%sp %s", wrap_labels(tests$subgroup, if (crowded) 18 else 28, 2),
    if (two_sided) paste0(tests$direction, ": ") else "",
    sub("= <", "< ", paste("=", format_p(tests$p.value)))
  )
  tests$panel <- factor(seq_len(nrow(tests)), labels = make.unique(titles, " "))
  # The engine tests `less` as `greater` on the negated outcome.
  tests$sign <- ifelse(tests$direction == "less", -1, 1)
  bars <- stack_rows(lapply(seq_len(nrow(tests)), function(index) {
    shares <- tests$shares[[index]]
    edges <- tests$sign[index] *
      seq(tests$lower[index], tests$upper[index], length.out = length(shares) + 1)
    filled <- which(shares > 0)
    list(
      panel = tests$panel[rep(index, length(filled))],
      from = edges[filled], to = edges[filled + 1], share = shares[filled]
    )
  }))
  ggplot2::ggplot(bars) +
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$from, xmax = .data$to, ymin = 0, ymax = .data$share),
      fill = plot_colours[["sky"]]
    ) +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$sign * .data$statistic),
      data = tests[c("panel", "sign", "statistic")], colour = plot_colours[["vermilion"]]
    ) +
    ggplot2::facet_wrap("panel", scales = "free") +
    ggplot2::scale_x_continuous(
      n.breaks = if (crowded) 3 else 5, guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::labs(
      x = "Statistic", y = "Share of re-drawn treatments",
      caption = "The line is the observed statistic. P-values are one-sided and not adjusted."
    ) +
    (if (crowded) ggplot2::scale_y_continuous(breaks = NULL)) +
    plot_theme()
}
