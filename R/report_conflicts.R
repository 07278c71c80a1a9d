# Notes on the rows of a report whose test and estimate seem to tell different stories.

conflict_notes <- function(section) {
  x <- section$x
  report <- section$report
  settings <- report$settings
  starred <- x$rejected %in% TRUE & length(section$starred) > 0
  opposed <- starred & points_against(x$estimate, report$rows$direction, settings)
  excludes <- excludes_null(x, settings)
  at_odds <- starred & !excludes
  if ("p" %in% names(section$titles)) {
    at_odds <- at_odds | excludes != rejects_at_interval_level(x, settings)
  }
  at_odds <- at_odds %in% TRUE & !opposed & "estimate" %in% section$shown
  beyond_holm <- starred & has_remark(report, "beyond_holm") & rows_differ(report)
  cut_short <- is.na(x$estimate) & is.na(x$conf.low) & x$p.value <= settings$alpha &
    measure_of(settings)$horizon & !measure_of(settings)$beyond & shows_tests(section)
  named <- function(chosen) enumerate(name_rows(x, report)[chosen], 5)
  c(
    if (any(opposed)) {
      sprintf(
        "The estimate points against the star for %s: treatment may help some and harm others.",
        named(opposed)
      )
    },
    if (any(cut_short)) {
      sprintf(
        "Follow-up ends before the horizon for %s, so the test compares earlier risks.",
        named(cut_short)
      )
    },
    if (any(beyond_holm)) {
      sprintf(
        "Effects differ, so a star may not hold on average: Holm would give no star to %s.",
        enumerate(name_rows(x, report)[beyond_holm], Inf)
      )
    },
    if (any(at_odds)) {
      sprintf("The test and the CI disagree for %s: %s.", named(at_odds), why_at_odds(settings))
    }
  )
}

rows_differ <- function(report) {
  p <- stats::na.omit(report$interactions$p.value)
  any(p * length(p) <= 0.05)
}

# On a side that was tested; NA without an interval.
excludes_null <- function(x, settings) {
  above <- x$conf.low > no_effect(settings)
  below <- x$conf.high < no_effect(settings)
  if (settings$alternative == "two.sided") {
    above | below
  } else if (estimate_direction(settings$alternative, settings) > 0) {
    above
  } else {
    below
  }
}

# The level of the test that an interval stands for.
interval_alpha <- function(settings) {
  (1 - settings$conf_level) / if (settings$alternative == "two.sided") 1 else 2
}

# The tolerance is for 1 - 0.95, which is not 0.05.
rejects_at_interval_level <- function(x, settings) x$p.value <= interval_alpha(settings) + 1e-12

why_at_odds <- function(settings) {
  reasons <- c(
    if (crosses_strata(settings)) {
      "the CI compares patients across strata, and the test within them"
    } else if (!is.null(settings$imputations)) {
      NULL
    } else if (!is.null(settings$model)) {
      "the CI rests on the model, and the test does not"
    } else if (settings$interval == "large_sample") {
      "the CI is approximate, and is for the average effect"
    },
    if (measure_of(settings)$beyond && is.null(settings$imputations)) {
      "the test also uses follow-up past the horizon"
    },
    if (abs(settings$alpha - interval_alpha(settings)) > 1e-12) "their levels differ"
  )
  gaps <- "the CI spans gaps among the values that the test accepts"
  if (length(reasons) == 0) gaps else paste(reasons, collapse = "; ")
}

# Each row's term, and its arm if there are several.
name_terms <- function(x, report) {
  terms <- one_line(x$term)
  if (length(report$comparisons) > 1) paste0(terms, ", ", treated_names(x, report)) else terms
}

name_rows <- function(x, report) {
  terms <- name_terms(x, report)
  overall <- report$rows$term == 0
  if (length(report$comparisons) > 1) {
    terms[overall] <- sprintf("%s (%s)", one_line(x$term), treated_names(x, report))[overall]
  }
  ifelse(overall, terms, sprintf("%s (%s)", one_line(x$level), terms))
}
