# Turns a model formula into numeric columns. A recipe records how, so that new data can follow.

# The arguments that take covariates, each with its word for one.
covariate_roles <- c(along = "number", covariates = "covariate", candidates = "candidate")

name_covariate <- function(name, role) sprintf("The %s `%s`", covariate_roles[[role]], name)

# `excluded` holds the columns that `.` does not stand for.
parse_covariates <- function(formula, data, excluded, role = "covariates") {
  if (is.null(formula)) {
    return(list(variables = list(), terms = list(), role = role))
  }
  has_dot <- "." %in% all.vars(formula)
  parsed <- parse_terms(formula, role, if (has_dot) other_columns(data, excluded, role))
  if (has_dot) {
    columns <- enumerate(backtick(vapply(parsed$variables, term_name, "")), 50)
    inform(
      sprintf("%s: %s.", capitalise(role), columns),
      "Each must have been fixed before randomization."
    )
  }
  c(parsed, env = environment(formula), role = role)
}

# An empty frame of what `.` stands for.
other_columns <- function(data, excluded, role = "covariates") {
  others <- setdiff(names(data), c(excluded, "", NA))
  if (length(others) == 0) {
    abort(sprintf(c("`%s` uses `.`, but `data` has no other columns.", "Leave `%s` out."), role))
  }
  structure(rep(list(NA), length(others)), names = others, row.names = 1L, class = "data.frame")
}

# The columns whose values, over two, all have SPSS or Stata labels.
labelled_categories <- function(variables, data) {
  Filter(function(name) {
    codes <- value_labels(data[[name]])
    values <- if (length(codes) > 2) stats::na.omit(unique(plain_column(data[[name]])))
    is.numeric(values) && length(values) > 2 && all(values %in% codes)
  }, vapply(Filter(is.name, variables), as.character, ""))
}

# A list of the numeric `columns`, the variables' `values` and the `recipe`. The `labelled` columns
# are categories.
read_covariates <- function(parsed, rows, read_term, labelled = NULL) {
  values <- list()
  for (index in seq_along(parsed$variables)) {
    variable <- parsed$variables[[index]]
    name <- term_name(variable)
    if (is.call(variable)) check_bar_is_condition(variable, parsed$env, parsed$role, read_term)
    value <- read_term(variable, parsed$env, parsed$role)
    # The predicting form of poly() and its like gives equal rows equal values, wherever they stand.
    fixed <- if (is.call(variable)) stats::makepredictcall(value, variable) else variable
    if (!identical(fixed, variable)) {
      value <- read_term(fixed, parsed$env, parsed$role)
    }
    if (name %in% labelled) value <- factor(value)
    values[[index]] <- as_covariate(value, name, rows, parsed$role)
    encoding <- encoding_of(values[[index]], name, parsed$role)
    encoding$two_valued <- is.logical(value) || length(encoding$levels) == 2
    parsed$encodings[[index]] <- c(encoding, call = fixed)
  }
  check_column_count(parsed)
  readings <- readings_of(read_term)
  parsed$flags <- if ("flag" %in% readings) unique(names(readings)[readings == "flag"])
  list(columns = encode_covariates(parsed, values, rows), values = values, recipe = parsed)
}

covariates_for_new_data <- function(recipe, data) {
  read_term <- term_reader(data, as.character(recipe$flags))
  rows <- seq_len(nrow(data))
  values <- lapply(recipe$encodings, function(encoding) {
    value <- read_term(encoding$call, recipe$env, "covariates")
    if (!is.null(encoding$levels)) {
      return(as.character(value))
    }
    value <- as_covariate(value, encoding$name, rows)
    if (is.character(value) && !all(is.na(value))) {
      abort(sprintf("`%s` was numeric in the fit, but is not in `newdata`.", encoding$name))
    }
    if (is.character(value)) list(as.double(value)) else value
  })
  encode_covariates(recipe, values, rows)
}

# Text for a categorical variable, and otherwise a list of numeric columns.
as_covariate <- function(value, name, rows, role = "covariates") {
  keep <- function(column) kept_values(column, rows)
  if (is.character(value)) {
    numbers <- spelled_numbers(keep(value))
    if (!is.null(numbers)) {
      warn(
        paste(name_covariate(name, role), "is text that holds numbers, and is used as numbers."),
        "Wrap it in `as.numeric()` to confirm that, or in `factor()` if they are codes."
      )
      return(list(check_finite(numbers, name, rows)))
    }
  }
  if (is.character(value) || is.factor(value)) {
    return(keep(as.character(value)))
  }
  numeric_column <- function(column) check_finite(keep(as.double(column)), name, rows)
  if (is.matrix(value)) {
    return(unname(lapply(asplit(unclass(value), 2), numeric_column)))
  }
  list(numeric_column(value))
}

encoding_of <- function(value, name, role = "covariates") {
  if (is.list(value)) {
    gaps <- logical(length(value))
    means <- numeric(length(value))
    for (at in seq_along(value)) {
      gaps[at] <- anyNA(value[[at]])
      # Sorting keeps the order of the rows out of the rounding.
      known <- if (gaps[at]) sort(value[[at]]) else value[[at]]
      if (length(known) > 0) means[at] <- mean.default(known)
    }
    return(list(name = name, means = means, gaps = gaps))
  }
  levels <- sorted_values(value)
  levels <- c(levels[order(levels == blank_label)], if (anyNA(value)) NA)
  known <- sum(!is.na(value))
  identifier <- known > 10 && sum(!is.na(levels)) > 0.95 * known
  if (identifier) {
    warn(
      paste(name_covariate(name, role), "looks like an identifier, and is left out."),
      "Nearly all of its values differ. If they are numbers or dates, convert them first."
    )
  } else if (length(levels) > 10 && mean(grepl("^[-+]?[0-9]*[.,]?[0-9]+$", levels)) > 0.8) {
    warn_if_partly_numeric(levels, name_covariate(name, role))
  }
  # With three or more levels each has a column, so that a ridge treats them all alike.
  coded <- if (length(levels) > 2) c(levels[-1], levels[1]) else levels[-1]
  list(name = name, levels = levels, coded = if (!identifier) coded, identifier = identifier)
}

warn_if_partly_numeric <- function(levels, subject) {
  odd <- levels[!is.na(levels) & is.na(suppressWarnings(as.double(levels)))]
  if (length(odd) > 0) {
    warn(
      sprintf(
        "%s holds numbers but also %s, and is used as categories.",
        subject, enumerate(quote_values(odd), 3)
      ),
      "Convert it to numbers first."
    )
  }
}

check_column_count <- function(recipe) {
  widths <- vapply(recipe$encodings, function(encoding) {
    length(encoding$coded) + length(encoding$means) + sum(encoding$gaps)
  }, 0)
  by_term <- vapply(recipe$terms, function(term) prod(widths[term]), 0)
  if (sum(by_term) > limits$columns) {
    widest <- vapply(recipe$encodings[recipe$terms[[which.max(by_term)]]], `[[`, "", "name")
    abort(
      sprintf(
        "`%s` makes %s, and the limit is %s. The widest term is `%s`, with %s.", recipe$role,
        count_of(sum(by_term), "column"), format_count(limits$columns),
        paste(widest, collapse = ":"), format_count(max(by_term))
      ),
      "Merge levels, drop terms, or fit your own model and pass its fitted values as `mu`."
    )
  }
}

encode_covariates <- function(recipe, values, rows) {
  encoded <- .mapply(encode_variable, list(values, recipe$encodings), NULL)
  terms <- Map(function(term, nesting) {
    parts <- encoded[term]
    if (length(term) == 1 && !nesting) {
      return(parts[[1]])
    }
    # In `sex / age` no other term holds the slope of the level that has no column.
    for (at in which(nesting & vapply(recipe$encodings[term], `[[`, TRUE, "two_valued"))) {
      other <- stats::setNames(list(1 - parts[[at]][[1]]), paste0("!", names(parts[[at]])[1]))
      parts[[at]] <- c(other, parts[[at]])
    }
    Reduce(interact, parts)
  }, recipe$terms, recipe$nesting)
  columns <- c(list(), unlist(terms, recursive = FALSE))
  structure(columns, sources = rep(seq_along(terms), lengths(terms)))
}

encode_variable <- function(value, encoding) {
  if (is.list(value)) {
    names <- if (length(value) == 1) encoding$name else paste0(encoding$name, seq_along(value))
    if (!anyNA(value, recursive = TRUE) && !any(encoding$gaps)) {
      return(`names<-`(value, names))
    }
    filled <- Map(function(column, mean) {
      if (anyNA(column)) replace(column, is.na(column), mean) else column
    }, value, encoding$means)
    flags <- lapply(value[encoding$gaps], function(column) as.double(is.na(column)))
    return(stats::setNames(c(filled, flags), c(names, sprintf("is.na(%s)", names[encoding$gaps]))))
  }
  known <- match_printed(value, encoding$levels)
  unseen <- unique(value[is.na(known)])
  if (length(unseen) > 0 && !encoding$identifier) {
    abort(sprintf(
      "`%s` holds %s, which the fit never saw.", encoding$name, enumerate(quote_values(unseen))
    ))
  }
  level <- match(encoding$levels, encoding$coded, nomatch = 0)[known]
  columns <- lapply(seq_along(encoding$coded), function(index) as.double(level == index))
  stats::setNames(columns, sprintf("%s%s", encoding$name, encoding$coded))
}

interact <- function(left, right) {
  first <- rep(seq_along(left), times = length(right))
  second <- rep(seq_along(right), each = length(left))
  names <- sprintf("%s:%s", names(left)[first], names(right)[second])
  stats::setNames(Map(`*`, left[first], right[second]), names)
}
