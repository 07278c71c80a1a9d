# From a model's rows to the one row for each patient that the rest of the package reads.

# Adds the `id`, the patient who is the `owner` of each row, and the `patient` of each used row.
read_patients <- function(model, given) {
  check_one_sided(given$id, "id", "~ subject")
  adapter <- model$adapter
  own <- if (is.null(given$id) || adapter$repeated) adapter$identify(model, given$design)
  id <- if (is.null(own)) given$id else stats::as.formula(call("~", own), environment(model$terms))
  model$owner <- seq_along(model$rows)
  if (!is.null(id)) {
    variables <- parse_terms(id, "id")$variables
    ids <- read_variables(variables, environment(id), "id", term_reader(model$data))
    known <- !Reduce(`|`, lapply(ids, is.na))
    check_rows(!known & model$owner %in% model$used, "The patient `%s` is missing", names(ids)[1])
    code <- crossed_codes(ids, which(known))
    model$owner <- replace(rep(NA_integer_, length(known)), known, match(code, unique(code)))
    model[c("id", "ids")] <- list(id, ids)
  }
  model$part$patient <- model$owner[model$used]
  if (anyDuplicated(model$part$patient) && is.null(adapter$by_patient)) {
    abort(
      sprintf("This model takes the rows of one `%s` as unrelated.", names(ids)[1]),
      "Fit one row for each patient, or a model of repeated measures by `mmrm()` or `gls()`."
    )
  }
  model
}

# NULL with no `subset`. Otherwise a row of `data` for each patient, and those whom it has `kept`.
patients_before_subset <- function(model, data) {
  if (length(model$rows) == nrow(data)) {
    return(NULL)
  }
  ids <- as.list(data)[intersect(all.vars(model[["id"]]), names(data))]
  patient <- if (length(ids) > 0) cross_codes(lapply(ids, row_codes)) else seq_len(nrow(data))
  first <- which(!duplicated(patient))
  list(data = rows_of(data, first), kept = which(patient[first] %in% patient[model$rows]))
}

# As read_source() gives it.
model_source <- function(model, given) {
  formula <- model$formula
  counted <- model$adapter$measure == "rate_ratio"
  offset <- if (counted) offset_term(model)
  outcome <- read_outcome(list(
    formula = formula, data = model$data, read_term = term_reader(model$data), offset = offset,
    values = model$response
  ))
  gaps <- Filter(any, model$gaps)
  outcome$gaps <- c(outcome$gaps, lapply(gaps, function(gap) ifelse(gap, NA, TRUE)))
  data <- model$data
  rows <- model$rows
  if (!identical(model$owner, seq_along(rows))) {
    owned <- which(!is.na(model$owner))
    formulas <- c(formula[-2], given$subgroups, given$covariates, given$design)
    data <- one_row_each(
      rows_of(data, owned), model$owner[owned], formulas, all.vars(formula[[2]]),
      function(row) name_patient(model$ids, owned[row])
    )
    rows <- rows[owned][!duplicated(model$owner[owned])]
    outcome <- outcome_by_patient(outcome, model, length(rows))
  } else if (!is.null(outcome$start)) {
    outcome <- utils::modifyList(outcome, collapse_rows(outcome, model, length(rows)))
  }
  # A patient who is left out for a covariate must not be counted as lacking the outcome too.
  measured <- seq_along(rows) %in% model$owner[!is.na(model$response)]
  lacking <- Reduce(`|`, lapply(outcome$gaps, is.na), FALSE)
  outcome$y[is.na(outcome$y) & measured & lacking] <- 0
  list(
    outcome = outcome, data = data, rows = rows, design = given$design, formula = formula,
    read_term = term_reader(data), strata = list(), offset = offset, in_model = model$uses,
    taken = c(formula, given$design$clusters, model$id), data_rows = model$data_rows,
    before_subset = model$before_subset
  )
}

offset_term <- function(model) {
  terms <- c(lapply(model$variables[model$offsets], `[[`, 2), model$adapter$inputs[["offset"]])
  Reduce(function(first, second) call("+", first, second), terms)
}

# A patient is left out for a variable that none of their rows has.
outcome_by_patient <- function(outcome, model, count) {
  gaps <- lapply(outcome$gaps, function(gap) {
    ifelse(tabulate(model$owner[!is.na(gap)], count) > 0, TRUE, NA)
  })
  whole <- collapse_rows(outcome, model, count)
  c(whole, list(gaps = gaps), outcome[setdiff(c("kind", "names", "time_unit"), names(whole))])
}

collapse_rows <- function(outcome, model, count) {
  patient <- model$part$patient
  if (!is.null(model$adapter$by_patient)) {
    return(model$adapter$by_patient(model$part$y, patient, count))
  }
  at <- model$used[match(seq_len(count), patient)]
  list(y = outcome$y[at], columns = lapply(outcome$columns, `[`, at))
}

# For repeated measures. It orders the patients and feeds the cautions, and no result shows it.
mean_by_patient <- function(y, patient, count) {
  sorted <- order(patient, y)
  totals <- rowsum(as.double(y)[sorted], patient[sorted])[, 1]
  list(y = unname(totals[match(seq_len(count), sort(unique(patient)))] / tabulate(patient, count)))
}
