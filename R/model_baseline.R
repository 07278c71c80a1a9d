# What a model must take from before randomization, and what it must not.

# Of its covariates, only time itself may change.
check_baseline_covariates <- function(model) {
  names <- intersect(unlist(model$uses[model$covariates]), names(model$data))
  outcomes <- all.vars(model$formula[[2]])
  names <- setdiff(names, outcomes)
  columns <- lapply(model$data[names], function(values) take_rows(plain_column(values), model$used))
  columns <- Filter(function(values) varies_within(values, model$part$patient), columns)
  is_time <- if (model$adapter$repeated) follows_visits else follows_intervals
  for (name in names(Filter(function(values) !is_time(values, model, columns), columns))) {
    abort(
      sprintf(
        "The model's variable `%s` changes within patients, whom it knows by %s.",
        name, enumerate(backtick(names(model$ids)))
      ),
      "Treatment may have changed it, and adjusting for it would then hide or fake an effect.",
      "Use its value from before randomization. To let its slope change, cross that with time."
    )
  }
  crossed <- unlist(model$uses[crossed_with_treatment(model)])
  if (!model$adapter$repeated && any(crossed %in% c(names(columns), outcomes))) {
    abort("The model has a hazard ratio for each period, and a row takes one.", advice_on_periods)
  }
}

# It is set by the visit, or like the day of a visit it moves one way, and alike in all arms.
follows_visits <- function(values, model, columns) {
  part <- model$part
  patient <- part$patient
  once_each <- function(values) !anyDuplicated(cbind(patient, row_codes(values)))
  clocks <- Filter(once_each, c(part[names(part) == "visit"], columns))
  if (length(clocks) == 0) {
    return(FALSE)
  }
  clock <- clocks[[which.min(lengths(lapply(clocks, unique)))]]
  values <- xtfrm(values)
  sorted <- order(patient, if (is.numeric(clock)) clock else stats::ave(values, clock))
  later <- duplicated(patient[sorted])
  steps <- diff(values[sorted])[later[-1]]
  if (!varies_within(values, row_codes(clock))) {
    return(TRUE)
  }
  rows <- sorted[later]
  paces <- rowsum(steps - stats::ave(steps, row_codes(clock)[rows]), patient[rows], reorder = FALSE)
  arms <- model$arm[rows][!duplicated(patient[rows])]
  (all(steps > 0) || all(steps < 0)) &&
    !isTRUE(try_reading(stats::kruskal.test(c(paces), arms)$p.value) < 0.001)
}

# It is the same for all who are at risk at one time, or is set by a patient's earlier events.
follows_intervals <- function(values, model, columns) {
  part <- model$part
  y <- unclass(part$y)
  if (NCOL(y) < 3) {
    return(FALSE)
  }
  sorted <- order(y[, 1])
  y <- y[sorted, , drop = FALSE]
  codes <- row_codes(values)[sorted]
  changes <- which(diff(codes) != 0)
  earlier <- stats::ave(y[, 3], part$patient[sorted], FUN = cumsum) - y[, 3]
  all(cummax(y[, 2])[changes] <= y[changes + 1, 1]) || !varies_within(codes, earlier)
}

# With baseline as a visit, a plan usually means the difference in change.
warn_of_baseline_visit <- function(model) {
  for (name in intersect(unlist(model$uses[model$at$holds]), names(model$data))) {
    visits <- lower_case(as.character(plain_column(model$data[[name]])[model$used]))
    first <- grepl("^([[:alpha:]]+[ _]?)?0+$|^(baseline|bl|screening)$", visits)
    copied <- vapply(split(seq_along(visits), visits), repeats_baseline, TRUE, model)
    if (length(unique(model$part$y[first])) > 1 || any(copied)) {
      warn(
        "The model has baseline as a visit, so the estimate is not adjusted for it.",
        "For a difference in change, drop those rows and make their value a covariate.",
        subclass = "adasplit_model"
      )
    }
  }
}

# Whether these rows' outcomes are a column that is constant within patients.
repeats_baseline <- function(rows, model) {
  y <- model$part$y[rows]
  length(unique(y)) > 2 && any(vapply(Filter(is.numeric, model$data), function(column) {
    column <- unclass(column)[model$used]
    isTRUE(all(column[rows] == y)) && !varies_within(column, model$part$patient)
  }, TRUE))
}
