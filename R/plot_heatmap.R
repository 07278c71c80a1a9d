# Titles are the names given, or else the methods.
name_fits <- function(fits) {
  methods <- vapply(fits, function(fit) result_of(fit, "...")$settings$method, "")
  given <- if (is.null(names(fits))) character(length(fits)) else names(fits)
  labels <- function(fit) analysis_of(fit)$family$label
  if (!all(vapply(fits, function(fit) identical(labels(fit), labels(fits[[1]])), TRUE))) {
    abort("The results in a heat map must have the same subgroups.")
  }
  fits <- lapply(fits, function(fit) fit[fit$subgroup %in% fits[[1]]$subgroup, ])
  stats::setNames(fits, make.unique(ifelse(nzchar(given), given, methods), " "))
}

heat_map <- function(fits) {
  table <- stack_rows(Map(function(fit, title) {
    c(plain_data_frame(fit), list(title = factor(rep(title, nrow(fit)), names(fits))))
  }, fits, names(fits)))
  terms <- analysis_of(fits[[1]])$trial$terms
  cells <- terms[[1]]$cells
  crossed <- length(terms) == 1 && length(cells) > 1
  if (crossed) {
    # The last term runs across, and the others down.
    at <- match(table$subgroup, terms[[1]]$label)
    down <- do.call(paste, c(unname(cells[-length(cells)]), sep = ", "))
    table$row <- factor(down[at], rev(unique(down)))
    table$column <- cells[[length(cells)]][at]
  } else {
    labels <- shown_labels(table$subgroup, analysis_of(fits[[1]]))
    table$row <- factor(labels, rev(unique(labels)))
    table$column <- table$title
  }
  table$text <- paste0(
    ifelse(table$p.value < 0.001, "<.001", sub("^0", "", sprintf("%.3f", table$p.value))),
    ifelse(table$rejected, "*", "")
  )
  lines <- if (nlevels(table$row) > 16) 1 else 3
  across <- nlevels(table$column) * if (crossed) min(3, length(fits)) else 1
  ggplot2::ggplot(table, ggplot2::aes(.data$column, .data$row)) +
    # The logarithm is taken here, as ggplot2 3.5 renamed a scale's `trans` to `transform`.
    ggplot2::geom_tile(ggplot2::aes(fill = pmax(log10(.data$p.value), -3)), colour = "white") +
    ggplot2::geom_text(ggplot2::aes(label = .data$text, colour = .data$p.value < 0.025), size = 3) +
    ggplot2::scale_fill_viridis_c(
      "P-value", option = "cividis", limits = c(-3, 0),
      breaks = -3:0, labels = c(".001", ".01", ".1", "1")
    ) +
    ggplot2::scale_colour_manual(values = c(`FALSE` = "black", `TRUE` = "white"), guide = "none") +
    ggplot2::scale_x_discrete(labels = function(labels) wrap_labels(labels, max(10, 60 / across))) +
    ggplot2::scale_y_discrete(labels = function(labels) wrap_labels(labels, 30, lines)) +
    (if (crossed) ggplot2::facet_wrap("title", ncol = 3, scales = "free_x")) +
    ggplot2::labs(x = NULL, y = NULL, caption = "* Rejected after adjustment for multiplicity") +
    plot_theme() +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}
