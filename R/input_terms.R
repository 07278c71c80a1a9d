# Evaluates the parts of formulas on a data frame, whatever package made its columns.

# Returns a function that evaluates one expression to a plain column, tidying each column once.
term_reader <- function(data) {
  columns <- list()
  headers <- names(data)
  tidied <- function(name) {
    if (is.null(columns[[name]])) {
      if (sum(headers == name, na.rm = TRUE) > 1) {
        abort(sprintf("`data` has more than one column named `%s`.", name), "Rename all but one.")
      }
      columns[[name]] <<- plain_column(.subset2(data, name))
    }
    columns[[name]]
  }
  function(term, env, argument) {
    if (is.name(term) && as.character(term) %in% headers) {
      return(check_term(tidied(as.character(term)), term, data))
    }
    evaluate_term(term, formula_env(env), argument, data, tidied)
  }
}

evaluate_term <- function(term, env, argument, data, tidied) {
  inputs <- lapply(stats::setNames(nm = columns_read(term, env, data)), function(name) {
    column <- tidied(name)
    if (wants_labels(term, data[[name]])) data[[name]] else column
  })
  functions <- c(text_aware_functions(), if (is_surv_call(term)) list(Surv = strict_surv))
  evaluate <- function(inputs) {
    values <- tryCatch(
      eval(term, c(inputs, functions), env),
      error = function(e) abort_term(term, env, argument, names(data), conditionMessage(e))
    )
    if (is.function(values)) {
      abort_term(term, env, argument, names(data), "It is a function.")
    }
    check_term(plain_column(values), term, data)
  }
  values <- evaluate(inputs)
  check_ignores_row_order(term, values, inputs, evaluate, env, data)
  values
}

wants_labels <- function(term, column) {
  inherits(column, "haven_labelled") && any(c("as_factor", "to_factor") %in% all.names(term))
}

plain_column <- function(values) {
  if (!is.object(values)) {
    return(if (is.character(values)) tidy_text(values) else values)
  }
  if (inherits(values, "haven_labelled")) {
    return(unlabelled(values))
  }
  if (inherits(values, "AsIs")) {
    class(values) <- setdiff(class(values), "AsIs")
  }
  if (is.factor(values)) {
    # A level made by addNA() is meant as a level.
    labels <- replace(tidy_text(levels(values)), is.na(levels(values)), "(missing)")
    levels <- unique(labels[!is.na(labels)])
    structure(match(labels, levels)[values], levels = levels, class = class(values))
  } else if (is.character(values)) {
    tidy_text(values)
  } else if (inherits(values, "POSIXlt")) {
    as.POSIXct(values)
  } else if (inherits(values, "integer64")) {
    as.double(values)
  } else {
    values
  }
}

# The codes are the values. SPSS may declare some of them missing.
unlabelled <- function(values) {
  codes <- as.vector(unclass(values))
  range <- attr(values, "na_range")
  missing <- codes %in% attr(values, "na_values")
  if (!is.null(range)) {
    missing <- missing | (!is.na(codes) & codes >= range[1] & codes <= range[2])
  }
  plain_column(replace(codes, missing, NA))
}

# Names for values: those that Stata or SPSS attached to the column, or the values themselves.
value_names <- function(values, term, data) {
  labels <- if (is.name(term)) attr(data[[as.character(term)]], "labels", exact = TRUE)
  known <- match(values, labels)
  names <- as.character(values)
  if (!is.null(names(labels))) {
    names[!is.na(known)] <- names(labels)[known[!is.na(known)]]
  }
  if (anyDuplicated(names)) paste0(names, " (", as.character(values), ")") else names
}

# The description that SAS, Stata or SPSS attached to a column, or NULL.
column_label <- function(column) {
  label <- attr(column, "label", exact = TRUE)
  label <- if (is.character(label) && length(label) == 1) tidy_text(label)
  if (!anyNA(label)) label
}

check_term <- function(values, term, data) {
  if (!is.atomic(values) || is.complex(values) || is.raw(values) || is.null(values)) {
    abort(sprintf(
      "`%s` must be numbers, text or a factor, not %s.", term_name(term), describe(values)
    ))
  }
  if (NROW(values) != .row_names_info(data, 2L)) {
    abort(sprintf(
      "`%s` has %s, but `data` has %s.",
      term_name(term), count_of(NROW(values), "value"), count_of(nrow(data), "row")
    ))
  }
  values
}

abort_term <- function(term, env, argument, columns, cause) {
  is_value <- function(name) exists(name, env) && !is.function(get(name, env))
  unknown <- Filter(Negate(is_value), setdiff(all.vars(term), columns))
  if (length(unknown) == 0) {
    abort(sprintf("`%s` in `%s` could not be computed.", term_name(term), argument), cause)
  }
  distance <- utils::adist(unknown[1], columns, ignore.case = TRUE)
  close <- columns[distance <= min(2, distance, nchar(unknown[1]) / 2)]
  abort(
    sprintf("`%s` names `%s`, which is not a column of `data`.", argument, unknown[1]),
    if (length(close) > 0) sprintf("Did you mean %s?", enumerate(backtick(close), last = "or"))
  )
}

is_call_to <- function(term, names) {
  is.call(term) && (if (is.name(term[[1]])) as.character else deparse1)(term[[1]]) %in% names
}

without_wrapper <- function(term) {
  if (is_call_to(term, c("I", "(")) && length(term) == 2) without_wrapper(term[[2]]) else term
}

term_name <- function(term) {
  if (is.call(term)) term <- without_wrapper(term)
  if (is.name(term)) as.character(term) else deparse1(term)
}

# A one-sided formula as its `variables`, and for each of its `terms` the positions of those that it
# crosses. `nesting` marks the ones that need a column for every level.
parse_terms <- function(formula, argument, dot = NULL) {
  if (is.null(dot) && "." %in% all.vars(formula)) {
    abort(sprintf("`%s` cannot use `.`.", argument), "Name the columns.")
  }
  parsed <- tryCatch(stats::terms(formula, data = dot), error = function(e) {
    abort(sprintf("`%s` is not a valid formula.", argument), conditionMessage(e))
  })
  if (!is.null(attr(parsed, "offset"))) {
    abort(sprintf("`%s` cannot hold an offset.", argument))
  }
  crossing <- attr(parsed, "factors")
  if (length(crossing) == 0) {
    return(list(variables = list(), terms = list()))
  }
  dimnames(crossing) <- NULL
  used <- .rowSums(crossing, nrow(crossing), ncol(crossing)) > 0
  variables <- as.list(attr(parsed, "variables"))[-1][used]
  # Inside a design, `strata(site)` says what it means.
  markers <- if (argument %in% c("covariates", "subgroups")) c(cluster_markers, strata_markers)
  for (variable in variables) {
    if (is.call(variable)) {
      check_no_grouping(variable, argument, markers)
      check_precedence(variable, argument)
    }
  }
  terms <- nesting <- vector("list", ncol(crossing))
  for (term in seq_along(terms)) {
    codes <- crossing[used, term]
    terms[[term]] <- seq_along(codes)[codes > 0]
    nesting[[term]] <- codes[codes > 0] == 2
  }
  list(variables = variables, terms = terms, nesting = nesting)
}

# R reads `~ sex + age > 70` as `(sex + age) > 70`, which nobody means.
check_precedence <- function(variable, argument) {
  loose <- c("!", "<", ">", "<=", ">=", "==", "!=", "&", "|")
  joins_terms <- function(part) {
    is_call_to(part, c("+", "*", ":")) ||
      (is_call_to(part, loose) && any(vapply(as.list(part)[-1], joins_terms, TRUE)))
  }
  if (is_call_to(variable, loose) && joins_terms(variable)) {
    abort(
      sprintf("R reads `%s` in `%s` as a single term.", deparse1(variable), argument),
      "Wrap each condition in `I()`, as in `~ sex + I(age > 70)`.",
      if (is_bar(variable)) "Groups go in `design_complete(strata = )` or `(clusters = )`."
    )
  }
}

check_one_column <- function(values, name) {
  if (NCOL(values) != 1) {
    abort(sprintf("`%s` must be one column, not %d.", name, NCOL(values)))
  }
  if (is.matrix(values)) values[, 1] else values
}

check_finite <- function(values, name, rows) {
  if (is.double(values) && !is.object(values)) {
    if (max(0, values, na.rm = TRUE) > 1e100 || min(0, values, na.rm = TRUE) < -1e100) {
      first <- which(abs(values) > 1e100)[1]
      abort(
        sprintf("`%s` is %s in row %d.", name, format(values[first]), rows[first]),
        "Correct the value, or set it to NA."
      )
    }
  }
  values
}
