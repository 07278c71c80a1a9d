# Refuses input through which the treatment or the outcome could shape a test.

leak_explanation <- paste(
  "The p-values hold only if all that shapes a test was fixed before randomization.",
  "Leave it out."
)

# The variables that some terms name, and the columns that they reach in other ways.
names_used <- function(terms, env, data) {
  env <- formula_env(env)
  unlist(lapply(terms, function(term) {
    if (is.name(term)) {
      return(as.character(term))
    }
    found <- if (is_call_to(term, c("$", "[["))) {
      gsub("\"", "", deparse1(term[[3]]))
    } else {
      columns_read(term, env, data)
    }
    union(intersect(found, names(data)), columns_indexed(term, env, data))
  }))
}

names_in_formulas <- function(formulas, data) {
  unlist(lapply(formulas, function(formula) {
    if (inherits(formula, "formula")) {
      c(all.vars(formula), names_used(as.list(formula)[-1], environment(formula), data))
    }
  }), use.names = FALSE)
}

# `uses` is a named list: for each argument, the names that it uses.
check_no_leak <- function(formula, uses, data, offset = NULL) {
  names_in <- function(term) names_used(list(term), environment(formula), data)
  roles <- list(
    treatment = names_in(formula[[3]]), outcome = names_in(sans_baseline(formula[[2]])),
    exposure = if (!is.null(offset)) names_in(offset)
  )
  in_outcome <- c(all.vars(formula[[2]]), names_in(formula[[2]]))
  if (!any(unlist(uses, use.names = FALSE) %in% c(unlist(roles), in_outcome))) {
    return()
  }
  for (argument in names(uses)) {
    used <- uses[[argument]]
    for (role in names(roles)) {
      leaked <- intersect(used, roles[[role]])
      if (length(leaked) > 0) {
        abort(
          sprintf("`%s` uses `%s`, which belongs to the %s.", argument, leaked[1], role),
          leak_explanation,
          if (role == "outcome" && length(all.vars(formula[[2]])) > 1) {
            "If it is a baseline value, first store the outcome as a column of its own."
          }
        )
      }
    }
    for (baseline in intersect(used, in_outcome)) {
      inform(sprintf("Taking `%s` in the outcome as a value from before randomization.", baseline))
    }
  }
}

# In `after - before` and its like, the second operand may be adjusted for.
sans_baseline <- function(term) {
  if (!is.call(term)) {
    return(term)
  }
  contrast <- is_call_to(term, c("-", "/", "<", ">", "<=", ">=")) && length(term) == 3
  if (contrast && !names_nothing(term[[2]])) {
    return(sans_baseline(term[[2]]))
  }
  nested <- which(vapply(as.list(term), is.call, TRUE))
  term[nested] <- lapply(as.list(term)[nested], sans_baseline)
  term
}

# Files are often sorted by arm, so a term that breaks ties by position, as ntile() does, sees it.
check_ignores_row_order <- function(term, values, inputs, evaluate, env, data) {
  if (is.name(term)) {
    return()
  }
  outside <- outside_objects(term, env, names(inputs))
  # The term may index `data` by its own name. Other objects of its length need not follow its rows.
  is_data <- vapply(outside, identical, TRUE, data)
  inputs <- c(inputs, outside[is_data])
  if (length(inputs) == 0 || any(vapply(outside[!is_data], NROW, 0) == NROW(values))) {
    return()
  }
  rows <- rev(seq_len(NROW(values)))
  reverse <- function(x) if (is.null(dim(x))) x[rows] else x[rows, , drop = FALSE]
  again <- bare_values(reverse(suppressWarnings(evaluate(lapply(inputs, reverse)))))
  if (!identical(again, bare_values(values)) && !isTRUE(all.equal(again, bare_values(values)))) {
    abort(
      sprintf(
        "`%s` changes with the order of the rows, which may follow the arms.", term_name(term)
      ),
      "Use a term that treats equal values alike, such as `cut()`."
    )
  }
}
