markup_labels <- c(
  "<b>x</b> <br>", "*a* _b_ `c`", "$x$ $$y$$", "a|b & c &amp;", "\\(x\\) \\n \\",
  "[1](2) \"q\" -- @a"
)

long_label <- "Previous myocardial infarction, stroke or revascularisation."

# Synthetic patients in three arms, with an outcome of each kind and some awkward subgroups.
report_trial <- function() {
  withr::with_seed(1, {
    trial <- data.frame(
      arm = rep(c("Placebo", "Drug", "Other"), 120), sex = rep(c("F", "M"), each = 180),
      age = round(runif(360, 40, 80)), site = rep(1:4, each = 90), ward = rep(1:120, 3),
      stage = sample(c("I", "II", NA), 360, replace = TRUE), many = gl(36, 10),
      markup = factor(rep(markup_labels, each = 60), markup_labels),
      odd = sample(c("No events", "One arm", long_label, "Plain"), 360, replace = TRUE)
    )
    treated <- trial$arm != "Placebo"
    trial$odd[trial$odd == "One arm" & treated] <- "Plain"
    trial$y <- trial$age / 10 + treated + rnorm(360)
    trial$event <- rbinom(360, 1, 0.6 - 0.2 * treated) * !(trial$odd == "No events" & treated)
    trial$time <- rexp(360, 1 - 0.4 * treated)
    trial$grade <- ordered(round(trial$y / 2))
    structure(trial, synthetic = TRUE)
  })
}

small_report <- function(formula = event ~ arm, subgroups = ~ sex + stage, ..., treated = "Drug") {
  quietly(subgroup_report(
    formula, report_trial(), subgroups, ..., treated = treated, reference = "Placebo",
    draws = 500, seed = 1
  ))
}

squished <- function(text) {
  trimws(gsub("[\\s\u00a0]+", " ", paste(text, collapse = " "), perl = TRUE))
}

printed <- function(...) squished(utils::capture.output(print(...)))

expect_says <- function(text, ...) {
  for (phrase in c(...)) testthat::expect_match(text, phrase, fixed = TRUE)
}

# For tests of estimates, in which the p-values play no part.
estimate_only <- function(...) quietly(rt_subgroup(..., draws = 1, seed = 1, threads = 1))
report_only <- function(...) quietly(subgroup_report(..., draws = 1, seed = 1, threads = 1))

effect_of <- function(row) c(row$estimate, row$conf.low, row$conf.high)

exact_glm <- function(formula, data, link = "logit", ...) {
  stats::glm(formula, stats::binomial(link), data, control = list(epsilon = 1e-14), ...)
}

# A ratio and its limits against a model's coefficient, by default the last.
expect_ratio <- function(row, model, index = length(stats::coef(model))) {
  theirs <- c(stats::coef(model)[index], stats::confint.default(model)[index, ])
  testthat::expect_equal(effect_of(row), unname(exp(theirs)), tolerance = 1e-6)
}

errors_of <- function(report) report_of(report)$rows$std.error

# A row for each treated unit and a column for each control.
wins_of <- function(treated, control) (sign(outer(treated, control, `-`)) + 1) / 2

# The grobs of a report's figure, by name.
figure_parts <- function(report, ...) {
  figure <- ggplot2::autoplot(report, ...)
  withr::local_pdf(NULL, width = 7, height = attr(figure, "height"))
  grid::makeContent(figure$layers[[1]]$geom_params$grob)$children
}

drawn_notes <- function(report, ...) squished(figure_parts(report, ...)$notes$label)

section_of <- function(...) report_display(...)$sections[[1]]
