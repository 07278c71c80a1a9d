# The words above and below a report's table.

# What each section says, once: first what holds for all, and then by name what holds for some.
gather_notes <- function(display, notes_of) {
  notes <- lapply(display$sections, function(section) one_line(notes_of(section)))
  distinct <- unique(unlist(notes))
  owners <- vapply(distinct, function(note) {
    said <- vapply(notes, function(own) note %in% own, TRUE)
    names <- unlist(lapply(display$sections[said], `[[`, "name"))
    if (all(said)) "" else enumerate(one_line(names), Inf)
  }, "")
  some <- vapply(setdiff(owners, ""), function(owner) {
    paste0(owner, ": ", paste(as_sentences(distinct[owners == owner]), collapse = " "))
  }, "")
  list(all = distinct[owners == ""], some = unname(some))
}

as_sentences <- function(text) sub("([^.])$", "\\1.", text)

report_header <- function(display) {
  unlist(use.names = FALSE, gather_notes(display, function(section) {
    report <- section$report
    settings <- report$settings
    shown_arms <- unique(report$rows$comparison)
    treated <- treated_names(section$x, report)[match(shown_arms, report$rows$comparison)]
    by_arm_notes <- Map(function(trial, arm) {
      paste("Treated:", describe_arms(trial, arm, arm_name(trial, "control")))
    }, report$comparisons[shown_arms], treated)
    c(
      if (is.null(section$name)) paste("Outcome:", c(display$title, report$trial$outcome)[1]),
      unlist(by_arm_notes), model_header(settings), data_notes(section),
      if (!is_pooled(report)) {
        sprintf("Design: %s; %s; seed %d", settings$design, describe_draws(report), settings$seed)
      }
    )
  }))
}

# How the outcome was read, and who was left out. A `brief` section leaves some to the methods text.
data_notes <- function(section) {
  report <- section$report
  shown_arms <- unique(report$rows$comparison)
  treated <- treated_names(section$x, report)[match(shown_arms, report$rows$comparison)]
  headings <- variable_names(section$x, report)
  lost <- Map(function(trial, arm, comparison) {
    notes <- c(
      describe_missing_rows(with_labels(trial, report), report$settings, code = identity),
      describe_unequal_losses(report, comparison),
      if (is.null(section$brief)) missing_by_arm_note(trial, headings),
      describe_idle(trial, report$settings, headings)
    )
    if (length(shown_arms) > 1) sprintf("%s: %s", arm, notes) else notes
  }, report$comparisons[shown_arms], treated, shown_arms)
  pools <- describe_pools(report$comparisons[shown_arms], treated)
  # A labelled figure is for readers who have never seen the columns.
  named <- !is.null(c(section$name, report$outcome_label))
  if (!is.null(section$brief) && named) report$trial$coding <- NULL
  c(pools, describe_reading(report$trial), unlist(lost))
}

# The headings give the totals.
missing_by_arm_note <- function(trial, headings) {
  counts <- lapply(trial$terms, `[[`, "missing_by_arm")
  some <- vapply(counts, sum, 0) > 0
  if (any(some)) {
    by_arm <- paste0(headings[some], vapply(counts[some], describe_by_arm, ""))
    sprintf("Missing, by arm: %s.", enumerate(by_arm, Inf))
  }
}

# A document has no header to count them.
cluster_notes <- function(section) {
  report <- section$report
  comparisons <- Filter(function(trial) !is.null(trial[["clusters"]]), report$comparisons)
  vapply(comparisons, function(trial) {
    sprintf(
      "Counts are observations, from %s%s%s.", count_clusters(trial),
      describe_by_arm(trial$clusters),
      if (length(comparisons) > 1) paste(" for", arm_name(trial, "treated")) else ""
    )
  }, "")
}

# Paragraphs for a document or a figure, which has no header. `more(section)` adds to them.
document_notes <- function(display, more = function(section) NULL) {
  notes <- report_notes(display, function(section) {
    named <- !is.null(c(section$name, display$title))
    outcome <- if (!named) paste("Outcome:", section$report$trial$outcome)
    c(
      outcome, describe_subset(section$report$settings), cluster_notes(section),
      data_notes(section), more(section)
    )
  })
  c(if (length(notes$all) > 0) paste(as_sentences(notes$all), collapse = " "), notes$some)
}

# Each note explains a column that is shown.
report_notes <- function(display, first = function(section) NULL) {
  tested <- unlist(lapply(display$sections, function(section) section$report$interactions$p.value))
  gather_notes(display, function(section) {
    c(
      first(section), arm_notes(section), imputed_notes(section),
      if ("estimate" %in% section$shown) estimate_notes(section), absolute_notes(section),
      if (shows_tests(section)) test_notes(section), adjustment_notes(section),
      interaction_notes(section, sum(!is.na(tested))), conflict_notes(section)
    )
  })
}

shows_tests <- function(section) any(c("p", "adj.p") %in% names(section$titles))

arm_notes <- function(section) {
  report <- section$report
  units <- section$units
  c(
    if ("rate" %in% section$shown) rate_note(report),
    if (any(units == "n (seen)")) sprintf("Seen: with a value at %s.", report$settings$model$at),
    if ("lsmean" %in% section$shown) "LS: least-squares.",
    if (any(grepl("NR", section$cells[, startsWith(units, "median")]))) "NR: not reached."
  )
}

rate_note <- function(report) {
  unit <- report$settings[["time_unit"]]
  exposure <- label_of(report$trial[["exposure"]], report)
  of <- c(if (is.null(unit)) sprintf("\"%s\"", exposure), "follow-up time")[1]
  base <- rate_base(report)
  base <- if (base >= 1) format_count(base) else format_number(base)
  unit <- c(unit, "units")[1]
  per <- if (base == "1") sub("s$", "", unit) else paste(base, unit)
  sprintf("Rates are events per %s of %s.", per, of)
}

estimate_notes <- function(section) {
  settings <- section$report$settings
  cells <- section$cells[, "estimate"]
  raw_only <- "p.value" %in% section$shown && length(section$starred) == 0
  c(
    estimand_note(section$report), describe_inverted_ranks(settings),
    if (shows_tests(section)) gsub("`", "", describe_crossed_strata(settings), fixed = TRUE),
    describe_reasons(section$report$rows, name_rows(section$x, section$report)),
    if (anyNA(section$x$estimate) && is.null(section$report$rows[["reason"]])) {
      paste0(
        "Not estimable", if (any(startsWith(cells, "NE"))) " (NE)", " if an arm has ",
        measure_of(settings)$lacks, ".",
        if (settings$traits$stratified) " Only strata with both arms count."
      )
    },
    if (any(endsWith(cells, "(no interval)"))) {
      "No interval if outcomes do not vary, or patients or clusters are too few."
    },
    if ("shrunk" %in% section$shown) shrinkage_notes(section$report),
    paste0("CIs", if (raw_only) " and P values", " are not adjusted for multiplicity.")
  )
}

shrinkage_notes <- function(report) {
  rows <- report$family
  risks <- (rowSums(rows[by_arm("events")]) + 1) / (rowSums(rows[by_arm("n")]) + 2)
  spreads <- risks * (1 - risks)
  c(
    paste(
      "Shrunken estimates are pulled toward the overall one, and change no P value. They can show",
      "benefit in a subgroup that is truly harmed."
    ),
    if (measure_of(report$settings)$points && min(spreads) < spreads[1] / 4) {
      "Some subgroups' risks are too extreme to share the overall difference; shrink a ratio."
    }
  )
}

# NULL where the column's title says it all.
estimand_note <- function(report) {
  settings <- report$settings
  if (!is.null(settings$model)) {
    return(c(sprintf("Estimates: %s.", describe_model_estimand(report)), settings$model$doubt))
  }
  measure <- measure_of(settings)
  covariates <- label_of(covariates_of(report), report)
  strata <- if (measure$modelled) label_of(report$trial$hazard_strata, report)
  note <- paste0(
    describe_estimand(settings), if (identical(measure$joint, "minus")) ", treated minus control",
    if (length(strata) > 0) paste(", stratified by", enumerate(strata, Inf)),
    if (length(covariates) > 0) paste(", adjusted for", enumerate(covariates)),
    if (length(covariates) > 0 && measure$ratio) " but still marginal",
    if (settings$traits$weighted) "; weighted by the design, unlike the arms' figures"
  )
  if (note != tolower(measure$title)) sprintf("Estimates: %s.", note)
}

test_notes <- function(section) {
  report <- section$report
  if (is_pooled(report)) {
    return(pooled_test_note(report))
  }
  c(
    test_note(report), describe_dropout(report$settings),
    describe_plain_tests(report, name_rows(section$x, report), report$rows)
  )
}

test_note <- function(report) {
  settings <- report$settings
  two_sided <- settings$alternative == "two.sided"
  shifted <- sprintf("an effect of %s on every", format_number(settings$null))
  paste0(
    "P values: ", if (two_sided) "two" else "one", "-sided randomization tests",
    if (has_learned(report)) sprintf(" (%s)", method_of(settings)$words),
    " of ", if (settings$null == 0) "no effect on any" else shifted, " patient",
    if (!two_sided) paste(", asking if treatment", describe_alternative(report)), "."
  )
}

adjustment_notes <- function(section) {
  report <- section$report
  keys <- names(section$titles)
  family <- describe_family(report)
  hidden <- sum(report$rows$term > 0) < count_subgroups(report)
  c(
    if ("adj.p" %in% keys && !is.null(family)) {
      paste0("Adjusted P: ", family, if (hidden) ", not all shown", ".")
    },
    if (!is.null(section$name) && any(startsWith(keys, "adj.p"))) {
      "P values are adjusted within each outcome, not across them."
    },
    if (length(section$starred) > 0) {
      sprintf(
        "* %s at most %s%s.", if (section$starred == "p") "Subgroup's P" else "Adjusted P",
        format_number(report$settings$alpha),
        if (section$starred == "p") ", with no adjustment" else ""
      )
    }
  )
}

# `tested` counts the tests of all arms and outcomes, shown or not.
interaction_notes <- function(section, tested) {
  shown <- intersect(section$shown, names(term_tests))
  model <- section$report$settings$model
  test <- if (is.null(model)) "large-sample tests" else model_interaction_words
  if (length(shown) == 0 || !any(section$lines$kind == "term")) {
    return(NULL)
  }
  c(
    paste0(
      "P for ", enumerate(unique(sub(".*[.]", "", shown))), ": ",
      if (is_pooled(section$report)) pooled_interaction_words else test,
      if ("adj.p.interaction" %in% shown) "; adjusted P by Holm's method." else ", not adjusted."
    ),
    if ("p.interaction" %in% shown && is.null(section$brief)) expected_by_chance(tested),
    left_out_note(section$x, section$report)
  )
}

expected_by_chance <- function(tested) {
  if (tested > 1) {
    sprintf("In %d such tests at level 0.05, expect %g false positives.", tested, 0.05 * tested)
  }
}

# A test's p-value is shown even when the level that it left out is not.
left_out_note <- function(x, report) {
  rows <- report$rows
  every <- report$family
  key <- function(rows) paste(rows$comparison, rows$term)
  firsts <- which(!duplicated(key(rows)) & !is.na(x$p.interaction))
  terms <- name_terms(x, report)
  left_out <- unlist(lapply(firsts, function(first) {
    shown <- one_line(x$level)[key(rows) == key(rows)[first] & rows$compared %in% FALSE]
    hidden <- sum(key(every) == key(rows)[first] & every$compared %in% FALSE) - length(shown)
    levels <- c(shown, if (hidden > 0) paste(count_of(hidden, "level"), "not shown"))
    if (length(levels) > 0) sprintf("%s (%s)", enumerate(levels, Inf), terms[first])
  }))
  if (length(left_out) > 0) {
    sprintf("Too little data for the test of interaction: %s.", paste(left_out, collapse = "; "))
  }
}
