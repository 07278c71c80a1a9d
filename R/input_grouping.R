# Refuses the terms by which other packages' formulas declare clusters and strata.

cluster_markers <- c(
  "cluster", "frailty", "frailty.gamma", "frailty.gaussian", "frailty.t", "Error"
)
strata_markers <- c("strata", "strat")

abort_grouping <- function(term, argument, group, ...) {
  group <- if (is.name(group)) deparse1(group, backtick = TRUE) else "site"
  abort(
    sprintf("`%s` cannot hold `%s`: groups belong in the design.", argument, deparse1(term)),
    sprintf("If whole groups were randomized, use `design_complete(clusters = ~ %s)`.", group),
    sprintf("If randomization was within them, use `design_complete(strata = ~ %s)`.", group),
    ...
  )
}

# `markers` names the functions to refuse. A random effect with an intercept is refused everywhere.
check_no_grouping <- function(term, argument, markers = c(cluster_markers, strata_markers)) {
  if (!is.call(term) || length(term) < 2) {
    return()
  }
  name <- sub("^.*::", "", deparse1(term[[1]]))
  if (name %in% c("+", "*", ":", "/", "(")) {
    lapply(as.list(term)[-1], check_no_grouping, argument, markers)
  } else if (name %in% markers || (name == "s" && identical(term$bs, "re"))) {
    abort_grouping(term, argument, term[[2]])
  } else if (is_bar(term) && (name == "||" || has_intercept(term[[2]]))) {
    abort_grouping(term, argument, term[[3]])
  }
}

is_bar <- function(term) is_call_to(term, c("|", "||"))

has_intercept <- function(term) {
  is.numeric(term) ||
    (is_call_to(term, c("+", "-", "(")) && any(vapply(as.list(term)[-1], has_intercept, TRUE)))
}

# Only the values tell the random slope `age | site` from the condition `stroke | infarct`.
check_bar_is_condition <- function(term, env, argument, read_term) {
  if (is_call_to(term, "(")) {
    return(check_bar_is_condition(term[[2]], env, argument, read_term))
  }
  if (!is_bar(term)) {
    return()
  }
  for (side in as.list(term)[-1]) {
    values <- if (!is_call_to(side, c("+", "*", ":", "/"))) read_term(side, env, argument)
    if (!(is.logical(values) || is.numeric(values)) || !all(values %in% c(0, 1, NA))) {
      abort_grouping(term, argument, term[[3]], "If `|` means \"or\", wrap the term in `I()`.")
    }
  }
}
