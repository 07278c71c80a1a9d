# Phrases that printouts, notes, figures and methods paragraphs share.

synthetic_notice <- "SYNTHETIC DATA: these results describe no real trial."

write_wrapped <- function(paragraphs, exdent = 0) {
  writeLines(strwrap(paragraphs, width = min(100, getOption("width")), exdent = exdent))
}

describe_level <- function(level) paste0(format_number(100 * level), "%")

interval_kind <- function(settings) sub("_", "-", settings$interval)

covariates_of <- function(analysis) unique(unlist(lapply(analysis$comparisons, `[[`, "covariates")))

has_covariates <- function(analysis) length(covariates_of(analysis)) > 0

outcome_name <- function(analysis) {
  c(analysis[["outcome_label"]], analysis$comparisons[[1]]$outcome)[1]
}

# The stored names, but for those that the user has changed in the rows that remain.
current_names <- function(stored, numbers, given) {
  at <- match(seq_along(stored), numbers)
  ifelse(is.na(at), stored, given[at])
}

# A report's headings, or a result's expressions.
variable_names <- function(x, analysis) {
  names <- vapply(analysis$comparisons[[1]]$terms, `[[`, "", "name")
  if (is.null(analysis$interactions)) {
    return(names)
  }
  current_names(analysis$interactions$term[seq_along(names)], analysis$rows$term, one_line(x$term))
}

# Whether the method's test differs from the adjusted one in this analysis.
has_learned <- function(analysis) {
  learns <- method_of(analysis$settings)$learns
  !is.null(learns) && learns(analysis)
}

describe_test <- function(analysis) {
  settings <- analysis$settings
  method <- method_of(settings)
  strata <- analysis$comparisons[[1]]$hazard_strata
  # Beside adjusted p-values, "unadjusted" would be read as about those.
  bare <- !method$weights && !has_covariates(analysis) && settings$mu$kind != "vector" &&
    is.null(settings$model)
  paste(collapse = ", ", c(
    if (!is.null(settings$model)) "scores of the model",
    if (bare) "no covariates" else if (method$weights || is.null(settings$model)) method$words,
    if (settings$scores == "rank") "on ranks",
    if (length(strata) > 0) paste("log-rank stratified by", enumerate(strata, Inf)),
    if (settings$studentize) "studentized"
  ))
}

describe_null <- function(analysis) {
  null <- analysis$settings$null
  if (null == 0) {
    paste("changed no patient's", outcome_of(analysis$settings)$fixed)
  } else {
    paste("added", format_number(null), "to every outcome")
  }
}

describe_alternative <- function(analysis) {
  settings <- analysis$settings
  name <- outcome_name(analysis)
  either <- function(words) paste(words[directions_of(settings$alternative)], collapse = " or ")
  if (settings$null != 0) {
    amount <- either(c(greater = "more", less = "less"))
    paste("adds", amount, "than", format_number(settings$null), "to", name)
  } else {
    paste(either(outcome_of(settings)$verbs), sprintf(outcome_of(settings)$object, name))
  }
}

# How the outcome's values were read.
describe_reading <- function(trial) {
  c(trial[["coding"]], describe_grades(trial), describe_causes(trial))
}

# In a cluster, a row may as well be a visit as a patient.
row_noun <- function(trial) if (is.null(trial[["clusters"]])) "patient" else "observation"

count_clusters <- function(trial, sides = c("treated", "control")) {
  person <- grepl("subj|patient|participant|person|^(pid|pt)$", lower_case(trial$cluster_name))
  count_of(sum(trial$clusters[sides]), if (person) "patient" else "cluster")
}

# "Drug (200 patients), against Placebo (198)"
describe_arms <- function(trial, treated, control) {
  sizes <- c(count_of(trial$treated, row_noun(trial)), format_count(trial$analysed - trial$treated))
  if (!is.null(trial[["clusters"]])) {
    sizes <- paste(sizes, "from", c(count_clusters(trial, "treated"), trial$clusters[["control"]]))
  }
  sprintf("%s (%s), against %s (%s)", treated, sizes[1], control, sizes[2])
}

# What the arms of one comparison lost unequally, which a star may then merely reflect.
describe_unequal_losses <- function(analysis, comparison = 1) {
  loss <- analysis$comparisons[[comparison]]$unequal_loss
  rows <- analysis$family[analysis$family$comparison == comparison, ]
  sooner <- function(remark, arm) {
    marked <- has_remark(analysis, remark, rows)
    where <- if (!all(marked[rows$term > 0])) paste(" in", list_subgroups(rows, marked))
    if (any(marked)) paste0("follow-up ends sooner for the ", arm, where)
  }
  found <- c(
    if (!is.null(loss)) {
      shares <- describe_level(signif(loss$shares, 2))
      where <- if (is.null(loss$where)) "" else paste(" where", loss$where)
      fate <- c(loss$fate, "were left out")[1]
      sprintf("%s of the treated and %s of controls %s%s", shares[1], shares[2], fate, where)
    },
    sooner("treated_leave_sooner", "treated"), sooner("controls_leave_sooner", "controls")
  )
  if (length(found) > 0) {
    sprintf(
      "Losses differ between the arms beyond chance: %s. Results may reflect who was lost.",
      paste(found, collapse = "; ")
    )
  }
}

# A hazard ratio that lacks the design's strata compares patients whom its test never compares.
crosses_strata <- function(settings) {
  measure_of(settings)$modelled && settings$traits$stratified && settings$traits$weighted &&
    is.null(settings$imputations)
}

describe_crossed_strata <- function(settings) {
  if (crosses_strata(settings)) {
    sprintf(
      "The hazard ratio compares patients across strata and the test within them, so they can %s",
      sprintf(
        "disagree. To align them, add `strata(%s)` to the formula.",
        c(settings$traits$strata, "...")[1]
      )
    )
  }
}

# Beside a row's name, how many of its patients its estimate leaves out.
mark_idle <- function(rows, analysis) {
  idle <- if (is.null(rows[["idle"]])) numeric(nrow(rows)) else rows$idle
  counted <- measure_of(analysis$settings)$modelled && length(analysis$trial$hazard_strata) == 0
  ifelse(idle > 0 & !counted, sprintf(" [%s not in estimate]", format_count(idle)), "")
}

# A wrong order of grades would turn every estimate around.
describe_grades <- function(trial) {
  grades <- trial$grades
  if (length(grades) > 12) {
    grades <- c(utils::head(grades, 6), "...", utils::tail(grades, 5))
  }
  if (length(grades) > 0) {
    sprintf("Grades, from lowest to highest: %s", paste(grades, collapse = " < "))
  }
}

# So would a wrong level taken as censoring.
describe_causes <- function(trial) {
  if (!is.null(trial[["cause"]])) {
    sprintf(
      "Event: %s; competing: %s; censored: %s", trial$cause,
      if (length(trial$competing) > 0) enumerate(trial$competing, Inf) else "none",
      enumerate(ifelse(nzchar(trial$censoring), trial$censoring, blank_label), Inf)
    )
  }
}

# The adjustment and its family, or NULL where nothing was adjusted.
describe_family <- function(analysis) {
  procedure <- adjustment_table[[analysis$settings$multiplicity]]
  arms <- length(analysis$comparisons)
  count <- count_subgroups(analysis)
  if (is.na(procedure) || count == 1) {
    NULL
  } else if (arms == 1) {
    paste(procedure, "over", count_of(count, "subgroup"))
  } else {
    sprintf(
      "%1$s within each %2$s and Bonferroni's correction over %3$d %2$ss (%4$s in all)",
      procedure, if (has_pooled_arms(analysis)) "block" else "arm", arms, count_of(count, "test")
    )
  }
}

star_note <- function(analysis) {
  family <- describe_family(analysis)
  paste0(
    "* Rejected at level ", format_number(analysis$settings$alpha), ", ",
    if (!is.null(family)) {
      paste("after adjustment by", family)
    } else if (count_subgroups(analysis) == 1) {
      "in a single test"
    } else {
      "with no adjustment for multiplicity"
    },
    if (sum(analysis$rows$term > 0) < count_subgroups(analysis)) "; not all subgroups are shown",
    "."
  )
}

describe_union_null <- function(settings) {
  if (settings$multiplicity == "union") {
    sprintf(
      "The adjusted p-values are for the null of %s on %s patient, not on average.",
      if (settings$null == 0) "no effect" else "exactly that effect",
      if (settings$null == 0) "any" else "every"
    )
  }
}

describe_inverted_ranks <- function(settings) {
  if (settings$interval == "randomization" && settings$scores == "rank") {
    "The intervals are for a shift of every outcome, by ranks, so they need not hold the estimates."
  }
}

# `code` marks the names of columns.
describe_missing_rows <- function(trial, settings, code = backtick) {
  compared <- trial$total - trial$other_arms
  lost <- describe_lost_intervals(trial[["lost_intervals"]], trial$lost_intervals_by_arm)
  if (length(trial$missing) == 0) {
    lost
  } else {
    paste(collapse = " ", c(
      lost,
      describe_left_out(
        compared - trial$analysed, compared, trial$missing, trial$left_out,
        if (outcome_of(settings)$spells || !is.null(settings$model$id)) "patient" else "row", code
      ),
      if (settings$traits$replayed) "The replay still assigns every row."
    ))
  }
}

describe_partial_terms <- function(trial, code = backtick) {
  partial <- Filter(function(term) isTRUE(term$missing > 0), trial$terms)
  if (length(partial) > 0) {
    counts <- vapply(partial, `[[`, 0L, "missing")
    names(counts) <- vapply(partial, `[[`, "", "name")
    sprintf(
      "%ss with a missing variable were left out of its subgroups only: %s.",
      capitalise(row_noun(trial)),
      describe_missing(counts, lapply(partial, `[[`, "missing_by_arm"), code)
    )
  }
}

# A model is not fitted stratum by stratum, so its estimate can still use those patients.
describe_idle <- function(trial, settings, names) {
  whose <- if (length(names) > 1) paste(" for", names)
  counts <- paste0(count_of(trial$idle, row_noun(trial)), whose)
  estimate <- if (!measure_of(settings)$modelled) {
    " or estimate"
  } else if (length(trial$hazard_strata) == 0) {
    ", but can count in its estimate"
  }
  if (any(trial$idle > 0)) {
    sprintf(
      "Strata with one arm in a subgroup add nothing to its %s; they hold %s.",
      paste0("test", estimate),
      enumerate(counts[trial$idle > 0], Inf)
    )
  }
}
