# Finds the columns that a term reads, even if it does not name them, as `get(v)` does not.

# A term made of these alone reads only what it names.
direct_functions <- c(
  "(", "I", "+", "-", "*", "/", "^", "!", "&", "|", "==", "!=", "<", ">", "<=", ">=", "%in%", ":",
  "$", "::", "survival", "Surv", "c", "cut", "factor", "as.factor", "as.numeric", "is.na", "ifelse",
  "log", "sqrt", "exp", "abs", "pmin", "pmax", "poly", "scale", "median", "mean", "quantile"
)

names_nothing <- function(term) {
  lookups <- c("get", "get0", "mget", "eval")
  all(all.vars(term) == ".") && !any(lookups %in% all.names(term))
}

# The columns of `data` that evaluating `term` takes from it.
columns_read <- function(term, env, data) {
  variables <- all.vars(term)
  named <- variables[variables %in% names(data)]
  if (is.name(term)) {
    return(named)
  }
  called <- setdiff(all.names(term), variables)
  if (all(called %in% direct_functions)) {
    return(named)
  }
  # R's search for a function also touches a column of the same name.
  union(named, setdiff(columns_touched(term, env, data), called))
}

# A rehearsal, in which every column reports its use. The real evaluation raises any error.
columns_touched <- function(term, env, data) {
  touched <- list()
  functions <- c(text_aware_functions(), Surv = survival::Surv)
  mask <- new.env(parent = list2env(functions, parent = formula_env(env)))
  lapply(setdiff(names(data), c("", NA)), function(name) {
    makeActiveBinding(name, function(value) {
      if (!missing(value)) {
        touched[[name]] <<- value
      } else if (is.null(touched[[name]])) {
        touched[[name]] <<- if (wants_labels(term, data[[name]])) {
          data[[name]]
        } else {
          plain_column(data[[name]])
        }
      }
      touched[[name]]
    }, mask)
  })
  rehearse(term, mask)
  names(touched)
}

rehearse <- function(term, env) {
  withr::with_preserve_seed(
    tryCatch(suppressMessages(suppressWarnings(eval(term, env))), error = function(e) NULL)
  )
}

formula_env <- function(env) if (is.null(env)) globalenv() else env

# The columns that `term` takes from a copy of `data` outside it, as in `trial[[v]]`.
columns_indexed <- function(term, env, data) {
  indexers <- c("[[", "[", "getElement")
  if (!is.call(term) || !any(indexers %in% all.names(term))) {
    return(NULL)
  }
  inner <- unlist(lapply(as.list(term)[-1], columns_indexed, env, data))
  source <- if (is_call_to(term, indexers) && is.name(term[[2]])) rehearse(term[[2]], env)
  if (!is.data.frame(source)) {
    return(inner)
  }
  positions <- stats::setNames(seq_along(source), names(source))
  index <- term[[min(4, length(term))]]
  picked <- if (!missing(index)) names(rehearse(call("[", positions, index), env))
  same <- function(name) identical(source[[name]], data[[name]])
  c(inner, Filter(same, intersect(picked, names(data))))
}

# The objects from outside `data` that `term` names, outright or through a string.
outside_objects <- function(term, env, columns) {
  fetch <- function(names) {
    mget(setdiff(names, c(columns, "", NA)), env, ifnotfound = NA, inherits = TRUE)
  }
  named <- fetch(all.vars(term))
  if (!any(c("get", "get0", "mget") %in% all.names(term))) {
    return(named)
  }
  strings <- function(part) {
    if (is.call(part)) unlist(lapply(as.list(part), strings)) else if (is.character(part)) part
  }
  c(named, fetch(as.character(c(strings(term), unlist(Filter(is.character, named))))))
}
