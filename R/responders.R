#' Who seems to gain, after a scan or a split
#'
#' For each subgroup of a result of `method = "scan"`, the guesses at who gains that make up most of
#' its statistic.
#'
#' **This is exploratory.** The p-value is for the subgroup, not for any of these descriptions. They
#' were picked from many for fitting these data, so they overstate what they show, and where the
#' subgroup is not rejected they are likely to be noise. None says that the other patients do not
#' gain. Their thresholds are the subgroup's tertiles and quartiles, not estimated cut-points. Test
#' one in a new trial before acting on it.
#'
#' Each guess uses one column of the covariates, as the formula made it: `log(age)` has thresholds
#' on the log scale, and `age:sex` or `poly(age, 2)` on that of a product or a basis. Two guesses
#' use none. "Everyone alike" has equal weights, or nearly; "as the other subgroups predict" has
#' those of `method = "borrow"`.
#'
#' @section After a split:
#' For `"adasplit"` and `"random_split"`, the rows describe the [refitted
#' effect][coef.adasplit_result]. Each names the side of a covariate's mean that gains more. `share`
#' is that covariate's squared correlation with the effect in the subgroup, `z` is `NA`, and the
#' further column `effect` is the mean fitted effect of those patients.
#'
#' @param fit A result or a report of a scan or a split. A saved one needs no Java.
#' @param top The most guesses to show for each subgroup, up to 10.
#' @return A data frame of class `adasplit_responders`, with no rows for a subgroup that had nothing
#'   to test:
#' \describe{
#'   \item{`subgroup`, `rejected`}{The subgroup, and its test's decision.}
#'   \item{`direction`}{`"greater"` if these patients' outcomes seem raised or their survival
#'     lengthened, and otherwise `"less"`. A two-sided test shows only the direction with the
#'     smaller p-value.}
#'   \item{`who`}{The patients whom the guess weights, in the data's own words and units.}
#'   \item{`covariate`}{The covariate that it uses, if any.}
#'   \item{`n`}{How many patients it weights.}
#'   \item{`z`}{Its standardised sum, positive in that direction. Selection biases it upward.}
#'   \item{`share`}{Its share of the statistic behind the raw p-value. That includes its prior,
#'     which the other subgroups shape, so they tend to agree. It is not a probability.}
#' }
#' `plot()` draws the shares, and `ggplot2::autoplot()` returns that plot.
#' @examples
#' synthetic <- simulate_trial(1000, "step", effect = 1.5, seed = 1)
#' fit <- rt_subgroup(y ~ z, synthetic, ~ subgroup, ~ x1 + x2 + x3, "scan", seed = 1)
#' responders(fit)
#' plot(responders(fit))
#' @export
responders <- function(fit, top = 3) {
  analysis <- analysis_of(fit)
  top <- check_whole(top, "top", 1, 10)
  if (is.null(analysis$responders)) {
    looks <- function(method) method$responders || method$splits
    abort(if (looks(method_of(analysis$settings))) {
      sprintf("This result was saved by adasplit %s, without its responders.", analysis$version)
    } else {
      sprintf(
        "Only `method = %s` looks for responders, and this result is of \"%s\".",
        methods_that(looks), analysis$settings$method
      )
    })
  }
  labels <- replace(analysis$rows$label, analysis$rows$term == 0, NA)
  found <- analysis$responders[analysis$responders$subgroup %in% labels, ]
  found <- found[order(match(found$subgroup, labels), -found$share), ]
  found <- found[stats::ave(found$share, found$subgroup, FUN = seq_along) <= top, ]
  rejected <- fit$rejected[match(found$subgroup, labels)]
  aims <- vapply(directions_of(analysis$settings$alternative), function(direction) {
    analysis$settings$alternative <- direction
    sprintf("Direction \"%s\": treatment %s.", direction, describe_alternative(analysis))
  }, "")
  structure(
    list2DF(c(found[1], list(rejected = rejected), found[-1])),
    shown = stats::setNames(shown_labels(labels, analysis), labels)[!is.na(labels)], aims = aims,
    synthetic = analysis$settings$synthetic, class = c("adasplit_responders", "data.frame")
  )
}

exploratory_notice <- paste(
  "Exploratory: each p-value is for its subgroup, not for these descriptions, which were picked",
  "for fitting the data."
)

# What "greater" or "less" means, without which a harm could be read as a gain.
responders_aims <- function(x) attr(x, "aims")[names(attr(x, "aims")) %in% x$direction]

responders_labels <- function(x) {
  shown <- c(attr(x, "shown"), character())[x$subgroup]
  ifelse(is.na(shown), x$subgroup, shown)
}

# A direction can be left out where it is the only one that was tested.
shows_direction <- function(x) {
  tested <- names(attr(x, "aims"))
  length(tested) != 1 || any(x$direction != tested)
}

#' @export
print.adasplit_responders <- function(x, digits = 2, ...) {
  write_wrapped(c(
    if (isTRUE(attr(x, "synthetic"))) synthetic_notice, exploratory_notice, responders_aims(x), ""
  ))
  if (nrow(x) == 0) {
    write_wrapped("There is no guess to show.")
    return(invisible(x))
  }
  table <- plain_data_frame(x)
  table$subgroup <- if (!is.null(x$subgroup)) responders_labels(x)
  if (all(is.na(table[["z"]]))) table$z <- NULL
  numbers <- intersect(c("n", "z", "share"), names(table))
  table[numbers] <- lapply(table[numbers], function(values) {
    format(round(values, digits), nsmall = if (is.integer(values)) 0 else digits)
  })
  table$effect <- if (!is.null(x[["effect"]])) format_fixed(x$effect, typical_decimals(x$effect))
  numbers <- c(numbers, "effect")
  # The words come last, so that long ones push no number off the screen.
  hidden <- c("who", if ("who" %in% names(x)) "covariate", if (!shows_direction(x)) "direction")
  table <- table[c(setdiff(names(table), hidden), intersect("who", names(table)))]
  columns <- Map(function(name, values) {
    format(c(name, as.character(values)), justify = if (name %in% numbers) "right" else "left")
  }, names(table), table)
  writeLines(trimws(do.call(paste, c(unname(columns), sep = "  ")), "right"))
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
  needed <- c("subgroup", "rejected", "direction", "who", "share")
  if (is.null(attr(object, "shown")) || !all(needed %in% names(object))) {
    abort_argument("x", "a result of `responders()` with all its columns", object)
  }
  if (nrow(object) == 0) {
    abort("There is no guess to plot.")
  }
  table <- plain_data_frame(object)
  labels <- responders_labels(object)
  if (shows_direction(object)) {
    labels <- sprintf("%s (%s)", labels, table$direction)
  }
  table$panel <- factor(labels, unique(labels))
  table$place <- factor(seq_len(nrow(table)), rev(seq_len(nrow(table))))
  # Cutting a long description short could drop its threshold.
  words <- wrap_labels(table$who, 50, 100)
  verdicts <- c("Subgroup not rejected", "Subgroup rejected")
  table$verdict <- factor(verdicts[1 + table$rejected], verdicts)
  ggplot2::ggplot(table, ggplot2::aes(.data$share, .data$place, fill = .data$verdict)) +
    ggplot2::geom_col(width = 0.7, show.legend = TRUE) +
    ggplot2::facet_grid(
      panel ~ ., scales = "free_y", space = "free_y", switch = "y",
      labeller = wrapping_labeller(18)
    ) +
    ggplot2::scale_y_discrete(labels = stats::setNames(words, table$place)) +
    ggplot2::scale_fill_manual(values = c("grey80", plot_colours[["blue"]]), drop = FALSE) +
    ggplot2::expand_limits(x = 1) +
    ggplot2::labs(
      x = paste(
        "Share of the", if (is.null(table[["effect"]])) "evidence" else "effect's variance"
      ),
      y = NULL, fill = NULL,
      caption = paste(strwrap(c(responders_aims(object), exploratory_notice), 80), collapse = "\n")
    ) +
    synthetic_title(attr(object, "synthetic")) +
    plot_theme() +
    ggplot2::theme(
      strip.text.y.left = ggplot2::element_text(angle = 0, hjust = 0, face = "bold"),
      strip.background = ggplot2::element_rect(fill = "grey95", colour = NA),
      strip.placement = "outside",
      panel.grid.major.y = ggplot2::element_blank()
    )
}
