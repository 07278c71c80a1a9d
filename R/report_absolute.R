# A report's columns of the difference in risks, and of the number needed to treat.

absolute_offers <- function(report) {
  if (!is.null(report$rows[["risk.difference"]])) {
    c(if (report$settings$measure != "difference") "difference", "nnt")
  }
}

by_risk_horizon <- function(settings) {
  if (!is.null(settings$risk_horizon)) {
    by <- if (is.null(settings[["time_unit"]])) " by time" else " by"
    paste(by, describe_horizon(replace(settings, "horizon", settings$risk_horizon)))
  }
}

# -1 if the number needed to treat is for one event fewer, as the overall rows have it on average.
counted_way <- function(report) {
  if (sum(report$family$risk.difference[report$family$term == 0], na.rm = TRUE) > 0) 1 else -1
}

absolute_column <- function(name, report, digits) {
  settings <- report$settings
  risks <- stats::setNames(as.list(report$rows[absolute_columns]), effect_columns)
  unit <- sprintf("(%s CI)", describe_level(settings$conf_level))
  by <- by_risk_horizon(settings)
  if (name == "nnt") {
    way <- counted_way(report)
    title <- paste0("NNT for one event ", if (way > 0) "more" else "fewer", by)
    return(list(title = title, unit = unit, cells = format_needed(lapply(risks, `*`, way))))
  }
  points <- lapply(risks, `*`, 100)
  measure <- list(ratio = FALSE, points = TRUE, none = 0)
  decimals <- effect_decimals(points, measure, digits)
  list(
    title = paste0("Risk difference", by, ", percentage points"), unit = unit,
    cells = format_estimates(points, measure, decimals, if (is.null(digits)) 0 else NA)
  )
}

# Where the gains' interval holds 0, their inverses' runs through infinity (Altman 1998).
format_needed <- function(gains) {
  number <- function(gain) {
    whole <- sign(gain) * ceiling(round(1 / abs(gain), 6))
    ifelse(abs(gain) < 1e-12, "Inf", sprintf("%.0f", whole))
  }
  most <- pmax(gains$conf.low, gains$conf.high)
  least <- pmin(gains$conf.low, gains$conf.high)
  joint <- ifelse(least < -1e-12 & most > 1e-12, " to Inf to ", " to ")
  interval <- ifelse(is.na(most), "no interval", paste0(number(most), joint, number(least)))
  text <- sprintf("%s (%s)", number(gains$estimate), interval)
  replace(text, is.na(gains$estimate), "not estimable")
}

# NULL where the report has none beside its own measure.
describe_absolute <- function(report) {
  settings <- report$settings
  if ("difference" %in% absolute_offers(report)) {
    paste0(
      "Risk difference", by_risk_horizon(settings), ": treated minus control",
      if (!is.null(settings$risk_horizon)) ", from the arms' curves",
      if (!is.null(settings$model)) ", without the model or its covariates",
      if (isTRUE(settings$model$weighted)) " or weights",
      if (is.null(settings$model) && has_covariates(report)) ", adjusted for the covariates",
      if (settings$traits$stratified) {
        ", within the design's strata, unlike the arms' figures"
      } else if (length(report$trial$hazard_strata) > 0) {
        ", unstratified"
      },
      "."
    )
  }
}

absolute_notes <- function(section) {
  report <- section$report
  cells <- section$cells[, intersect(section$shown, c("difference", "nnt")), drop = FALSE]
  needed <- if ("nnt" %in% section$shown) cells[, "nnt"]
  other_way <- if (length(needed) > 0 && counted_way(report) > 0) "fewer" else "more"
  c(
    if (ncol(cells) > 0) describe_absolute(report),
    if (any(cells == "not estimable") && !is.null(report$settings$risk_horizon)) {
      "A risk is not estimable where an arm's follow-up ends sooner."
    },
    if (!is.null(needed)) {
      paste0(
        "NNT: number needed to treat, rounded up",
        if (any(grepl("-", needed, fixed = TRUE))) paste("; if negative, for one event", other_way),
        if (any(grepl("to Inf to", needed))) "; its CI runs through Inf if the risks may be equal",
        "."
      )
    }
  )
}
