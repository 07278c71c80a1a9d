# What a search found, in words.

#' @export
print.adasplit_search <- function(x, digits = 3, ...) {
  analysis <- find_analysis(x)
  if (is.null(analysis) || nrow(x) == 0) {
    return(print_plain(x, digits = digits, ...))
  }
  title <- "Search for a subgroup that gains (this package's own method; not peer reviewed)"
  candidates <- paste("Candidates:", enumerate(candidate_names(analysis$search), 12))
  header <- result_header(analysis)
  header[1 + analysis$settings$synthetic] <- title
  write_wrapped(c(header, candidates), exdent = 2)
  write_wrapped(c("", describe_verdict(analysis), ""))
  table <- result_table(x, analysis, digits)
  table[c("treated", "control", "adj.p")] <- NULL
  table <- list2DF(append(table, list(tested = x$n.inference), 2))
  withr::with_options(list(width = 10000), print(table, row.names = FALSE, ...))
  write_wrapped(c("", describe_search_row(analysis), "", describe_exploration(analysis)))
  invisible(x)
}

describe_verdict <- function(analysis) {
  row <- analysis$family
  level <- format(analysis$settings$alpha)
  if (!row$rejected) {
    paste(
      sprintf("Nothing was found: the search's best guess failed its test at level %s.", level),
      "That does not show that nobody gains."
    )
  } else if (length(analysis$search$conditions) == 0) {
    paste(
      sprintf("Found, at level %s: a gain, but no rule narrower than \"everyone\".", level),
      "The estimate is not the whole trial's, and can be much larger:",
      "the search sets aside any who seem to gain less than the rest."
    )
  } else {
    sprintf("Found, at level %s: a gain among patients with %s.", level, row$label)
  }
}

describe_search_row <- function(analysis) {
  settings <- analysis$settings
  tested <- analysis$family
  c(
    paste(
      sprintf(
        "The rule was chosen from the treatments of %s, and tested on %s others who meet it.",
        count_of(analysis$search$revealed, "patient"), format_count(tested$n.inference)
      ),
      if (has_events(tested)) {
        sprintf(
          "Those had %d events in %d treated, and %d in %d controls.", tested$events.treated,
          tested$n.treated, tested$events.control, tested$n.control
        )
      }
    ),
    sprintf(
      "P-value: one-sided, and valid despite the search (%s; seed %d). %s",
      describe_draws(analysis), settings$seed, search_meaning(analysis)
    ),
    sprintf(
      "Estimate: %s, with a large-sample interval. The search has not inflated it, but it %s.",
      describe_estimand(settings),
      "describes the tested patients, who may gain more than the rule's others"
    )
  )
}

search_meaning <- function(analysis) {
  paste(
    "A small one says that treatment helped some of the tested patients. It does not say that",
    if (length(analysis$search$conditions) == 0) {
      "every patient gains."
    } else {
      "all who meet the rule gain, that others do not, or that the rule is the best one."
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
    "Treatment moved the outcome of some tested patients, with evidence in the tested direction.",
    sprintf("The chance of a false star is at most %s,", format(analysis$settings$alpha)),
    "if the candidates were fixed before unblinding and this was the only search.",
    "A subgroup that was found in one trial still needs confirming in another."
  )
  parts <- list(result = object, meaning = meaning, methods = describe_search_methods(analysis))
  structure(parts, class = "adasplit_summary")
}

describe_search_methods <- function(analysis) {
  trial <- analysis$trial
  row <- analysis$family
  paste(collapse = " ", c(
    if (analysis$settings$synthetic) "The data are synthetic.",
    sprintf(
      "We compared %s with %s on %s in %s, and searched %s for a subgroup that gains.",
      arm_name(trial, "treated"), arm_name(trial, "control"), trial$outcome,
      count_of(trial$analysed, "patient"), enumerate(candidate_names(analysis$search), Inf)
    ),
    sprintf(
      "The search chose a rule (%s) from the treatments of %s: %s.", row$label,
      count_of(analysis$search$revealed, "patient"),
      "first a set picked by a hash of the blinded data, then any who seemed to gain least"
    ),
    sprintf(
      "The test, at level %s, and the %s use only the other %s who met the rule.",
      format(analysis$settings$alpha), describe_estimand(analysis$settings),
      count_of(row$n.inference, "patient")
    ),
    describe_tests_run(analysis), describe_estimates(analysis)[-1], describe_intervals(analysis),
    "An exploratory test for heterogeneity, on all patients, referred a mean Bayes factor over",
    "rules and straight lines to random signs on their scores; it rests on large samples.",
    sprintf("We used the R package adasplit, version %s.", analysis$version),
    "The search is that package's own method, and is not peer reviewed."
  ))
}

#' @export
glance.adasplit_search <- function(x, ...) {
  search <- search_of(x, "x")$search
  table <- NextMethod()
  table$method <- "search"
  cbind(table, n.revealed = search$revealed, p.heterogeneity = search$heterogeneity)
}
