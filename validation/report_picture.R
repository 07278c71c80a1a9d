# One picture of every check of every cell, against its band. FALSE if there is nothing to draw.

draw_checks <- function(results, choices, file) {
  results <- results[!is.na(results$rate), ]
  if (nrow(results) == 0) {
    return(FALSE)
  }
  kinds <- vapply(results$cell, function(name) parse_cell(name, choices)[["data"]], "")
  results$data <- droplevels(factor(kinds, rev(choices$data)))
  results$check <- droplevels(factor(results$check, row.names(promises)))
  results <- results[order(results$verdict != "pass"), ]
  bands <- promises[levels(results$check), ]
  bands$check <- factor(row.names(bands), row.names(bands))
  mapped <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))
  picture <- ggplot2::ggplot(results) +
    ggplot2::geom_rect(
      mapped(xmin = "low", xmax = "high"), bands, ymin = -Inf, ymax = Inf, fill = "#dcebdc"
    ) +
    ggplot2::geom_point(
      mapped(x = "rate", y = "data", colour = "verdict", shape = "verdict", size = "verdict"),
      position = ggplot2::position_jitter(0, 0.3, seed = 1)
    ) +
    ggplot2::facet_wrap(~check, ncol = 4, scales = "free_x") +
    ggplot2::scale_x_sqrt(
      breaks = c(0, 1, 3, 5, 7, 10, 20, 40, 50, 60, 100) / 100, labels = function(rate) 100 * rate,
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::scale_y_discrete() +
    ggplot2::scale_colour_manual(values = c(pass = "grey25", excused = "blue", miss = "#D55E00")) +
    ggplot2::scale_shape_manual(values = c(pass = 16, excused = 1, miss = 17)) +
    ggplot2::scale_size_manual(values = c(pass = 0.8, excused = 1.5, miss = 2.2)) +
    ggplot2::labs(
      x = "Percent in synthetic trials, with the band shaded", y = "Kind of data",
      caption = "A check stops once it is settled, so a pass can lie outside its band by chance."
    ) +
    ggplot2::theme_bw() +
    ggplot2::theme(legend.position = "top", panel.grid = ggplot2::element_blank())
  height <- 1.3 + ceiling(nrow(bands) / 4) * (0.7 + 0.15 * nlevels(results$data))
  ggplot2::ggsave(file, picture, width = 11, height = height, dpi = 130)
  TRUE
}
