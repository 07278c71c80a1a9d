# Redraws the README's plot from the demo.
source("inst/examples/colon.R")
ggplot2::ggsave(
  "man/figures/colon-forest.png", ggplot2::autoplot(fit),
  width = 7, height = 3, dpi = 100, bg = "white"
)
