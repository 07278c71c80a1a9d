#' Plot a result
#'
#' `plot()` draws, and `ggplot2::autoplot()` returns the same plot without drawing it.
#'
#' * `"forest"`: each subgroup's estimate and interval, with its adjusted p-value. An arrow
#'   marks an infinite limit.
#' * `"heatmap"`: the raw p-values, laid out by the crossed variables of `subgroups`. Pass more
#'   results on the same subgroups to compare methods.
#' * `"split"`: each patient's residual against the split's working score or a covariate, by fold.
#' * `"convergence"`: how much each of AdaSplit's refits changed that score.
#' * `"reference"`: the distribution of the statistic over the re-drawn treatments, with the
#'   observed value.
#'
#' @param x,object A result of [rt_subgroup()] or [adasplit()].
#' @param type The kind of plot.
#' @param ... For a heat map, more results; any names become their titles.
#' @param subgroup The labels or row numbers of the subgroups to show. The default is all.
#' @param against,data For `"split"`: a one-sided formula for the horizontal axis, and the data
#'   frame that was analysed, which a result does not keep.
#' @return A ggplot; invisibly from `plot()`.
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' fit <- adasplit(y ~ z, synthetic, ~ subgroup, ~ x1 + x2 + x3 + x4 + x5, seed = 1)
#' plot(fit)
#' plot(fit, "split", against = ~ x2, data = synthetic)
#' plot(fit, "reference", subgroup = "G1")
#' @export
plot.adasplit_result <- function(x, type = "forest", ..., subgroup = NULL, against = NULL,
                                 data = NULL) {
  draw(autoplot.adasplit_result(x, type, ..., subgroup = subgroup, against = against, data = data))
}

#' @rdname plot.adasplit_result
#' @exportS3Method ggplot2::autoplot
autoplot.adasplit_result <- function(object, type = "forest", ..., # nolint: object_name.
                                     subgroup = NULL, against = NULL, data = NULL) {
  analysis <- result_of(object)
  type <- check_choice(type, "type", c("forest", "heatmap", "split", "convergence", "reference"))
  if (type != "heatmap") {
    check_no_dots(...)
  }
  if (type != "split" && !(is.null(against) && is.null(data))) {
    abort("`against` and `data` apply only to `type = \"split\"`.")
  }
  if (type == "convergence" && !is.null(subgroup)) {
    abort("`subgroup` does not apply to convergence: all subgroups share one working score.")
  }
  fit <- choose_subgroups(object, subgroup)
  figure <- switch(type,
    forest = forest_plot(fit, analysis),
    heatmap = heat_map(name_fits(list(fit, ...))),
    split = split_plot(fit, analysis, against, data),
    convergence = convergence_plot(analysis),
    reference = reference_plot(fit, analysis)
  )
  figure + synthetic_title(analysis$settings$synthetic)
}

draw <- function(figure) {
  local_plain_numbers()
  print(figure)
  invisible(figure)
}

choose_subgroups <- function(fit, subgroup) {
  rows <- match(subgroup, if (is.numeric(subgroup)) seq_len(nrow(fit)) else fit$subgroup)
  shown <- shown_labels(fit$subgroup, analysis_of(fit))
  rows[is.na(rows)] <- match(subgroup[is.na(rows)], shown)
  if (anyNA(rows)) {
    choices <- enumerate(quote_values(fit$subgroup), last = "or")
    abort_argument(
      "subgroup", sprintf("a row number or a label (%s)", choices), subgroup[is.na(rows)][1]
    )
  }
  if (nrow(fit) == 0) {
    abort("There is no subgroup to plot.")
  }
  if (length(rows) == 0) fit else fit[unique(rows), ]
}

# The palette of Okabe and Ito, which survives colour blindness.
plot_colours <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73", orange = "#E69F00",
  purple = "#CC79A7", sky = "#56B4E9", black = "#000000", grey = "#999999"
)

plot_theme <- function() {
  theme <- ggplot2::theme_minimal() + ggplot2::theme(
    panel.grid.minor = ggplot2::element_blank(), legend.position = "bottom",
    panel.spacing = ggplot2::unit(10, "points"),
    plot.title = ggplot2::element_text(size = ggplot2::rel(1), face = "bold"),
    plot.title.position = "plot", plot.caption.position = "plot"
  )
  list(theme, spell_symbols())
}

synthetic_title <- function(synthetic) if (synthetic) ggplot2::labs(title = "Synthetic data")

# Fits each label into a few lines. The middle of a longer one is cut, unless that makes two alike.
wrap_labels <- function(labels, width = 40, lines = 3) {
  labels <- as.character(labels)
  half <- (width - 5) * lines / 2
  long <- nchar(labels) > max(width, 2 * half)
  short <- labels
  short[long] <- paste0(
    substr(labels[long], 1, half), "...", substring(labels[long], nchar(labels[long]) - half + 4)
  )
  if (length(unique(short)) == length(unique(labels))) {
    labels <- short
  }
  if (lines == 1) {
    return(labels)
  }
  vapply(strwrap(labels, width + 1, simplify = FALSE), paste, "", collapse = "\n")
}

wrapping_labeller <- function(width, lines = 3) {
  ggplot2::as_labeller(function(labels) wrap_labels(labels, width, lines))
}
