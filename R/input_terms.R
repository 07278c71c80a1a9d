# Evaluates the parts of formulas on a data frame, whatever package made its columns.

# Returns a function that evaluates one expression to a plain column, tidying each column once.
# `flags` names the columns in which a blank means no; by default their values decide.
term_reader <- function(data, flags = NULL) {
  columns <- list()
  readings <- checked <- character()
  headers <- names(data)
  tidied <- function(name, na_level) {
    key <- paste(na_level, name)
    if (is.null(columns[[key]])) {
      if (sum(headers == name, na.rm = TRUE) > 1) {
        abort(sprintf("`data` has more than one column named `%s`.", name), "Rename all but one.")
      }
      blank <- if (!is.null(flags)) if (name %in% flags) "" else NA_character_
      columns[[key]] <<- plain_column(.subset2(data, name), blank, na_level)
    }
    columns[[key]]
  }
  note <- function(found) readings <<- c(readings, found)
  function(term, env, argument) {
    # Only among subgroups is a level that addNA() made meant as one.
    na_level <- if (argument == "subgroups") "(missing)" else NA_character_
    if (is.name(term) && as.character(term) %in% headers) {
      name <- as.character(term)
      values <- check_term(tidied(name, na_level), term, data)
      stored <- .subset2(data, name)
    } else {
      stored <- evaluate_term(term, formula_env(env), argument, data, tidied, note, na_level)
      values <- plain_column(stored, if (term_name(term) %in% flags) "")
    }
    note(term_reading(stored, values, term, argument))
    if (takes_codes_as_numbers(term, argument)) {
      for (name in setdiff(intersect(all.vars(term), headers), checked)) {
        checked <<- c(checked, name)
        warn_of_missing_codes(.subset2(data, name), name)
      }
    }
    if (length(flags) > 0 && has_blanks(values)) {
      return(plain_column(values, blank_label))
    }
    name_blanks(values)
  }
}

# By column, how a reader has taken text so far; see text_reading().
readings_of <- function(read_term) environment(read_term)$readings

# `note` is told of the flags that the term reads, and of whatever made it differ from plain R.
evaluate_term <- function(term, env, argument, data, tidied, note, na_level) {
  inputs <- lapply(stats::setNames(nm = columns_read(term, env, data)), function(name) {
    column <- tidied(name, na_level)
    if (wants_labels(term, data[[name]])) labelled_input(data[[name]], argument) else column
  })
  surv <- if (is_surv_call(term)) list(Surv = strict_surv)
  functions <- c(text_aware_functions(), surv)
  evaluate <- function(inputs) {
    values <- tryCatch(
      eval(term, c(inputs, functions), env),
      error = function(e) abort_term(term, env, argument, names(data), conditionMessage(e))
    )
    if (is.function(values)) {
      abort_term(term, env, argument, names(data), "It is a function.")
    }
    check_term(plain_column(values, "", na_level), term, data)
  }
  values <- evaluate(inputs)
  check_ignores_row_order(term, values, inputs, evaluate, env, data)
  stored <- .subset(data, names(Filter(is_text, inputs)))
  readings <- unlist(Map(text_reading, stored, inputs[names(stored)]))
  if (any(readings != "flag")) {
    inputs[names(stored)] <- lapply(stored, function(x) if (is.factor(x)) x else c(unclass(x)))
    plain <- plain_column(rehearse(term, list2env(c(inputs, surv), parent = env)), "", na_level)
    if (identical(bare_values(plain), bare_values(values))) readings <- readings[readings == "flag"]
  }
  note(readings)
  values
}

bare_values <- function(x) if (is.factor(x)) as.character(x) else as.vector(unclass(x))

wants_labels <- function(term, column) {
  inherits(column, "haven_labelled") && any(c("as_factor", "to_factor") %in% all.names(term))
}

# as_factor() would make a grade or an arm of a code that SPSS or Stata declares missing.
labelled_input <- function(column, argument) {
  if (argument != "formula") {
    return(column)
  }
  codes <- unlabelled(column)
  labels <- value_labels(column)
  lost <- is.na(labels) | labels %in% unclass(column)[is.na(codes)]
  values <- replace(codes, is.na(codes), NA)
  attributes(values) <- replace(attributes(column), "labels", list(labels[!lost]))
  values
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
  # terms() warns, to no purpose, where `. - id` takes away what `.` does not stand for.
  parsed <- tryCatch(suppressWarnings(stats::terms(formula, data = dot)), error = function(e) {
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
  markers <- if (argument %in% c(names(covariate_roles), "subgroups")) {
    c(cluster_markers, strata_markers)
  }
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
  if (is.array(values)) `dim<-`(values, NULL) else values
}

check_finite <- function(values, name, rows) {
  if (is.double(values) && !is.object(values)) {
    if (max(0, values, na.rm = TRUE) > 1e100 || min(0, values, na.rm = TRUE) < -1e100) {
      first <- which(abs(values) > 1e100)[1]
      abort(
        sprintf("`%s` is %s in row %d.", name, format_number(values[first]), data_row(rows, first)),
        "Correct the value, or set it to NA."
      )
    }
  }
  values
}

# The row of the user's data. With several rows a patient, `rows` count patients and carry these.
data_row <- function(rows, at) c(attr(rows, "given"), rows)[at]
