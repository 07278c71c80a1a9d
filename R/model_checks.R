# Where a model has read the data or the design otherwise than the trial meant them.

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

# SPSS's codes for missing are numbers to `log()`, `Surv()` or `>`, and to all without haven.
check_missing_codes <- function(model) {
  variables <- as.list(attr(model$adapter$terms, "variables"))[-1]
  for (term in variables) {
    names <- if (!"is.na" %in% all.names(term)) intersect(all.vars(term), names(model$data))
    for (name in Filter(function(name) inherits(model$data[[name]], "haven_labelled"), names)) {
      codes <- as.vector(unclass(model$data[[name]]))[model$used]
      lost <- codes[is.na(unlabelled(model$data[[name]]))[model$used] & !is.na(codes)]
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

# NULL, or why the model's own estimates or errors do not suit the design.
doubt_on_design <- function(model, design) {
  layout <- read_design(design, term_reader(model$data))
  codes <- function(columns) row_codes(do.call(paste, unname(columns)))[model$used]
  groups <- c(model$part[intersect("cluster", names(model$part))], model$part["patient"])[[1]]
  strata <- names_in_formulas(design[c("strata", "prob")], model$data)
  if (length(layout$clusters) > 0 && varies_within(groups, codes(layout$clusters))) {
    c(
      "The model ignores the clusters, so its intervals and tests of interaction err too often.",
      "For errors that allow for them, give a formula with `covariates` in place of the model."
    )
  } else if (length(strata) > 0 && length(layout$clusters) == 0) {
    chances <- c(layout$strata, lapply(layout$prob, function(prob) round(prob, 1)))
    named <- enumerate(backtick(unique(strata)))
    if (isTRUE(confounding(model, codes(chances)) > 0.5)) {
      c(
        sprintf("The arms' shares differ by %s, beyond what the model allows for.", named),
        "Its estimates may then be confounded. Put that in it as a factor, or give a formula."
      )
    }
  }
}

# About the bias, in standard errors, that comes of the arms' shares differing between `strata`.
confounding <- function(model, strata) {
  adapter <- model$adapter
  whole <- model$whole
  scores <- try_reading({
    by <- if (adapter$repeated) repeated_residuals(whole) else adapter$scores(whole$fit, whole$part)
    rowsum(as.vector(by), model$part$patient, reorder = FALSE)[, 1]
  })
  first <- !duplicated(model$part$patient)
  max(vapply(unique(model$arm), function(arm) {
    own <- as.double(model$arm[first] == arm)
    shares <- stats::ave(own, strata[first]) - mean(own)
    abs(sum(shares * scores)) / sqrt(sum((own - mean(own))^2 * scores^2))
  }, 0))
}

is_weighted <- function(weights) length(unique(weights[weights > 0])) > 1

# A weight that is a precision leaves the heavier rows no larger weighted residuals.
doubt_on_weights <- function(fit) {
  weights <- c(fit[intersect(c("prior.weights", "weights"), names(fit))], list(NULL))[[1]]
  if (is_weighted(weights)) {
    squares <- fit$weights * fit$residuals^2
    if (stats::weighted.mean(squares, weights) > 1.2 * mean(squares[weights > 0])) sampling_weights
  }
}

sampling_weights <- c(
  "The model takes weights as precisions; for sampling weights its intervals are too narrow.",
  "Leave the weights out, and adjust for what they were made from."
)

# A model can adjust for chances of treatment that the design does not know of.
warn_of_undeclared_strata <- function(model, design) {
  if (length(c(design$strata, design$prob, design$clusters, design$replay)) > 0) {
    return()
  }
  first <- !duplicated(model$part$patient)
  for (name in model$covariates) {
    codes <- row_codes(model$frame[[name]])[first]
    warn_of_unequal_shares(codes, model$arm[first], model$uses[[name]][1])
  }
}

warn_of_unequal_shares <- function(codes, arms, name) {
  counts <- if (length(unique(codes)) <= length(codes) / 20) table(codes, arms)
  if (length(counts) > 0 && min(dim(counts)) > 1) {
    if (suppressWarnings(stats::chisq.test(counts))$p.value < 1e-4) {
      warn(
        sprintf("The arms' shares differ by `%s`, which `design` lacks.", name),
        "If the allocation ratio did, the tests and any absolute effects need it as `strata`.",
        subclass = "adasplit_model"
      )
    }
  }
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
