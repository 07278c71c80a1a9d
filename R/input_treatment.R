read_treatment <- function(formula, read_term) {
  term <- formula[[3]]
  check_no_grouping(term, "formula", cluster_markers)
  lapply(summands(term), check_bar_is_condition, environment(formula), "formula", read_term)
  if (is_call_to(term, c("+", "*", ":", "|")) || names_nothing(term)) {
    abort(
      sprintf("The right side of `formula` must be the treatment alone, not `%s`.", deparse1(term)),
      "Other columns go in `subgroups`, `covariates` or `design`."
    )
  }
  check_one_column(read_term(term, environment(formula), "formula"), term_name(term))
}

summands <- function(term) {
  if (is_call_to(term, "+")) unlist(lapply(as.list(term)[-1], summands)) else list(term)
}

# A list of the 0/1 treatment `z` of the kept rows, and the names of the treated and control arms.
code_treatment <- function(values, rows, treated, term, data) {
  name <- term_name(term)
  arms <- if (is.factor(values)) levels(droplevels(values)) else sorted_values(values)
  shown <- value_names(arms, term, data)
  if (length(arms) > 2) {
    abort(
      sprintf("The treatment `%s` must have two arms, not %s.", name, list_arms(arms)),
      sprintf(
        "Keep two, as in `subset(data, %s %%in%% c(%s))`.",
        deparse1(term, backtick = TRUE), paste(quote_values(arms[1:2]), collapse = ", ")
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
  index <- if (is.null(treated)) {
    default_treated_arm(values, arms, name)
  } else {
    named_treated_arm(treated, arms, shown, name)
  }
  list(z = as.double(1:2 == index)[arm], arms = c(treated = shown[index], control = shown[-index]))
}

list_arms <- function(arms) {
  sprintf("%s: %s", format_count(length(arms)), enumerate(quote_values(arms)))
}

default_treated_arm <- function(values, arms, name) {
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
  }
  2
}

named_treated_arm <- function(treated, arms, shown, name) {
  index <- NA
  # match() would take TRUE for the arm coded 1 of 1 and 2.
  if (is.atomic(treated) && length(treated) == 1 && (!is.logical(treated) || all(arms %in% 0:1))) {
    wanted <- plain_column(treated)
    index <- stats::na.omit(c(match(wanted, arms), match(wanted, shown)))[1]
  }
  if (is.na(index)) {
    choices <- enumerate(quote_values(arms), last = "or")
    abort_argument("treated", sprintf("a value of `%s` (%s)", name, choices), treated)
  }
  index
}
