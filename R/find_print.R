# What a search found, in words.

#' @export
print.adasplit_search <- function(x, digits = 3, ...) {
  analysis <- find_analysis(x)
  if (is.null(analysis) || nrow(x) == 0) {
    return(print_plain(x, digits = digits, ...))
  }
  title <- "Search for a subgroup (this package's own method; not peer reviewed)"
  candidates <- paste("Candidates:", enumerate(searched_names(analysis$search), 12))
  header <- result_header(analysis)
  header[1 + analysis$settings$synthetic] <- title
  write_wrapped(c(header, candidates), exdent = 2)
  if (is_whole_search(analysis$search)) {
    print_whole_search(x, analysis, digits, ...)
    return(invisible(x))
  }
  write_wrapped(c("", describe_verdict(analysis), ""))
  withr::with_options(list(width = 10000), {
    print(search_table(x, analysis, digits), row.names = FALSE, ...)
  })
  write_wrapped(c("", describe_search_row(analysis), "", describe_exploration(analysis)))
  invisible(x)
}

# The tested patients, and under them all who meet the rule. Format 3 lacks the latter's estimate.
search_table <- function(x, analysis, digits) {
  everyone <- is_everyone(analysis$search)
  effects <- rbind(plain_data_frame(x)[effect_columns], analysis$search[["in_rule"]])
  shown <- format_effects(effects, digits, no_effect(analysis$settings))
  both <- function(tested, all) c(tested, all)[seq_len(nrow(effects))]
  table <- list(
    patients = format(both("those tested", if (everyone) "everyone" else "all who meet the rule")),
    n = both(x$n.inference, x$n), estimate = shown$estimate, interval = shown$interval,
    p = both(format_p(x$p.value), ""), ` ` = both(if (x$rejected) "*" else "", "")
  )
  names(table)[4] <- paste(describe_level(analysis$settings$conf_level), "interval")
  list2DF(c(table, lapply(plain_data_frame(x)[setdiff(names(x), result_columns)], both, NA)))
}

describe_verdict <- function(analysis) {
  row <- analysis$family
  level <- format_number(analysis$settings$alpha)
  effect <- paste("treatment", describe_alternative(analysis))
  if (!row$rejected) {
    sprintf(
      "Nothing was found: the best guess (%s) failed its test at level %s. %s", row$label, level,
      sprintf("That does not rule out that %s in some patients.", effect)
    )
  } else if (is_everyone(analysis$search)) {
    sprintf(
      "Found, at level %s: %s in some patients, with no rule narrower than \"everyone\".", level,
      effect
    )
  } else {
    sprintf("Found, at level %s: %s in some patients with %s.", level, effect, row$label)
  }
}

describe_search_row <- function(analysis) {
  settings <- analysis$settings
  tested <- analysis$family
  c(
    paste(
      sprintf(
        "The rule was chosen from the treatments of %s, and tested on %s others who meet it.",
        count_of(analysis$search$revealed, row_noun(analysis$trial)),
        format_count(tested$n.inference)
      ),
      if (has_events(tested)) {
        sprintf(
          "Those had %d events in %d treated, and %d in %d controls.", tested$events.treated,
          tested$n.treated, tested$events.control, tested$n.control
        )
      }
    ),
    sprintf(
      "P-value: one-sided, and valid despite the search (%s; seed %d). %s %s",
      describe_draws(analysis), settings$seed, search_meaning(analysis), one_split_notice
    ),
    paste(collapse = " ", c(
      if (is.null(settings$model)) {
        sprintf("Estimates: %s, with large-sample intervals.", describe_estimand(settings))
      } else {
        sprintf("Estimates: %s.", describe_model_estimand(analysis))
      },
      describe_tested(analysis$search),
      if (!is_everyone(analysis$search) && !is.null(analysis$search[["in_rule"]])) {
        "The estimate for the whole rule overstates the effect, since its patients also chose it."
      }
    ))
  )
}

one_split_notice <- "The verdict rests on one arbitrary split of the patients; another can differ."

describe_tested <- function(search) {
  differences <- search[["differences"]]
  paste(
    "The tested patients' estimate is not the rule's: the search sets aside those who seem to",
    if (length(differences) > 0) {
      sprintf(
        "respond least, and the tested differ from the rule's others (%s).",
        paste(differences, collapse = "; ")
      )
    } else if (!is.null(differences)) {
      "respond least, although here no candidate clearly tells the tested from the rule's others."
    } else {
      "respond least."
    },
    "If it is reported only when starred, it also overstates the effect on average."
  )
}

search_meaning <- function(analysis) {
  paste(
    "It speaks of some of the tested patients. It does not say that",
    if (is_everyone(analysis$search)) {
      "every patient responds."
    } else {
      "all who meet the rule respond, that others do not, or that the rule is the best one."
    }
  )
}

describe_exploration <- function(analysis) {
  search <- analysis$search
  leading <- utils::head(rank_modifiers(search), 3)
  leading <- leading[which(leading$probability >= 0.1), ]
  if (is.na(search$heterogeneity)) {
    return("The data allow no test of whether the effect varies with the candidates.")
  }
  paste(
    "Exploratory, from all patients: the test that the effect varies with any candidate has",
    if (search$heterogeneity < 0.001) "p < 0.001." else sprintf("p = %.3f.", search$heterogeneity),
    if (nrow(leading) == 0) {
      "No candidate is a likely modifier."
    } else {
      chances <- sprintf("%s (%.2f)", leading$covariate, pmin(0.99, leading$probability))
      sprintf("Probability of modifying the effect: %s.", enumerate(chances))
    }
  )
}

#' @export
summary.adasplit_search <- function(object, ...) {
  check_no_dots(...)
  analysis <- search_of(object, "object")
  meaning <- paste(
    if (is_whole_search(analysis$search)) {
      whole_search_meaning
    } else {
      "Treatment moved the outcome of some tested patients, with evidence in the tested direction."
    },
    sprintf("The chance of a false star is at most %s,", format_number(analysis$settings$alpha)),
    "if the candidates were fixed before unblinding and this was the only search.",
    "A subgroup that was found in one trial still needs confirming in another."
  )
  parts <- list(result = object, meaning = meaning, methods = describe_search_methods(analysis))
  structure(parts, class = "adasplit_summary")
}

describe_search_methods <- function(analysis) {
  trial <- analysis$trial
  describe_method <- if (is_whole_search(analysis$search)) describe_whole_search else describe_split
  paste(collapse = " ", c(
    if (analysis$settings$synthetic) "The data are synthetic.",
    sprintf(
      "We compared %s with %s on %s in %s, and searched %s for a subgroup in which treatment %s.",
      arm_name(trial, "treated"), arm_name(trial, "control"), trial$outcome,
      count_of(trial$analysed, row_noun(trial)), enumerate(searched_names(analysis$search), Inf),
      describe_alternative(analysis)
    ),
    describe_pools(list(trial), arm_name(trial, "treated")),
    sprintf("%s.", describe_reading(trial)), describe_subset(analysis$settings),
    describe_who_counted(trial),
    describe_unequal_losses(analysis), describe_method(analysis),
    "An exploratory test for heterogeneity, on all patients, referred a mean Bayes factor over",
    "rules and straight lines to random signs on their scores; it rests on large samples.",
    sprintf("We used the R package adasplit, version %s.", analysis$version),
    "The search is that package's own method, and is not peer reviewed."
  ))
}

describe_split <- function(analysis) {
  trial <- analysis$trial
  row <- analysis$family
  c(
    sprintf(
      "The search chose a rule (%s) from the treatments of %s: %s.", row$label,
      count_of(analysis$search$revealed, row_noun(trial)),
      "first a set picked by a hash of the blinded data, then any who seemed to respond least"
    ),
    sprintf(
      "The test, at level %s, and the %s use only the other %s who met the rule.",
      format_number(analysis$settings$alpha), describe_estimand(analysis$settings),
      count_of(row$n.inference, row_noun(trial))
    ),
    describe_tested(analysis$search), one_split_notice,
    describe_tests_run(analysis), describe_estimates(analysis)[-1], describe_intervals(analysis)
  )
}

#' @export
tidy.adasplit_search <- function(x, ...) {
  table <- NextMethod()
  search <- find_analysis(x)$search
  if (!is.null(search) && nrow(x) > 0) {
    table$estimate.of <- sprintf("the %s", count_of(x$n.inference, "tested patient"))
    table$note <- paste(describe_tested(search), one_split_notice)
    table$rule.estimate <- c(search[["in_rule"]]$estimate, NA_real_)[1]
    if (is_whole_search(search)) {
      table[c("estimate.of", "note", "bound", "n.rest", "rest.estimate", "p.difference")] <- list(
        "all the rule's patients", if (is_everyone(search)) "" else "Corrected for the search.",
        search$bound, sum(search$rest),
        c(search$others$estimate, NA_real_)[1], c(search$others$p.difference, NA_real_)[1]
      )
    }
    logged <- isFALSE(list(...)$exponentiate) && measure_of(find_analysis(x)$settings)$ratio
    ratios <- intersect(c("rule.estimate", "bound", "rest.estimate"), names(table))
    if (logged) table[ratios] <- log(table[ratios])
  }
  table
}

#' @export
glance.adasplit_search <- function(x, ...) {
  search <- search_of(x, "x")$search
  table <- NextMethod()
  table$method <- if (is_whole_search(search)) "simultaneous search" else "search"
  cbind(table, n.revealed = search$revealed, p.heterogeneity = search$heterogeneity)
}
