# Where a model has read the data otherwise than the trial meant them.

# A fit takes a blank, a padded word or a level from addNA() as one more value.
check_plain_text <- function(model) {
  for (name in intersect(all.vars(model$formula), names(model$data))) {
    stored <- model$data[[name]]
    if (!is_text(stored)) next
    plain <- plain_column(stored)
    lost <- is.na(plain) & !is.na(stored)
    if (any(lost[model$used]) || length(unique(plain[!lost])) < length(unique(stored[!lost]))) {
      abort(
        sprintf(
          "The model takes %s in `%s` for a value of its own.",
          if (any(lost)) "a blank or a level of `NA`" else "a word with spaces around it", name
        ),
        "Trim the text, set what is missing to `NA`, and fit it again."
      )
    }
  }
}

# To R, the text "10" is below 8.
check_text_comparisons <- function(model) {
  terms <- c(as.list(attr(model$adapter$terms, "variables"))[-1], model$adapter$inputs)
  check <- function(term) {
    if (is_call_to(term, c("<", ">", "<=", ">="))) {
      for (name in intersect(as.character(Filter(is.name, as.list(term)[-1])), names(model$data))) {
        values <- model$data[[name]]
        if (is.character(values) && !is.null(spelled_numbers(tidy_text(values)))) {
          abort(
            sprintf("`%s` holds numbers as text, which the model compares by the alphabet.", name),
            "Convert it with `as.numeric()`, and fit it again."
          )
        }
      }
    }
    if (is.call(term)) lapply(Filter(is.call, as.list(term)), check)
  }
  lapply(terms, check)
}

# SPSS's codes for missing are numbers to `log()`, `Surv()` or `>`, and to all without haven.
check_missing_codes <- function(model) {
  variables <- as.list(attr(model$adapter$terms, "variables"))[-1]
  for (term in variables) {
    names <- if (!"is.na" %in% all.names(term)) intersect(all.vars(term), names(model$data))
    for (name in Filter(function(name) inherits(model$data[[name]], "haven_labelled"), names)) {
      codes <- as.vector(unclass(model$data[[name]]))[model$used]
      lost <- codes[is.na(unlabelled(model$data[[name]]))[model$used] & !is.na(codes)]
      # Stata's are NA, until as_factor() names them.
      if (identical(term, variables[[1]]) && wants_labels(term, model$data[[name]])) {
        lost <- c(lost, codes[is.na(codes)])
      }
      if (length(lost) > 0) {
        abort(
          sprintf("The model takes %s in `%s` for a value, but it means missing.", lost[1], name),
          "Apply `haven::zap_missing()` to the data, and fit it again."
        )
      }
    }
  }
  numbers <- Filter(function(term) takes_codes_as_numbers(term, "formula"), variables)
  for (name in intersect(unlist(lapply(numbers, all.vars)), names(model$data))) {
    warn_of_missing_codes(model$data[[name]], name)
  }
}

# With a number for the arm, each block would show one straight line under another name.
check_own_effects <- function(model) {
  leaders <- which(!duplicated(model$arm))
  columns <- lapply(model$frame[model$treated], function(values) {
    values <- take_rows(values, leaders)
    if (is.factor(values)) outer(values, unique(values), `==`) else unclass(values)
  })
  if (qr(do.call(cbind, c(list(1), columns)))$rank < length(leaders)) {
    name <- term_name(model$formula[[3]])
    abort(
      sprintf("The model does not give each of the %d arms an effect of its own.", length(leaders)),
      sprintf("Fit it with `factor(%s)`. Numbers, even with labels, are fitted as a line.", name)
    )
  }
}

# Adds the comparison's `unequal_loss`, if its arms attended the visit unequally.
with_unequal_attendance <- function(trial, model) {
  if (is.null(model$at) || !is.null(trial$unequal_loss)) {
    return(trial)
  }
  absent <- !trial$source$rows %in% model$part$patient[model$at$seen]
  units <- seq_along(absent)
  stratum <- if (is.null(trial$stratum)) 0 * units else trial$stratum
  cluster <- if (is.null(trial$cluster)) units else trial$cluster
  if (any(absent) && chance_of_imbalance(absent, trial$z, stratum, cluster) < 0.01) {
    shares <- count_by_arm(trial$z[absent]) / count_by_arm(trial$z)
    trial$unequal_loss <- list(shares = shares, fate = "missed the visit")
  }
  trial
}
