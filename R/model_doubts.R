# Where a model's own estimates or errors do not suit the trial's design or weights.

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
  first <- !duplicated(model$part$patient)
  counts <- table(strata[first], model$arm[first])
  # Unfinished blocks in small sites are no bias, and differ less than chance would make them.
  if (min(dim(counts)) < 2 || suppressWarnings(stats::chisq.test(counts))$p.value > 0.1) {
    return(0)
  }
  adapter <- model$adapter
  whole <- model$whole
  scores <- try_reading({
    by <- if (adapter$repeated) repeated_residuals(whole) else adapter$scores(whole$fit, whole$part)
    rowsum(as.vector(by), model$part$patient, reorder = FALSE)[, 1]
  })
  max(vapply(unique(model$arm), function(arm) {
    own <- as.double(model$arm[first] == arm)
    shares <- stats::ave(own, strata[first]) - mean(own)
    abs(sum(shares * scores)) / sqrt(sum((own - mean(own))^2 * scores^2))
  }, 0))
}

# The covariance sets what the model infers of a missed visit. Its errors cancel between the arms
# only if they lose the same kind of patient.
warn_of_unlike_dropouts <- function(model) {
  patient <- model$part$patient
  first <- !duplicated(patient)
  chance <- try_reading({
    patients <- list(
      level = stats::ave(repeated_residuals(model$whole), patient)[first],
      arm = factor(model$arm[first]), seen = patient[first] %in% patient[model$at$seen]
    )
    test <- stats::anova(stats::lm(level ~ arm * seen, patients))
    if (nrow(test) == 4) test[3, "Pr(>F)"]
  })
  if (isTRUE(chance < 0.01)) {
    warn(
      "The patients who missed the visit had other values before it in one arm than in another.",
      "A wrong covariance then biases the estimates and the tests. Fit an unstructured one.",
      subclass = "adasplit_model"
    )
  }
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

# One residual variance for all is too small for the treatment's effect where the patients who weigh
# most in it vary more: those of a smaller arm, or those with high counts.
doubt_on_spread <- function(model) {
  fit <- model$whole$fit
  weights <- if (is.null(fit$weights)) rep(1, length(model$arm)) else fit$weights
  squares <- proportions(weights * fit$residuals^2) * length(weights)
  understated <- function(arm) {
    own <- model$arm == arm
    parts <- proportions(weights * (own - stats::weighted.mean(own, weights))^2)
    noise <- stats::sd(parts) * stats::sd(squares) * sqrt(length(parts))
    isTRUE(sum(parts * squares) - 1 > max(0.5, 3 * noise))
  }
  if (!is.null(fit) && any(vapply(unique(model$arm), understated, TRUE))) {
    c(
      "The outcome's spread is uneven in a way that makes the model's intervals too narrow.",
      "A formula with `covariates` in place of the model allows for that."
    )
  }
}
