# Runs the demo, and saves its forest plot. The README's is man/figures/colon-forest.png.
source("inst/examples/colon.R")
path <- commandArgs(trailingOnly = TRUE)[1]
figure <- ggplot2::autoplot(report)
ggplot2::ggsave(path, figure, width = 7, height = attr(figure, "height"), dpi = 120, bg = "white")
cat(sprintf("\nThe forest plot is in %s.\n", path))
