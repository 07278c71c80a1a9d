#' Who carried the evidence of a scan
#'
#' For each subgroup of a result of `method = "scan"`, the guesses at who gains that make up most of
#' its statistic.
#'
#' **This is exploratory.** The p-value is for the subgroup, not for any of these descriptions. They
#' were picked from many for fitting these data, so they overstate what they show, and where the
#' subgroup is not rejected they are likely to be noise. Their thresholds are the subgroup's
#' tertiles and quartiles, not estimated cut-points. Test one in a new trial before acting on it.
#'
#' @param fit A result of [rt_subgroup()] with `method = "scan"`.
#' @param top The most guesses to show for each subgroup, up to 10.
#' @return A data frame of class `adasplit_responders`:
#' \describe{
#'   \item{`subgroup`, `rejected`}{The subgroup, and its test's decision.}
#'   \item{`direction`}{That of the test with the smaller p-value.}
#'   \item{`who`}{The units that the guess weights, in the data's own words and units.}
#'   \item{`covariate`}{The column that it uses, if any.}
#'   \item{`n`}{How many units it weights.}
#'   \item{`z`}{Its standardised sum, which selection biases upward.}
#'   \item{`share`}{Its share of the statistic behind the raw p-value.}
#' }
#' `plot()` draws the shares, and `ggplot2::autoplot()` returns that plot.
#' @examples
#' synthetic <- simulate_trial(scenario = "step", seed = 1)
#' fit <- rt_subgroup(y ~ z, synthetic, ~ subgroup, ~ x1 + x2 + x3, "scan", seed = 1)
#' responders(fit)
#' plot(responders(fit))
#' @export
responders <- function(fit, top = 3) {
  analysis <- analysis_of(fit)
  top <- check_whole(top, "top", 1, 10)
  if (analysis$settings$method != "scan") {
    abort(sprintf(
      "Only `method = \"scan\"` looks for responders, and this result is of \"%s\".",
      analysis$settings$method
    ))
  }
  found <- analysis$responders[analysis$responders$subgroup %in% fit$subgroup, ]
  found <- found[order(match(found$subgroup, fit$subgroup), -found$share), ]
  found <- found[stats::ave(found$share, found$subgroup, FUN = seq_along) <= top, ]
  table <- c(found[1], list(rejected = fit$rejected[match(found$subgroup, fit$subgroup)]), found[-1])
  structure(
    list2DF(table),
    shown = stats::setNames(shown_labels(fit$subgroup, analysis), fit$subgroup),
    synthetic = analysis$settings$synthetic, class = c("adasplit_responders", "data.frame")
  )
}

exploratory_notice <- paste(
  "Exploratory: each p-value is for its subgroup, not for these descriptions, which were picked",
  "for fitting the data."
)

#' @export
print.adasplit_responders <- function(x, digits = 2, ...) {
  write_wrapped(c(if (isTRUE(attr(x, "synthetic"))) synthetic_notice, exploratory_notice, ""))
  table <- plain_data_frame(x)
  if (!is.null(attr(x, "shown"))) {
    table$subgroup <- unname(attr(x, "shown")[table$subgroup])
  }
  hidden <- c("covariate", if (length(unique(table$direction)) == 1) "direction")
  withr::with_options(list(width = 10000), {
    print(table[setdiff(names(table), hidden)], digits = digits, row.names = FALSE, right = FALSE, ...)
  })
  invisible(x)
}

#' @rdname responders
#' @param x,object A result of `responders()`.
#' @param ... Not used.
#' @export
plot.adasplit_responders <- function(x, ...) draw(autoplot.adasplit_responders(x, ...))

#' @rdname responders
#' @exportS3Method ggplot2::autoplot
autoplot.adasplit_responders <- function(object, ...) { # nolint: object_name.
  check_no_dots(...)
  if (is.null(attr(object, "shown")) || nrow(object) == 0) {
    abort_argument("x", "a result of `responders()` with all its columns and some rows", object)
  }
  table <- plain_data_frame(object)
  labels <- attr(object, "shown")[table$subgroup]
  if (length(unique(table$direction)) > 1) {
    labels <- sprintf("%s (%s)", labels, table$direction)
  }
  table$panel <- factor(labels, unique(labels))
  table$place <- factor(seq_len(nrow(table)), rev(seq_len(nrow(table))))
  verdicts <- c("Subgroup not rejected", "Subgroup rejected")
  table$verdict <- factor(verdicts[1 + table$rejected], verdicts)
  ggplot2::ggplot(table, ggplot2::aes(.data$share, .data$place, fill = .data$verdict)) +
    ggplot2::geom_col(width = 0.7, show.legend = TRUE) +
    ggplot2::facet_grid(
      panel ~ ., scales = "free_y", space = "free_y", labeller = wrapping_labeller(18)
    ) +
    ggplot2::scale_y_discrete(labels = stats::setNames(wrap_labels(table$who, 50, 2), table$place)) +
    ggplot2::scale_fill_manual(values = c("grey80", plot_colours[["blue"]]), drop = FALSE) +
    ggplot2::expand_limits(x = 1) +
    ggplot2::labs(
      x = "Share of the evidence", y = NULL, fill = NULL,
      caption = wrap_labels(exploratory_notice, 90)
    ) +
    synthetic_title(attr(object, "synthetic")) +
    plot_theme() +
    ggplot2::theme(
      strip.text.y = ggplot2::element_text(angle = 0, hjust = 0),
      panel.grid.major.y = ggplot2::element_blank()
    )
}
