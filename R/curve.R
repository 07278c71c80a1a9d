#' The effect along a number
#'
#' Shows how the effect of treatment changes along age, a biomarker or a risk score, without cutting
#' it into groups. The method is this package's own, and is not peer reviewed.
#'
#' The curve is a natural cubic spline with four degrees of freedom: fewer where events or distinct
#' values are few, and more in very large trials or where they clearly fit better. It blurs a
#' sudden step and can swing past it, so the band does not hold there. For that reason, give a very
#' skewed marker as its logarithm.
#'
#' Its slope and its bends are each pulled toward none, as far as they may be chance. The interval
#' and the band are those of the spline before that, so the curve need not lie in their middle, and
#' is held at an interval's limit where it would pass it. It is fitted to the central 98% of the
#' patients, and shown for about 95%. Ends where the data say little are left off: those with no
#' events, and for a ratio those with under five, or where its band spans a factor of 1,000.
#' A difference needs about 60 patients or clusters. A ratio needs 100 patients, and leaves out a
#' far value that under ten of them have.
#'
#' At each value it estimates the measure among patients with that value. Where the number predicts
#' the outcome, a ratio can be flat while the difference is not, so choose `measure` with care.
#' An odds or hazard ratio is then further from 1 at every value than overall.
#'
#' All of it rests on large samples; nothing is re-randomized. Fix `along` before unblinding. Cut
#' points that are read off a curve are not pre-specified subgroups.
#'
#' @inheritParams subgroup_report
#' @param formula `outcome ~ treatment`, as in [subgroup_report()]. A fitted model is not taken.
#' @param data A data frame with one row per patient. Those who lack `along` are left out.
#' @param along A one-sided formula of one baseline number, such as `~ age` or `~ log(psa)`.
#' @param treated,reference The values of the treatment that mark the two arms to compare.
#' @param measure,horizon See [outcomes]. The default is a report's.
#' @param labels Names to show for the number and the outcome, as in `c(age = "Age (years)")`.
#' @return A data frame of class `adasplit_curve`, with a row for each `value`: the `estimate`, the
#'   interval `conf.low` and `conf.high` for that value alone, and the band `band.low` and
#'   `band.high`, which holds for all values at once.
#'
#'   `glance()` has `p.heterogeneity`, which tests that the effect is the same at all values, and
#'   `p.trend`, which tests that against a straight line. Choose one of them in advance. Its
#'   `overall` effect, the figure's dashed line, is a report's with `along` among the covariates.
#' @examples
#' colon <- subset(survival::colon, etype == 1)
#' curve <- effect_curve(
#'   Surv(time, status) ~ rx, colon,
#'   along = ~age, treated = "Lev+5FU", reference = "Obs"
#' )
#' curve
#' plot(curve)
#' @export
effect_curve <- function(formula, data, along, covariates = NULL, design = design_complete(),
                         treated = NULL, reference = NULL, measure = NULL, ..., horizon = NULL,
                         cause = NULL, censoring = NULL, conf_level = 0.95, time_unit = NULL,
                         labels = NULL, threads = NULL) {
  check_no_dots(...)
  force_arguments()
  check_trial_arguments(formula, data)
  if (is_model(formula)) {
    abort("`effect_curve()` takes no fitted model.", "Give `outcome ~ treatment` and `covariates`.")
  }
  # In a formula, `age^2` would be plain age, and so would `age - onset`.
  arithmetic <- c("^", "*", "/", "-")
  if (!missing(along) && inherits(along, "formula") && is_call_to(along[[2]], arithmetic)) {
    along[[2]] <- call("I", along[[2]])
  }
  terms <- if (!missing(along)) parse_terms(check_one_sided(along, "along", "~ age"), "along")
  if (length(terms$variables) != 1) {
    abort("`along` must name one number, as in `~ age`.")
  }
  given <- given_arguments()
  labels <- check_labels(labels)
  # As a covariate, it takes its own prognosis out of the outcome, and is checked for leaks.
  given$role <- if (is.null(check_one_sided(covariates, "covariates", "~ sex"))) "along"
  given$covariates <- if (is.null(covariates)) along else covariates
  if (!is.null(covariates)) given$covariates[[2]] <- call("+", along[[2]], covariates[[2]])
  new_curve(analyse("effect_curve", formula, data, given), data, labels)
}

curve_settings <- function() {
  list(
    report = TRUE, shrink = FALSE, alternative = "two.sided", alpha = 0.05, draws = 1, seed = 1,
    multiplicity = "none", studentize = FALSE, robust = FALSE, mu = learner_linear(),
    progress = FALSE
  )
}

prepare_curve <- function(comparisons, settings) {
  if (length(comparisons) > 1) {
    abort("A curve compares two arms.", "Name one in `treated`, or pool them by `list()`.")
  }
  if (is.null(settings$horizon) && !is.null(settings$risk_horizon)) {
    abort("A hazard ratio has no `horizon`.", "For a risk by then, add `measure = \"difference\"`.")
  }
  trial <- comparisons[[1]]
  term <- trial$recipe$variables[[1]]
  name <- term_name(term)
  read_term <- term_reader(trial$source$data)
  column <- suppressWarnings(read_term(term, trial$recipe$env, "along"), "adasplit_reading")
  column <- check_one_column(column, name)[trial$source$rows]
  values <- if (is.character(column)) spelled_numbers(column) else column
  if (is.null(values) || is.factor(values)) {
    abort(
      sprintf("`%s` holds categories, not numbers.", name),
      "If they are numbers or dates, convert them. Otherwise use `subgroup_report()`."
    )
  }
  values <- as.double(values)
  known <- !is.na(values)
  if (length(unique(values[known])) < 2) {
    abort(sprintf("`%s` has %s.", name, if (any(known)) "only one value" else "no values"))
  }
  shown <- if (inherits(column, "Date")) "date" else if (inherits(column, "POSIXct")) "time"
  trial$curve <- list(
    along = name, lacking = count_by_arm(trial$z[!known]), shown_as = shown,
    eventful = eventful_ranges(values, trial, settings),
    quantiles = stats::quantile(values, 0:100 / 100, na.rm = TRUE, names = FALSE, type = 1)
  )
  list(comparisons = list(trial), arrays = list(along = values))
}

# The values that have some events at or beyond them on each side. Further out, two or three would
# steer a ratio, and its error would not show that.
eventful_ranges <- function(values, trial, settings) {
  marks <- if (outcome_table[[trial$kind]]$zero_one) {
    list(trial$y == 1, trial$y == 0)
  } else if (!is.null(trial$measured$event)) {
    list(trial$measured$event == 1 & trial$y <= c(settings$horizon, Inf)[1])
  } else if (!is.null(trial$measured$exposure) || identical(settings$measure, "rate_ratio")) {
    list(trial$y > 0)
  }
  lowest <- function(values, count) {
    max(-Inf, vapply(marks, function(mark) sort(values[mark])[count], 0))
  }
  lapply(c(difference = 1, ratio = 5), function(count) {
    c(lowest(values, count), -lowest(-values, count))
  })
}

finish_curve <- function(done) {
  run <- done$run
  trial <- done$comparisons[[1]]
  check_curve_horizon(trial, done$settings$horizon)
  points <- without_blank_ends(list2DF(as.list(run$points)), trial$curve$eventful, done$settings)
  if (nrow(points) < 2) {
    events <- unlist(run$rows[by_arm("events")])[c(1, 3)]
    abort(
      sprintf("The data hold too little for a curve along `%s`.", trial$curve$along),
      if (!anyNA(events)) paste0("Events: ", sum(events), describe_by_arm(events), "."),
      "Even a line needs about 60 patients or clusters, whose spread is not from a few outliers,",
      "and about 20 events where there are any, with some in each arm at both ends.",
      "Half as many must differ from the number's commonest value. A ratio needs 100 patients.",
      if (done$settings$traits$clustered) "A cluster counts as one, as does a small matched set.",
      if (!is.null(done$settings$horizon)) "Follow-up must also reach the `horizon` at both ends."
    )
  }
  done$comparisons[[1]]$curve <- c(trial$curve, run$curve, list(points = points))
  done$run$remarks <- remarks_on_estimates(lapply(run$remarks, `[`, run$remarks$row == 1))
  done$run$tests <- NULL
  if (sum(trial$curve$lacking) > 0) inform(describe_lacking(trial$curve, backtick))
  done
}

# Where the band holds any effect that a trial could have, a few events make the curve.
without_blank_ends <- function(points, eventful, settings) {
  measure <- measure_of(settings)
  ends <- eventful[[if (measure$ratio) "ratio" else "difference"]]
  points <- points[which(points$value >= ends[1] & points$value <= ends[2]), , drop = FALSE]
  widest <- if (measure$points) 2 else if (measure$in_time) 2 * settings$horizon else Inf
  told <- which(if (measure$ratio) {
    points$band.high < 1000 * points$band.low
  } else {
    points$band.high - points$band.low < widest
  })
  points <- list2DF(lapply(points, `[`, if (length(told) < 2) TRUE else min(told):max(told)))
  limits <- intersect(c(effect_columns, "band.low", "band.high"), names(points))
  points[limits] <- lapply(points[limits], function(x) pmax(-widest / 2, pmin(widest / 2, x)))
  points
}

# The few who are followed to a late horizon would decide the curve by themselves.
check_curve_horizon <- function(trial, horizon) {
  if (is.null(horizon)) {
    return()
  }
  reach <- function(times) sort(times, decreasing = TRUE)[min(10, ceiling(length(times) / 10))]
  censored <- any(trial$measured$event == 0 & trial$y < horizon)
  latest <- min(tapply(trial$y, trial$z, reach))
  if (censored && horizon > latest) {
    advised <- signif(min(tapply(trial$y, trial$z, stats::quantile, 0.75)), 2)
    abort(
      sprintf("Too few patients are followed to %s for a curve.", format_number(horizon)),
      sprintf("Give an earlier time, such as `horizon = %s`.", format(min(advised, latest)))
    )
  }
}

new_curve <- function(analysis, data, labels) {
  curve <- analysis$curve
  label <- c(stats::na.omit(labels[curve$along]), column_label(data[[curve$along]]), curve$along)
  analysis <- with_headings(analysis, data, labels[names(labels) != curve$along])
  analysis$curve$label <- one_line(label[[1]])
  structure(curve$points, curve = analysis, class = c("adasplit_curve", "data.frame"))
}
