# Reads several imputations of a trial, and refuses them where they would pass for one large trial.

# The columns in which mice, SAS, SPSS and Stata number their imputations.
imputation_columns <- c(
  ".imp", "_Imputation_", "X_Imputation_", "Imputation_", "IMPNUM", "_mi_m"
)

is_imputed <- function(data) {
  inherits(data, "mids") ||
    is.list(data) && !is.data.frame(data) && length(data) > 0 && is.data.frame(data[[1]])
}

check_single_imputation <- function(data) {
  if (is_imputed(data)) {
    abort(
      "`data` holds several imputations, and this function takes one data frame.",
      "No test on imputed values is exact. `subgroup_report()` pools them by Rubin's rules."
    )
  }
  for (name in if (is.data.frame(data)) imputation_columns[imputation_columns %in% names(data)]) {
    count <- length(unique(data[[name]]))
    if (count > 1 && (!".id" %in% names(data) || anyDuplicated(data[[".id"]]))) {
      abort(
        sprintf("`data` stacks %d copies of the trial, numbered by `%s`.", count, name),
        sprintf("To pool them, give `split(data, data[[\"%s\"]])` to `subgroup_report()`.", name),
        if (name == "_mi_m") "Each copy must be whole, as after Stata's `mi convert flong`."
      )
    }
  }
}

# A list of the completed `sets`, and of the `incomplete` data where they are known.
read_imputations <- function(data) {
  if (inherits(data, "mids")) {
    need_package("mice", "to read a `mids`")
    sets <- mice::complete(data, "all")
    incomplete <- data$data
  } else {
    if (!all(vapply(data, is.data.frame, TRUE))) {
      abort("`data` must be a data frame, or a list of completed data frames.")
    }
    original <- is_incomplete_set(data)
    sets <- data[!original]
    incomplete <- if (any(original)) data[[which(original)]]
  }
  if (length(sets) < 2) {
    abort(
      "`data` holds a single imputation, which would pass its guesses off as observed.",
      "Make 20 or more."
    )
  }
  sets <- unname(unclass(sets))
  lapply(sets, check_single_imputation)
  check_same_patients(c(sets, if (!is.null(incomplete)) list(incomplete)))
  columns <- setdiff(names(sets[[1]]), imputation_columns)
  if (is.null(Find(function(name) any(varies_between(sets, name)), columns))) {
    abort(
      "The imputations are all the same, so they show no doubt about any value.",
      "If nothing was missing, give one as `data`. Otherwise draw the values at random."
    )
  }
  list(sets = sets, incomplete = incomplete)
}

# mice, SPSS and Stata put the incomplete data beside their imputations. It is the one set that
# lacks the values which differ between the others.
is_incomplete_set <- function(sets) {
  gaps <- vapply(sets, function(set) sum(unlist(lapply(set, is_gap))), 0)
  odd <- gaps > min(gaps) & sum(gaps > min(gaps)) == 1
  if (!any(odd) || sum(!odd) < 2 || length(unique(vapply(sets, nrow, 0L))) > 1) {
    return(odd & identical(names(sets)[odd], "0"))
  }
  columns <- Reduce(intersect, lapply(sets, names))
  lacked <- unlist(lapply(columns, function(name) {
    varies <- varies_between(sets[!odd], name)
    if (!all(varies)) is_gap(sets[odd][[1]][[name]])[varies]
  }))
  odd & (identical(names(sets)[odd], "0") || isTRUE(mean(as.double(lacked)) > 0.5))
}

# SPSS and Stata write missing text as a blank.
is_gap <- function(column) is.na(if (is_text(column)) tidy_text(column) else column)

check_same_patients <- function(sets) {
  first <- sets[[1]]
  columns <- setdiff(names(first), imputation_columns)
  ids <- grep(identifier_names, columns, perl = TRUE, value = TRUE)
  # An imputed column may have such a name too.
  ids <- Filter(function(id) !anyDuplicated(first[[id]]) && !is_measured(first[[id]]), ids)
  for (at in seq_along(sets)[-1]) {
    if (nrow(sets[[at]]) != nrow(first)) {
      counts <- format_count(c(nrow(sets[[at]]), nrow(first)))
      abort_other_patients(at, sprintf("has %s rows, and the first has %s", counts[1], counts[2]))
    }
    for (name in setdiff(columns, names(sets[[at]]))) {
      abort_other_patients(at, sprintf("lacks the column `%s`", name))
    }
    for (name in Filter(function(id) any(differs(sets[[at]][[id]], first[[id]])), ids)) {
      abort_other_patients(at, sprintf("has other patients than the first, by `%s`", name))
    }
  }
  check_no_other_split(sets, columns)
  varying <- vapply(columns, function(name) mean(varies_between(sets, name)), 0)
  if (any(varying > 0.95) && mean(varying > 0.3) > 0.5) {
    abort_other_patients(2, "differs from the first in nearly every row")
  }
}

# The order of an outcome's levels sets the sign of its effect. A formula may make that order from
# each imputation's own values, as `fct_infreq()` does.
check_same_order <- function(term, sets, env) {
  if (is.call(term)) lapply(as.list(term)[-1], check_same_order, sets, env)
  orders <- unique(lapply(sets, function(set) try_reading(levels(eval(term, set, env)))))
  for (one in orders) {
    if (!all(vapply(orders, function(other) !is.unsorted(match(other, one), na.rm = TRUE), TRUE))) {
      abort(
        sprintf("The imputations order the levels of `%s` differently.", term_name(term)),
        "Make the factor with the same `levels` in each."
      )
    }
  }
}

# mice drops a text column from its models and says so only in its log, and quickpred() drops a
# treatment whose effect is small.
warn_of_unused_predictors <- function(mids, formula, given) {
  treatment <- all.vars(if (is.null(given$treatment)) formula[[3]] else given$treatment)[1]
  by_arm <- any(grepl("rbind", deparse(mids$call), fixed = TRUE))
  text <- names(Filter(is.character, mids$data))
  wanted <- c(if (!by_arm) treatment, intersect(all.vars(given$subgroups), text))
  # A derived outcome has no model of its own, so any other may stand for it.
  modelled <- names(mids$method)[grepl("^[^~]", mids$method)]
  own <- intersect(all.vars(formula[[2]]), intersect(modelled, rownames(mids$predictorMatrix)))
  predictors <- mids$predictorMatrix[if (length(own) > 0) own else TRUE, , drop = FALSE]
  unused <- Filter(function(name) {
    length(unique(mids$data[[name]])) > 1 && !any(predictors[, name] != 0)
  }, intersect(wanted, colnames(mids$predictorMatrix)))
  if (length(unused) > 0 && anyNA(mids$data[intersect(all.vars(formula[[2]]), names(mids$data))])) {
    warn(
      sprintf("mice imputed without %s.", enumerate(backtick(unused))),
      "That pulls effects toward none, or together. Make it a factor and a predictor, and impute",
      "again.",
      subclass = "adasplit_reading"
    )
  }
}

# A list may as well have a data frame for each endpoint or visit.
check_no_other_split <- function(sets, columns) {
  numbering <- "imp|^[.]id$|^_?mi|^(m|set|copy|rep|draw|iter)"
  for (name in columns[!grepl(numbering, lower_case(columns))]) {
    values <- lapply(sets, function(set) unique(set[[name]]))
    if (all(lengths(values) == 1) && length(unique(values)) > 1) {
      abort(
        sprintf("`data` is split by `%s`, but a list is taken as imputations and pooled.", name),
        "Analyse each part by itself. If that column does number the imputations, drop it."
      )
    }
  }
}

# What comes from elsewhere is the same in every imputation, and would pass for observed.
check_inside_imputations <- function(formula, set) {
  for (name in setdiff(all.vars(formula), names(set))) {
    found <- get0(name, formula_env(environment(formula)))
    if (is_imputed(found) || NROW(found) == nrow(set)) {
      abort(
        sprintf("`%s` is not a column of the imputations, so it would not be pooled.", name),
        "Name their columns alone, as in `y ~ arm` or `I(after - before) ~ arm`."
      )
    }
  }
}

is_measured <- function(values) is.double(values) && any(unclass(values) %% 1 != 0, na.rm = TRUE)

abort_other_patients <- function(at, problem) {
  abort(
    sprintf("Imputation %d %s.", at, problem),
    "All must hold the same patients, in the same order and with the treatments as randomized."
  )
}

# By row. A factor goes by its labels.
differs <- function(one, other) {
  plain <- function(x) if (is.factor(x)) as.character(x) else unclass(x)
  one <- plain(one)
  other <- plain(other)
  if (is.list(one)) {
    return(logical(NROW(one)))
  }
  rowSums(as.matrix(is.na(one) != is.na(other) | (one != other) %in% TRUE)) > 0
}

varies_between <- function(sets, name) {
  Reduce(`|`, lapply(sets[-1], function(set) differs(set[[name]], sets[[1]][[name]])))
}

# The data frame whose columns carry the labels.
labelled_set <- function(data) if (inherits(data, "mids")) data$data else data[[1]]
