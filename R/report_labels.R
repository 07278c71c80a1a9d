# A report's headings and the levels under them.

check_labels <- function(labels) {
  if (is.list(labels) && all(lengths(labels) == 1)) {
    labels <- unlist(labels)
  }
  named <- is.character(labels) && !anyNA(labels) && sum(nzchar(names(labels))) == length(labels)
  if (!is.null(labels) && !named) {
    abort_argument("labels", "named text such as `c(sex = \"Sex\")`", labels)
  }
  labels
}

with_headings <- function(analysis, data, labels) {
  trial <- analysis$comparisons[[1]]
  outcome <- tryCatch(str2lang(trial$outcome), error = function(error) as.name(trial$outcome))
  own <- names(labels) %in% c(trial$outcome, all.vars(outcome))
  analysis$outcome_label <- if (any(own)) one_line(labels[own][1]) else outcome_label(outcome, data)
  others <- c(
    covariates_of(analysis), trial$hazard_strata, trial[["exposure"]], names(trial$missing),
    unlist(analysis$settings$model[c("covariates", "strata")], use.names = FALSE)
  )
  headings <- term_headings(trial$terms, data, labels[!own], others)
  attached <- unlist(lapply(stats::setNames(nm = others), function(name) {
    column_label(data[[name]])
  }))
  analysis$labels <- c(stats::setNames(outcome_name(analysis), trial$outcome), labels, attached)
  analysis$rows$heading <- c("Overall", headings)[analysis$rows$term + 1]
  analysis$interactions <- name_interactions(analysis, headings)
  analysis
}

# The user's words for some columns, where a report has them.
label_of <- function(columns, analysis) {
  found <- match(columns, names(analysis[["labels"]]))
  if (any(!is.na(found))) columns[!is.na(found)] <- one_line(analysis$labels[stats::na.omit(found)])
  columns
}

with_labels <- function(trial, analysis, headings = NULL) {
  names(trial$missing) <- label_of(names(trial$missing), analysis)
  for (at in seq_along(headings)) trial$terms[[at]]$name <- headings[at]
  trial
}

# A column's label says nothing of an expression, such as `score > 10`, that is made from it.
outcome_label <- function(outcome, data) {
  timed <- is_call_to(outcome, "Surv")
  parts <- if (timed) rev(utils::tail(as.list(outcome)[-1], 2)) else c(outcome)
  # ADaM gives these two the same labels for every endpoint.
  columns <- setdiff(vapply(Filter(is.name, parts), as.character, ""), c("AVAL", "CNSR"))
  found <- unlist(lapply(columns, function(column) column_label(data[[column]])))
  if (length(found) > 0) one_line(paste(c(found[1], sprintf("(%s)", found[-1])), collapse = " "))
}

term_headings <- function(terms, data, labels, others) {
  sets <- lapply(terms, `[[`, "columns")
  names <- vapply(terms, `[[`, "", "name")
  columns <- unlist(sets)
  # One list of labels may serve all of a trial's reports.
  unknown <- setdiff(names(labels), c(names, columns, others, names(data)))
  if (length(unknown) > 0) {
    abort(
      sprintf("`labels` names `%s`, which is no column of `data`.", unknown[1]),
      sprintf("Use %s.", enumerate(backtick(unique(columns)), last = "or")),
      "To rename the arms, make the treatment a factor with those labels."
    )
  }
  heading <- function(column) {
    stats::na.omit(c(labels[column], column_label(data[[column]]), column))[[1]]
  }
  crossed <- function(set) paste(vapply(set, heading, ""), collapse = " by ")
  headings <- vapply(sets, crossed, "")
  renamed <- names %in% names(labels)
  headings[renamed] <- labels[names[renamed]]
  # Two cuts of one column need telling apart.
  repeated <- headings %in% c("Overall", headings[duplicated(headings)])
  replace(headings, repeated, sprintf("%s (%s)", headings, names)[repeated])
}

relations <- c("<", ">", "<=", ">=", "==", "!=")

# The column that a term such as `cut(age, 3)` or `age > 70` divides, or else the term itself.
divided_column <- function(term) {
  term <- without_wrapper(term)
  divides <- is_call_to(term, c("cut", "factor", "as.factor", "as_factor", relations))
  term_name(if (divides && length(term) > 1 && is.name(term[[2]])) term[[2]] else term)
}

# A level's words under its heading, which has named the column already.
short_levels <- function(levels, names, labels, term) {
  if (!is.logical(levels)) {
    names
  } else if (!is_call_to(term, relations)) {
    c("No", "Yes")[1 + levels]
  } else if (is.name(term[[2]])) {
    condition <- substring(labels, nchar(deparse1(term[[2]], backtick = TRUE)) + 2)
    value <- sub("^[=!]= (\"(.*)\"$)?", "\\2", condition)
    negated <- startsWith(condition, "!=")
    value <- ifelse(nzchar(trim(value)), value, ifelse(negated, "blank", "Blank"))
    ifelse(negated, paste("Not", value), value)
  } else {
    labels
  }
}
