read_treatment <- function(formula, read_term, role = "covariates") {
  term <- formula[[3]]
  check_no_grouping(term, "formula", cluster_markers)
  lapply(summands(term), check_bar_is_condition, environment(formula), "formula", read_term)
  if (is_call_to(term, c("+", "*", ":", "|")) || names_nothing(term)) {
    abort(
      sprintf("The right side of `formula` must be the treatment alone, not `%s`.", deparse1(term)),
      sprintf("Other columns go in `subgroups`, `%s` or `design`.", role)
    )
  }
  as_printed(check_one_column(read_term(term, environment(formula), "formula"), term_name(term)))
}

summands <- function(term) {
  if (is_call_to(term, "+")) unlist(lapply(as.list(term)[-1], summands)) else list(term)
}

# The `formula` of the outcome and treatment alone, with the variables in its `strata()` and the
# inside of its `offset()`.
split_formula <- function(formula) {
  parts <- if (is.call(formula[[3]])) summands(formula[[3]])
  is_strata <- vapply(parts, is_call_to, TRUE, c("strata", "survival::strata"))
  is_offset <- vapply(parts, is_call_to, TRUE, c("offset", "stats::offset"))
  if (length(parts) < 2 || sum(!is_strata & !is_offset) != 1) {
    return(list(formula = formula, strata = list()))
  }
  inside <- function(calls) unlist(lapply(calls, function(call) as.list(call)[-1]))
  strata <- inside(parts[is_strata])
  if (any(is_strata) && (length(strata) == 0 || !is.null(names(strata)))) {
    abort("`strata()` takes only columns here, as in `strata(site, stage)`.")
  }
  offsets <- inside(parts[is_offset])
  if (any(is_offset) && length(offsets) != 1) {
    abort("`formula` takes one offset, as in `events ~ arm + offset(log(years))`.")
  }
  formula[[3]] <- parts[!is_strata & !is_offset][[1]]
  list(formula = formula, strata = as.list(strata), offset = offsets[[1]])
}

# All `values` of the treatment, and the `names` to show for them.
list_treatments <- function(values, term, data) {
  arms <- if (is.factor(values)) levels(droplevels(values)) else sorted_values(values)
  list(values = arms, names = value_names(arms, term, data))
}

# Which rows are in the two arms that `treated` and `reference` name; NULL without a reference.
rows_compared <- function(values, treated, reference, term, data) {
  if (is.null(reference)) {
    return(NULL)
  }
  name <- term_name(term)
  arms <- list_treatments(values, term, data)
  control <- find_arm(reference, arms, name, "reference")
  if (is.null(treated) && length(arms$values) > 2) {
    abort(
      sprintf("The treatment `%s` has arms %s.", name, enumerate(quote_values(arms$values))),
      "Name one in `treated`, or compare them all with `subgroup_report()`."
    )
  }
  others <- seq_along(arms$values)[-control]
  chosen <- if (is.null(treated)) others else find_arm(treated, arms, name)
  if (identical(chosen, control)) {
    abort("`treated` and `reference` must be different arms.")
  }
  spelled <- lower_case(as.character(arms$values))
  twins <- setdiff(which(spelled %in% spelled[c(chosen, control)]), c(chosen, control))
  if (length(twins) > 0) {
    warn(
      sprintf("`%s` = %s is taken as another arm.", name, quote_values(arms$values[twins[1]])),
      "It differs from a compared arm only by its capitals. If it is that arm, recode it.",
      subclass = "adasplit_reading"
    )
  }
  is.na(values) | values %in% arms$values[c(chosen, control)]
}

# For each comparison of a report, the `treated` of its analysis.
compared_arms <- function(formula, data, treated, reference) {
  if (is_pool(treated)) {
    return(split_pools(treated))
  }
  if (is.null(reference) || length(treated) == 1) {
    return(list(treated))
  }
  formula <- split_formula(formula)$formula
  arms <- list_treatments(read_treatment(formula, term_reader(data)), formula[[3]], data)
  name <- term_name(formula[[3]])
  control <- find_arm(reference, arms, name, "reference")
  if (length(treated) == 0) {
    return(if (length(arms$values) > 1) as.list(arms$values[-control]) else list(NULL))
  }
  as.list(arms$values[unique(vapply(as.list(treated), find_arm, 0L, arms, name))])
}

# A list of the 0/1 treatment `z` of the kept rows, and of the treated and control arms their
# `values` and their names, `arms`.
code_treatment <- function(values, rows, treated, reference, term, data) {
  name <- term_name(term)
  known <- list_treatments(values, term, data)
  arms <- known$values
  if (length(arms) > 2) {
    abort(
      sprintf("The treatment `%s` must have two arms, not %s.", name, list_arms(arms)),
      sprintf(
        "Choose two, as in `treated = %s, reference = %s`.",
        quote_values(arms[2]), quote_values(arms[1])
      )
    )
  }
  arm <- match(kept_values(values, rows), arms)
  if (any(tabulate(arm, 2) == 0)) {
    abort(
      sprintf("The treatment `%s` has only one arm, %s.", name, quote_values(arms[sort(arm)[1]])),
      "A test needs both. Check any `subset()` of the data, and which rows have missing values."
    )
  }
  index <- if (!is.null(treated)) {
    find_arm(treated, known, name)
  } else if (!is.null(reference)) {
    3 - find_arm(reference, known, name, "reference")
  } else {
    default_treated_arm(values, known, name)
  }
  shown <- known$names
  if (is.null(treated) && is.null(reference)) warn_if_control_is_treated(shown, index, arms, name)
  list(
    z = as.double(1:2 == index)[arm], values = arms[c(index, 3 - index)],
    arms = c(treated = shown[index], control = shown[-index])
  )
}

list_arms <- function(arms) {
  sprintf("%s: %s", format_count(length(arms)), enumerate(quote_values(arms)))
}

default_treated_arm <- function(values, known, name) {
  arms <- known$values
  if (is.factor(values)) {
    inform(sprintf(
      "Taking %s, the second level of `%s`, as the treated arm. Set `treated` to choose.",
      quote_values(arms[2]), name
    ))
  } else if (is.character(values) || !identical(as.double(arms), c(0, 1))) {
    abort(
      sprintf("The treatment `%s` holds %s.", name, enumerate(quote_values(arms))),
      sprintf(
        "Say which is the treated arm: %s.",
        enumerate(sprintf("`treated = %s`", quote_values(arms)), last = "or")
      )
    )
  } else if (known$names[2] != paste(arms[2])) {
    inform(sprintf(
      "Taking `%s` = 1 (%s) as the treated arm. Set `treated` to choose.", name, known$names[2]
    ))
  }
  2
}

warn_if_control_is_treated <- function(names, index, values, name) {
  words <- "^(plac.bo|[ck]ontr.l|t.moin|sham|usual care|standard|untreated|wait.*list)"
  control <- grepl(words, lower_case(names))
  if (control[index] && !control[-index]) {
    warn(
      sprintf("%s is taken as the treated arm of `%s`.", quote_values(names[index]), name),
      sprintf("If it is the control arm, write `treated = %s`.", quote_values(values[-index])),
      subclass = "adasplit_reading"
    )
  }
}

find_arm <- function(wanted, arms, name, argument = "treated") {
  if (argument == "reference" && length(unlist(wanted)) > 1) {
    abort("`reference` must be one arm.", "To pool control arms, recode them as one.")
  }
  index <- NA
  # match() would take TRUE for the arm coded 1 of 1 and 2.
  binary <- all(arms$values %in% 0:1)
  if (is.atomic(wanted) && length(wanted) == 1 && (!is.logical(wanted) || binary)) {
    value <- plain_column(wanted, blank_label)
    found <- unique(stats::na.omit(c(match_printed(value, arms$values), match(value, arms$names))))
    if (length(found) > 1) {
      abort(
        sprintf("`%s` is one arm's code in `%s`, and another arm's label.", argument, name),
        sprintf("Write the treatment as `haven::as_factor(%s)`, and name a label.", name)
      )
    }
    index <- found[1]
  }
  if (is.na(index)) {
    choices <- enumerate(quote_values(arms$values), last = "or")
    abort_argument(argument, sprintf("a value of `%s` (%s)", name, choices), wanted)
  }
  index
}
