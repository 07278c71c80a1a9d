# Cox's model: for a first event, for recurrent ones, and after finegray() for a subdistribution.

adapt_coxph <- function(fit) {
  if (!is.null(attr(fit$terms, "specials")$tt)) {
    abort(
      "A model with `tt()` cannot be used.",
      "For a covariate, split the follow-up with `survSplit()`.", advice_on_periods
    )
  }
  ties <- fit$method
  robust <- !is.null(fit$naive.var)
  exact_times <- isFALSE(fit$timefix)
  new_adapter(
    sprintf(
      "Cox model with %s method for ties",
      c(efron = "Efron's", breslow = "Breslow's", exact = "the exact")[[ties]]
    ),
    "survival::coxph()", "hazard_ratio", stats::terms(fit),
    refit = function(part) fit_cox(part, ties, robust && !part$blind, exact_times),
    inputs = row_arguments(fit, c("id", "cluster")), absorbs = TRUE, overfits = 1,
    influence = if (robust) function(fit) stats::residuals(fit, "dfbeta", weighted = TRUE),
    identify = identify_in_cox, by_patient = follow_up_by_patient, review = review_fine_gray,
    scores = function(fit, part) -fit$residuals * if (is.null(part$weights)) 1 else part$weights,
    complete_freedom = function(fit) max(1, fit$nevent - length(fit$coefficients)),
    failure = function(fit, part) if (isTRUE(fit$iter[1] > most_cox_steps)) not_converged,
    doubt = function(fit, model) (if (robust) doubt_on_clusters else doubt_on_recurrences)(model),
    tolerance = 1e-5,
    errors = if (robust) "robust standard errors" else "the model's own standard errors"
  )
}

most_cox_steps <- 50

advice_on_periods <-
  "If the treatment's effect changes with time, give a formula with `measure = \"rmst\"`."

fit_cox <- function(part, ties, robust, exact_times) {
  terms <- c(
    if (ncol(part$x) > 0) "x" else "1", if (!is.null(part$strata)) "strata(strata)",
    if (!is.null(part$offset)) "offset(offset)"
  )
  groups <- part[intersect(c("cluster", "id"), names(part))]
  part$cluster <- if (length(groups) > 0) groups[[1]] else seq_len(nrow(part$x))
  data <- list2env(part, parent = asNamespace("survival"))
  call <- list(
    survival::coxph, stats::reformulate(terms, "y", env = data),
    ties = ties, robust = robust, y = robust, x = robust,
    control = survival::coxph.control(iter.max = most_cox_steps, timefix = !exact_times)
  )
  call$weights <- if (!is.null(part$weights)) quote(weights)
  call$cluster <- if (robust) quote(cluster)
  eval(as.call(call))
}

many_clusters <- 40

# A robust error is far too small in a subgroup of few clusters, and 0 in a subgroup of one.
allow_for_few_clusters <- function(row, fitted, contrast, arms) {
  clusters <- c(fitted$part[intersect(c("cluster", "id"), names(fitted$part))], list(NULL))[[1]]
  if (is.null(clusters)) {
    return(row)
  }
  # Where whole clusters were randomized, the arm with fewer sets the error.
  sides <- if (varies_within(arms, clusters)) 1 else row_codes(arms)
  counts <- lengths(lapply(split(clusters, sides), unique))
  if (min(counts) * length(counts) >= many_clusters) {
    return(row)
  }
  if (min(counts) < 2) {
    return(no_estimate("there are too few clusters for a robust error"))
  }
  row$df <- satterthwaite(1 / counts, counts - 1)
  growth <- sum(1 / (counts - 1)) / sum(1 / counts)
  own <- contrast[fitted$kept]
  plain <- drop(own %*% fitted$fit$naive.var %*% own)
  replace(row, "std.error", sqrt(max(plain, row$std.error^2 * growth)))
}

identify_in_cox <- function(model, design) {
  inputs <- model$adapter$inputs
  if (!is.null(inputs[["id"]])) {
    return(inputs$id)
  }
  cluster <- model$part[["cluster"]]
  in_design <- any(all.vars(inputs[["cluster"]]) %in% all.vars(design$clusters))
  intervals <- ncol(model$part$y) == 3
  if (intervals && !is.null(cluster)) {
    return(inputs$cluster)
  }
  arm <- suppressWarnings(read_treatment(model$formula, term_reader(model$data)))[model$used]
  if (intervals || anyDuplicated(cluster) && !in_design && !varies_within(arm, cluster)) {
    name <- if (is.null(cluster)) "subject" else deparse1(inputs$cluster, backtick = TRUE)
    abort(
      "The model may have several rows for a patient.",
      sprintf("Say whose they are, as in `id = ~ %s`.", name),
      if (!intervals) {
        sprintf("If groups were randomized, use `design_complete(clusters = ~ %s)`.", name)
      }
    )
  }
}

# A patient's intervals are laid end to end, since only their counts and lengths are shown.
follow_up_by_patient <- function(y, patient, count) {
  y <- unclass(y)
  lengths <- y[, ncol(y) - 1] - if (ncol(y) == 3) y[, 1] else 0
  sorted <- order(patient, y[, ncol(y) - 1], lengths, y[, ncol(y)])
  spells <- list(patient = patient[sorted], recurred = unname(y[sorted, ncol(y)]))
  # The engine takes no empty interval.
  lengths <- pmax(unname(lengths[sorted]), 4 * time_tolerance(rowsum(lengths, patient)))
  spells$stop <- stats::ave(lengths, spells$patient, FUN = cumsum)
  spells$start <- replace(c(0, spells$stop)[seq_along(sorted)], !duplicated(spells$patient), 0)
  events <- tabulate(spells$patient[spells$recurred == 1], count)
  outcome <- list(
    y = rev(spells$stop)[match(seq_len(count), rev(spells$patient))], event = as.double(events > 0)
  )
  if (max(events) > 1) {
    c(outcome, list(kind = "recurrent", spells = spells))
  } else {
    c(outcome, list(kind = "survival", columns = outcome["event"]))
  }
}

doubt_on_clusters <- function(model) {
  count <- length(unique(model$part[["cluster"]]))
  if (count %in% 1:14) {
    c(
      sprintf("The robust error rests on %d clusters, so the interval is too narrow.", count),
      "Give a formula with `design` instead, whose errors allow for that."
    )
  }
}

doubt_on_recurrences <- function(model) {
  y <- unclass(model$part$y)
  if (anyDuplicated(model$part$patient[y[, ncol(y)] == 1])) {
    c(
      "The model takes a patient's events as unrelated, so its intervals are too narrow.",
      sprintf("Fit it with `cluster = %s`.", deparse1(model$id[[2]], backtick = TRUE))
    )
  }
}

# Fine and Gray's weights belong to the outcome, so the tests keep them if they saw no treatment.
review_fine_gray <- function(model, design) {
  part <- model$part
  y <- unclass(part$y)
  # The patients' times at risk are then no survival times.
  if (ncol(y) == 3 && !anyDuplicated(part$patient[y[, 3] == 1])) {
    model$adapter$changes <- list(columns = c("events", "n"), figures = NULL)
  }
  # finegray() takes another `prefix` too.
  prefix <- sub("start$", "", all.vars(model$formula[[2]])[1])
  if (!all(paste0(prefix, c("start", "stop", "status", "wt")) %in% names(model$data)) ||
        !nzchar(prefix)) {
    return(model)
  }
  if (!identical(model$adapter$inputs[["weights"]], as.name(paste0(prefix, "wt")))) {
    abort(sprintf("After `finegray()`, the model needs `weights = %swt`, and no other.", prefix))
  }
  if (!is.null(c(design$replay, design$clusters))) {
    abort(
      "Fine and Gray's model cannot be tested under a replayed design or with clusters.",
      "Its weights pool all subgroups. Give a formula with `cause` and a `horizon` instead."
    )
  }
  later <- y[, 1] > 0 & duplicated(part$patient[order(y[, 1])])[order(order(y[, 1]))]
  cuts <- lapply(split(y[later, 1], model$arm[later]), unique)
  cuts <- cuts[order(lengths(cuts))]
  if (length(cuts) > 1 && length(cuts[[1]]) >= 3 && mean(cuts[[1]] %in% unlist(cuts[-1])) < 0.5) {
    abort(
      "The weights of `finegray()` differ between the arms, and the tests must not see those.",
      "Leave the treatment out of its `strata()`."
    )
  }
  model$blind_weights <- TRUE
  model$adapter$words <- sub("Cox model", "Fine-Gray model", model$adapter$words)
  model$adapter$changes[c("title", "estimand", "verbs", "object", "fixed")] <- list(
    "Subdistribution HR", "subdistribution hazard ratio", c(greater = "lowers", less = "raises"),
    "the cumulative incidence of the event, %s", "time, cause or censoring"
  )
  model
}
