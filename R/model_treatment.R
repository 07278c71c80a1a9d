# Which of a model's variables are the treatment, and which visit its effect is wanted at.

treatment_formula <- function(model, treatment, treated) {
  check_one_sided(treatment, "treatment", "~ arm")
  variables <- model$variables[setdiff(names(model$variables), c(model$offsets, model$strata))]
  if (length(variables) == 0) {
    abort("The model has no treatment.", "Put it first on the right side of its formula.")
  }
  term <- if (is.null(treatment)) first_variable(variables, model, treated) else treatment[[2]]
  env <- environment(if (is.null(treatment)) model$terms else treatment)
  formula <- call("~", model$adapter$terms[[2]], term)
  structure(formula, class = "formula", .Environment = env)
}

first_variable <- function(variables, model, treated) {
  arm_words <- "^(arm|tr(ea)?t|rx|ther|rand|alloc|group|interv|drug|z$)"
  likely <- vapply(model$uses[names(variables)], function(names) {
    any(grepl(arm_words, lower_case(names)))
  }, TRUE)
  values <- NROW(unique(model$frame[[names(variables)[1]]]))
  could_be <- function(values) {
    NROW(unique(values)) %in% 2:4 && all(paste(unlist(treated)) %in% c(paste(values), 0:1, "TRUE"))
  }
  rivals <- Filter(could_be, model$frame[names(variables)[-1]])
  rivals <- rivals[!vapply(rivals, is_like_visits, TRUE, model)]
  if (!likely[1] && (any(likely) || length(rivals) > 0) || values > 12) {
    possible <- names(Filter(could_be, model$frame[names(variables)]))
    example <- c(model$uses[names(variables)][likely], model$uses[possible], "arm")[[1]][1]
    abort(
      sprintf("The model's first variable, `%s`, may not be the treatment.", names(variables)[1]),
      sprintf("Say which is, as in `treatment = ~ %s`.", as_code(example))
    )
  }
  term <- variables[[1]]
  if (is_call_to(term, c("factor", "as.factor")) && length(term) == 2) term[[2]] else term
}

is_like_visits <- function(values, model) {
  !is.null(model$part[["id"]]) && varies_within(values, row_codes(model$part$id))
}

# Adds the names of the variables that are `treated`, and of the other `covariates`.
read_model_treatment <- function(model, design) {
  formula <- model$formula
  columns <- names_used(list(formula[[3]]), environment(formula), model$data)
  uses_treatment <- vapply(model$uses, function(names) any(names %in% columns), TRUE)
  model$treated <- names(model$uses)[uses_treatment]
  model$covariates <- setdiff(names(model$uses), c(model$treated, model$offsets))
  if (length(setdiff(model$treated, c(model$strata, model$offsets))) == 0) {
    abort(
      sprintf("The model has no coefficient for `%s`.", term_name(formula[[3]])),
      "The treatment must enter under its own name, and not through columns made from it."
    )
  }
  arm <- suppressWarnings(read_treatment(formula, term_reader(model$data)))[model$used]
  model$arm <- match(arm, unique(arm))
  for (name in model$treated) {
    if (varies_within(model$frame[[name]], model$arm) || name %in% c(model$strata, model$offsets)) {
      abort_mixed_treatment(name, "differs within an arm, or is no term with a coefficient")
    }
  }
  check_own_effects(model)
  # An arm that joined later has only the later strata.
  strata <- names_in_formulas(design["strata"], model$data)
  planned <- vapply(model$uses, function(names) length(names) > 0 && all(names %in% strata), TRUE)
  others <- c(model$frame[!uses_treatment & !planned], model$part[names(model$part) == "offset"])
  for (name in names(Filter(function(values) follows_arms(values, model), others))) {
    abort_mixed_treatment(
      name, "has one value in one arm alone, so it holds the treatment",
      "If that arm was open only then or there, name the variable in the `strata` of `design`."
    )
  }
  model
}

abort_mixed_treatment <- function(name, problem, ...) {
  abort(
    sprintf("The model's variable `%s` %s.", name, problem),
    "The tests fit the model without the treatment, so it must enter under its own name.",
    "Give the arms as one factor, and write an interaction as in `arm * age`.", ...
  )
}

row_codes <- function(values) {
  if (!is.null(dim(values))) values <- do.call(paste, as.data.frame(unclass(values)))
  match(unclass(values), unclass(values))
}

varies_within <- function(values, groups) {
  codes <- row_codes(values)
  any(codes != codes[match(groups, groups)])
}

# Whether one arm has a single value that the other patients leave too often for chance.
follows_arms <- function(values, model) {
  codes <- row_codes(values)
  patient <- model$part$patient
  any(vapply(unique(model$arm), function(arm) {
    own <- model$arm == arm
    differs <- codes != codes[own][1]
    if (any(differs[own])) {
      return(FALSE)
    }
    counts <- lengths(lapply(list(patient[differs], patient[own], patient), unique))
    stats::dhyper(0, counts[1], counts[3] - counts[1], counts[2]) < 1e-6
  }, TRUE))
}

# NULL, or the visit's `words`, whether each row is `seen` at it, and the variables that it `holds`.
read_visit <- function(model, at) {
  if (!model$adapter$repeated) {
    if (!is.null(at)) abort("`at` applies only to a model of repeated measures.")
    return(NULL)
  }
  in_time <- names(Filter(function(values) varies_within(values, model$part$patient), model$frame))
  columns <- unique(unlist(model$uses[in_time]))
  held <- names(Filter(function(names) length(names) > 0 && all(names %in% names(at)), model$uses))
  unheld <- setdiff(intersect(crossed_with_treatment(model), in_time), held)
  if (is.null(at) && length(unheld) == 0) {
    return(NULL)
  }
  named <- all(is.vector(at), lengths(at) == 1, length(names(at)) > 0, names(at) %in% columns)
  if (!named || length(unheld) > 0) {
    abort_visit(model, c(unlist(model$uses[unheld]), columns)[1])
  }
  if (!any(held %in% crossed_with_treatment(model))) {
    abort(
      "The model has one effect for all visits, so it has none of its own `at` this one.",
      sprintf(
        "Fit `%s * %s`. For the common effect, leave `at` out.", model$treated[1], held[1]
      )
    )
  }
  visit <- Map(function(value, name) {
    values <- plain_column(model$data[[name]])[model$used]
    seen <- !is.na(match_printed(values, plain_column(value)))
    if (!any(seen)) {
      visits <- unique(values)
      seen <- values %in% visits[value_names(visits, as.name(name), model$data) == value]
    }
    if (!any(seen)) abort_visit(model, name)
    seen
  }, at, names(at))
  list(
    words = paste(names(at), vapply(at, as.character, ""), sep = " = ", collapse = " and "),
    seen = Reduce(`&`, visit), holds = held
  )
}

abort_visit <- function(model, column) {
  if (is.na(column)) {
    abort("`at` cannot be used, because no variable of the model changes between visits.")
  }
  values <- plain_column(model$data[[column]])[model$used]
  values <- if (is.factor(values)) levels(droplevels(values)) else sorted_values(values)
  values <- quote_values(values)
  abort(
    "`at` must name one visit, at which to compare the arms.",
    sprintf(
      "Write, say, `at = list(%s = %s)`. The visits are %s.",
      as_code(column), values[length(values)], enumerate(values, 12)
    )
  )
}

# By variable and term, whether the term holds the variable.
term_members <- function(model) {
  members <- attr(model$terms, "factors") > 0
  `rownames<-`(members, names(model$frame))
}

crossed_with_treatment <- function(model) {
  members <- term_members(model)
  treated <- colSums(members[model$treated, , drop = FALSE]) > 0
  setdiff(rownames(members)[rowSums(members[, treated, drop = FALSE]) > 0], model$treated)
}

# The model as if its treatment had been recoded so. `rows` are its rows in the pooled arms.
with_pooled_arm <- function(model, rows) {
  by_arm <- vapply(model$part[model$blinded], Negate(varies_within), TRUE, model$arm)
  if (!all(by_arm, vapply(model$frame[model$treated], is.factor, TRUE))) {
    abort("The arms of this model cannot be pooled.", "Recode them, and fit it again.")
  }
  recoded <- replace(seq_along(model$arm), rows, rows[1])
  model$frame[model$treated] <- lapply(model$frame[model$treated], take_rows, recoded)
  model$part[model$blinded] <- lapply(model$part[model$blinded], take_rows, recoded)
  model$arm <- model$arm[recoded]
  model$part$x <- design_matrix(model, model$frame)
  model$whole <- fit_part(model$adapter, model$part)
  model
}
