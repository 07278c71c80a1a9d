# The engine decides where a valid result would mislead as it stands. These are its remarks as
# warnings, in the order in which they are given.

# `lines` takes the remarked subgroups in words, and the `case`: the analysis, with the engine's
# `cautions` and the arguments as `given`. `keep` chooses among the remarked rows.
remark <- function(lines, subclass = NULL, keep = function(case) TRUE) as.list(environment())

exact_but_not_average <-
  "The test is exact for no effect on anyone, but can reject a zero average effect too often."

# A far smaller p-value would stand even if its test erred twice as often.
is_borderline <- function(case) {
  case$rows$p.value <= case$settings$alpha & case$rows$p.value > case$settings$alpha / 20
}

remark_table <- list(
  unlikely_treatments = remark(function(where, case) {
    c(
      "The stated design would hardly have given these treatments.",
      "Check its settings, its order, and that no randomized patient was dropped."
    )
  }),
  few_assignments = remark(function(where, case) {
    "The design is nearly deterministic here: few distinct draws exist, so no p-value is small."
  }),
  coarse_search = remark(subclass = "adasplit_coarse", function(where, case) {
    c(
      "The patients could be revealed only in a few large groups, so the search is weak.",
      "Clusters go whole, and so do patients alike in every candidate if outcomes are tied.",
      "Add a finer baseline column, such as age, or name the subgroups in `subgroup_report()`."
    )
  }),
  censored_search = remark(subclass = "adasplit_censoring", function(where, case) {
    c(
      "Censoring differs between the arms, and the search selects the patients.",
      "It can then reject although treatment changes only who drops out."
    )
  }),
  unequal_censoring = remark(
    subclass = "adasplit_censoring", keep = function(case) has_learned(case),
    function(where, case) {
      c(
        "Censoring differs between the arms, and this method selects or weights the patients.",
        "It can then reject although treatment changes only who drops out.",
        "Use `method = \"adjusted\"` with `studentize = TRUE`."
      )
    }
  ),
  short_horizon = remark(function(where, case) {
    c(
      sprintf(
        "The default `horizon` of %s leaves %s of the events out of the estimates.",
        format_number(case$settings$horizon),
        describe_level(round(max(case$cautions$beyond.horizon), 2))
      ),
      "It is where follow-up ends in one arm of one subgroup, while the tests use all of it.",
      "Set `horizon`; a subgroup with shorter follow-up then gets no estimate."
    )
  }),
  unequal_spreads = remark(subclass = "adasplit_spreads", function(where, case) {
    c(
      sprintf("The smaller arm has the larger spread in %s.", where),
      "The test is exact for no effect on anyone, but rejects a zero average effect too often.",
      sprintf(
        "To test the average, use %s`studentize = TRUE`.",
        if (method_of(case$settings)$weights) "the default method with " else ""
      )
    )
  }),
  doubtful_shift = remark(subclass = "adasplit_skewed", function(where, case) {
    c(
      sprintf("`%s` is skewed or has ties.", case$trial$outcome),
      "This test asks if treatment adds the same to every outcome. It can pass a margin that the",
      "means do not, and its interval can miss their difference.",
      "For the means, use the default method and `scores`, with `studentize = TRUE`."
    )
  }),
  sparse = remark(
    subclass = "adasplit_skewed",
    keep = function(case) case$settings$null != 0 & case$rows$p.value <= case$settings$alpha,
    function(where, case) {
      c(
        sprintf("`%s` hardly varies in an arm of %s.", case$trial$outcome, where),
        "The test then passes a margin far too often. Judge it by the large-sample interval."
      )
    }
  ),
  few_units = remark(
    subclass = "adasplit_few", keep = function(case) !has_remark(case, "no_estimate"),
    function(where, case) {
      c(
        sprintf("The intervals can be too narrow in %s.", where),
        "Too few patients there carry the variance of a rate in strata or pairs."
      )
    }
  ),
  few_followed = remark(
    subclass = "adasplit_few", keep = function(case) !has_remark(case, "no_estimate"),
    function(where, case) {
      c(
        sprintf("An arm has under three patients followed to the `horizon` in %s.", where),
        "Its risk can be far off, and its interval too narrow. Choose an earlier time."
      )
    }
  ),
  skewed = remark(subclass = "adasplit_small_arms", function(where, case) {
    c(
      sprintf(
        "`%s` is very skewed, and the arms of %s are too small to make up for it.",
        case$trial$outcome, where
      ),
      "An interval can miss too often on one side, and a test of the average can err likewise.",
      if (!is.null(case$tests)) "The p-values stay exact for no effect on anyone."
    )
  }),
  long_tail = remark(
    subclass = "adasplit_long_tail",
    keep = function(case) is_borderline(case) & !has_remark(case, "skewed"),
    function(where, case) {
      problem <- "`%s` is very skewed, and the p-value is near `alpha` in %s."
      c(sprintf(problem, case$trial$outcome, where), exact_but_not_average)
    }
  ),
  lopsided = remark(subclass = "adasplit_lopsided", keep = is_borderline, function(where, case) {
    problem <- "One arm is much the smaller, with under 30 patients or clusters, in %s."
    c(sprintf(problem, where), exact_but_not_average)
  }),
  gap = remark(subclass = "adasplit_gap", function(where, case) {
    c(
      sprintf("The interval holds a null that the test rejects in %s.", where),
      "With so few patients the values that are not rejected have gaps, and it spans them all."
    )
  }),
  opposed = remark(subclass = "adasplit_by_chance", function(where, case) {
    c(
      sprintf("The estimate points against the rejection in %s.", where),
      if (measure_of(case$settings)$beyond) {
        "The test uses all of the follow-up, and the estimate stops at the horizon."
      },
      "Treatment may help some there and harm others; do not report it as an average gain."
    )
  }),
  few_draws = remark(subclass = "adasplit_by_chance", function(where, case) {
    advise_on_draws(max(case$cautions$draws), case$settings, case$given$design)
  })
)

# Those that hold whatever the test, and any `more`.
remarks_on_estimates <- function(remarks, ...) {
  kept <- c(
    "no_estimate", "skewed", "few_units", "model_based", "short_horizon", "treated_leave_sooner",
    "controls_leave_sooner", "few_followed", ...
  )
  lapply(remarks, `[`, remarks$remark %in% kept)
}

give_remarks <- function(case) {
  warn_of_thin_subgroups(case)
  warn_of_unequal_losses(case)
  for (name in intersect(names(remark_table), case$remarks$remark)) {
    entry <- remark_table[[name]]
    rows <- has_remark(case, name) & entry$keep(case)
    if (any(rows)) {
      warn(entry$lines(list_subgroups(case$rows, rows), case), subclass = entry$subclass)
    }
  }
}

# Two remarks with one cause make one warning.
warn_of_thin_subgroups <- function(case) {
  name <- function(problem, remark) {
    rows <- has_remark(case, remark)
    if (any(rows)) sprintf(problem, list_subgroups(case$rows, rows))
  }
  frozen <- name("No treatment can be re-drawn in %s, so the p-value is 1.", "frozen")
  unestimated <- describe_reasons(case$rows, quote_values(case$rows$label))
  if (length(unestimated) == 0) {
    unestimated <- name("The estimate or its error is NA for %s.", "no_estimate")
  }
  if (length(c(frozen, unestimated)) > 0) {
    warn(
      "Some subgroups have too little data.", frozen, unestimated,
      if (!is.null(unestimated) && !is.null(case$settings$horizon)) {
        "If follow-up there ends before the `horizon`, choose an earlier one."
      }
    )
  }
}

# The engine remarks on follow-up. It never sees the rows with missing values, so R counts those.
warn_of_unequal_losses <- function(case) {
  for (comparison in seq_along(case$comparisons)) {
    losses <- describe_unequal_losses(case, comparison)
    if (!is.null(losses)) {
      arm <- if (length(case$comparisons) > 1) arm_name(case$comparisons[[comparison]], "treated")
      warn(
        paste(c(arm, losses), collapse = ": "),
        "The tests assume that treatment does not change who is lost, or when.",
        "Report the losses by arm; see Missing data in `vignette(\"your-trial\")`.",
        subclass = "adasplit_losses"
      )
    }
  }
}
