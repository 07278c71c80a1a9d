# A model's variables, evaluated once on the whole trial. Every later fit takes rows of them, so a
# spline keeps its knots, and nothing is looked up again where the model was made.

# A list of:
# - `data` and its `rows`: those of the given data that the model's `subset` keeps;
# - `response` and `gaps`, for each of those rows;
# - `used`, the rows among them that are complete, and for these the `frame` and the whole `part`;
# - `terms`, and by variable the columns that it `uses`.
read_model_frame <- function(adapter, data) {
  terms <- adapter$terms
  specials <- list(Surv = survival::Surv, strata = survival::strata)
  environment(terms) <- env <- list2env(specials, parent = formula_env(environment(terms)))
  frame <- in_model_data(
    "formula", stats::model.frame(terms, as.data.frame(data), na.action = stats::na.pass), data
  )
  inputs <- Map(function(input, name) {
    in_model_data(name, eval(input, data, env), if (name != "subset") data)
  }, adapter$inputs, names(adapter$inputs))
  rows <- seq_len(nrow(data))
  if (!is.null(inputs$subset)) {
    rows <- sort(as.vector(stats::na.omit(stats::setNames(rows, row.names(data))[inputs$subset])))
  }
  inputs <- lapply(Filter(Negate(is.null), inputs[names(inputs) != "subset"]), take_rows, rows)
  frame <- lapply(frame, take_rows, rows)
  named <- stats::setNames(inputs, vapply(adapter$inputs[names(inputs)], term_name, ""))
  gaps <- lapply(c(frame, named), function(column) rowSums(as.matrix(is.na(column))) > 0)
  used <- which(!Reduce(`|`, gaps))
  variables <- stats::setNames(as.list(attr(terms, "variables"))[-1], names(frame))[-1]
  response <- adapter$response(without_unused(frame[[1]], used))
  # SPSS's codes for missing are numbers underneath.
  if (is.null(dim(response))) response[gaps[[1]]] <- NA
  model <- list(
    adapter = adapter, data = rows_of(data, rows), rows = rows, data_rows = nrow(data),
    response = response, gaps = gaps[-1], used = used,
    frame = lapply(lapply(frame[-1], take_rows, used), as_model_variable),
    terms = stats::delete.response(terms), variables = variables,
    uses = lapply(variables, function(one) unique(names_used(list(one), env, data))),
    strata = names(frame)[attr(terms, "specials")$strata],
    offsets = names(frame)[attr(terms, "offset")]
  )
  if (adapter$absorbs) attr(model$terms, "intercept") <- 1L
  model$part <- whole_part(model, lapply(inputs, take_rows, used))
  model
}

in_model_data <- function(name, code, data) {
  values <- tryCatch(code, error = function(e) {
    abort_other_data(sprintf("Its %s could not be evaluated: %s.", name, conditionMessage(e)))
  })
  if (!is.null(data) && !is.null(values) && NROW(values) != nrow(data)) {
    counts <- c(count_of(NROW(values), "value"), count_of(nrow(data), "row"))
    abort_other_data(sprintf("Its %s has %s, and `data` has %s.", name, counts[1], counts[2]))
  }
  values
}

abort_other_data <- function(...) {
  abort(
    "The model cannot be reproduced from `data`.", ...,
    "Give the data frame that it was fitted to, with all that it uses as columns."
  )
}

rows_of <- function(data, rows) {
  columns <- lapply(as.list(data), take_rows, rows)
  structure(columns, row.names = .set_row_names(length(rows)), class = "data.frame")
}

without_unused <- function(y, used) if (is.factor(y)) factor(y, levels(droplevels(y[used]))) else y

as_model_variable <- function(values) {
  if (is.logical(values) && is.null(dim(values))) {
    factor(values, c(FALSE, TRUE))
  } else if (is.character(values)) {
    factor(as.vector(unclass(values)))
  } else {
    values
  }
}

whole_part <- function(model, inputs) {
  y <- take_rows(model$response, model$used)
  offsets <- c(model$frame[model$offsets], inputs[names(inputs) == "offset"])
  strata <- lapply(model$frame[model$strata], as.integer)
  Filter(Negate(is.null), c(inputs[!names(inputs) %in% c("offset", "weights")], list(
    y = y, x = design_matrix(model, model$frame), weights = as.vector(unclass(inputs[["weights"]])),
    offset = as.vector(unclass(Reduce(`+`, offsets))),
    strata = if (length(strata) > 0 && length(model$used) > 0) cross_codes(strata)
  )))
}

design_matrix <- function(model, frame) {
  frame <- structure(
    frame,
    row.names = .set_row_names(NROW(frame[[1]])), class = "data.frame", terms = model$terms
  )
  x <- stats::model.matrix(model$terms, frame)
  matrix(x, nrow(x), ncol(x), dimnames = list(NULL, attr(x, "assign")))
}

part_rows <- function(part, rows) lapply(part, take_rows, rows)

# Fitting it again shows at once that the data are the fit's, and that no option of it was lost.
check_same_fit <- function(fit, model) {
  adapter <- model$adapter
  again <- fit_part(adapter, model$part)
  if (is.null(again$fit)) {
    abort_other_data(sprintf("On these data, %s.", again$reason))
  }
  both <- lapply(list(fit, again$fit), function(one) sort(as.vector(adapter$residuals(one))))
  if (length(both[[1]]) != length(both[[2]])) {
    counts <- format_count(lengths(both))
    abort_other_data(sprintf("It used %s rows, and `data` gives it %s.", counts[1], counts[2]))
  }
  if (max(abs(both[[1]] - both[[2]])) > adapter$tolerance * max(stats::sd(both[[1]]), 1e-8)) {
    abort_other_data(paste(
      "The same model gives other residuals on these rows. Either the data have changed, or the",
      "fit had fixed parameters or did not converge."
    ))
  }
  again
}

# A row with no weight is not in the model, and one that stands for several cannot be re-drawn.
with_weighted_rows <- function(model) {
  weights <- model$part$weights
  if (any(weights > 1) && all(weights == round(weights)) && length(unique(weights)) > 1) {
    abort(
      "The model's `weights` look like counts of patients, and the tests need a row for each.",
      "Repeat the rows that stand for several. If the weights are no counts, divide them by their",
      "mean. Time at risk goes in an `offset()`."
    )
  }
  if (any(weights == 0)) {
    name <- sprintf("`%s` is zero", term_name(model$adapter$inputs$weights))
    model$gaps[[name]] <- seq_along(model$rows) %in% model$used[weights == 0]
    model$used <- model$used[weights > 0]
    model[c("frame", "part")] <- lapply(model[c("frame", "part")], part_rows, which(weights > 0))
    model$whole <- fit_part(model$adapter, model$part)
  }
  model
}
