# The formula's variables, their values, and one set of variables for each term.
read_subgroups <- function(formula, read_term) {
  parsed <- parse_terms(if (is.null(formula)) ~1 else formula, "subgroups")
  # `a * b` also lists `a` and `b`, which its cells already divide.
  is_inside <- function(term) {
    any(vapply(parsed$terms, function(other) all(term %in% other) && !all(other %in% term), TRUE))
  }
  sets <- parsed$terms
  if (length(sets) > 1) {
    sets <- Filter(Negate(is_inside), sets)
    sets <- sets[order(vapply(sets, min, 0))]
  }
  list(
    variables = parsed$variables,
    values = read_variables(parsed$variables, environment(formula), "subgroups", read_term),
    sets = sets
  )
}

read_variables <- function(variables, env, argument, read_term) {
  names <- vapply(variables, term_name, "")
  lapply(variables, check_bar_is_condition, env, argument, read_term)
  values <- lapply(variables, read_term, env, argument)
  stats::setNames(Map(check_one_column, values, names), names)
}

# The subgroups' values for finding the complete rows: a unit that lacks one term stays in the rest.
excuse_other_terms <- function(subgroups) {
  if (length(subgroups$sets) < 2 || !anyNA(subgroups$values, recursive = TRUE)) {
    return(subgroups$values)
  }
  gaps <- lapply(subgroups$values, is.na)
  in_none <- Reduce(`&`, lapply(subgroups$sets, function(set) Reduce(`|`, gaps[set])))
  lapply(gaps, function(gap) ifelse(gap & in_none, NA, TRUE))
}

# Each term has a `name`, each unit's `code`, which is 0 for the `missing` units that lack one
# of its terms, and by subgroup its `label`, its `level` under a heading, and its `cells`.
make_terms <- function(subgroups, rows, data) {
  if (length(subgroups$sets) == 0) {
    return(list(whole_trial_term(length(rows))))
  }
  factors <- Map(subgroup_factor, subgroups$values, subgroups$variables, list(rows), list(data))
  terms <- lapply(subgroups$sets, function(set) {
    name <- paste(names(factors)[set], collapse = " by ")
    code <- cross_known_codes(lapply(factors[set], `[[`, "code"), name)
    first <- match(seq_len(max(code)), code)
    cells <- lapply(factors[set], function(by) {
      factor(by$labels[by$code[first]], by$labels, ordered = by$ordered)
    })
    label <- if (length(factors) == 1) {
      factors[[1]]$alone
    } else {
      do.call(paste, c(unname(cells), sep = ", "))
    }
    list(
      name = name, code = code, label = label, cells = cells, missing = sum(code == 0),
      level = if (length(set) == 1) factors[[set]]$short else label,
      columns = vapply(subgroups$variables[set], divided_column, "")
    )
  })
  check_subgroup_labels(terms)
}

whole_trial_term <- function(units) {
  list(
    name = "All", code = rep(1L, units), label = "All", level = "All", cells = list(),
    missing = 0L, columns = "All"
  )
}

cross_known_codes <- function(codes, name) {
  if (!anyNA(codes, recursive = TRUE)) {
    return(cross_codes(codes))
  }
  known <- !Reduce(`|`, lapply(codes, is.na))
  if (!any(known)) {
    abort(sprintf("The subgroup term `%s` is missing for every analysed patient.", name))
  }
  replace(integer(length(known)), known, cross_codes(lapply(codes, `[`, known)))
}

check_subgroup_labels <- function(terms) {
  labels <- unlist(lapply(terms, `[[`, "label"))
  if (length(labels) > limits$subgroups) {
    abort(
      sprintf(
        "`subgroups` makes %s, and the limit is %s.",
        count_of(length(labels), "subgroup"), format_count(limits$subgroups)
      ),
      "Cross fewer terms, or merge levels."
    )
  }
  if (anyDuplicated(labels)) {
    abort(
      sprintf(
        "`subgroups` gives two subgroups the name %s.", describe(labels[duplicated(labels)][1])
      ),
      "Drop the repeated term, or make it a column with a name of its own."
    )
  }
  terms
}

# Numbers the combinations that occur, with the first code varying slowest.
cross_codes <- function(codes) {
  Reduce(function(outer, inner) {
    joined <- (outer - 1) * as.double(max(inner)) + inner
    if (max(joined) <= length(joined)) {
      cumsum(tabulate(joined) > 0)[joined]
    } else {
      match(joined, sort(unique(joined)))
    }
  }, codes)
}

subgroup_factor <- function(values, term, rows, data) {
  values <- as_printed(check_finite(kept_values(values, rows), term_name(term), rows))
  if (is.factor(values)) {
    used <- tabulate(values, nlevels(values)) > 0
    levels <- levels(values)[used]
    code <- cumsum(used)[values]
  } else {
    levels <- sorted_values(values)
    code <- match(values, levels)
  }
  if (is.numeric(unclass(levels)) && length(levels) > min(12, max(2, length(rows) / 2))) {
    abort(
      sprintf(
        "The subgroup term `%s` is numeric, with %s.", term_name(term),
        count_of(length(levels), "value")
      ),
      sprintf(
        "Make bands with `cut(%1$s, breaks)`, or write `factor(%1$s)` if the values are codes.",
        deparse1(without_wrapper(term), backtick = TRUE)
      )
    )
  }
  names <- value_names(levels, term, data)
  labels <- level_labels(levels, names, without_wrapper(term))
  # Words speak for themselves where there is only one term.
  worded <- !is.logical(levels) && is.null(spelled_numbers(names))
  list(
    code = code, labels = labels, alone = if (worded) names else labels,
    short = short_levels(levels, names, labels, without_wrapper(term)),
    ordered = has_order(values, levels, without_wrapper(term))
  )
}

# A column that cut() made earlier is a plain factor, and is known by its rising intervals.
has_order <- function(values, levels, term) {
  if (!is.factor(values) || anyNA(levels)) {
    return(FALSE)
  }
  intervals <- all(grepl("^[[(][^,]+,[^,]+[])]$", levels))
  starts <- if (intervals) spelled_numbers(sub("^.([^,]+),.*", "\\1", levels))
  is.ordered(values) || is_call_to(term, c("cut", "base::cut")) ||
    (!is.null(starts) && !is.unsorted(starts))
}

level_labels <- function(levels, names, term) {
  opposites <- c(`<` = ">=", `>` = "<=", `<=` = ">", `>=` = "<", `==` = "!=", `!=` = "==")
  if (is.logical(levels) && is_call_to(term, names(opposites))) {
    negated <- term
    negated[[1]] <- as.name(opposites[[as.character(term[[1]])]])
    return(ifelse(levels, deparse1(term), deparse1(negated)))
  }
  if (is_call_to(term, c("cut", "factor", "as.factor")) && length(term) > 1) {
    term <- term[[2]]
  }
  paste(term_name(term), if (is.call(term)) "is" else "=", names)
}
