# Refuses input through which the treatment or the outcome could shape a test.

# `uses` is a named list: for each argument, the expressions that it holds.
check_no_leak <- function(formula, uses, data) {
  names_in <- function(term) {
    found <- if (is_call_to(term, c("$", "[["))) deparse1(term[[3]]) else all.vars(term)
    intersect(gsub("\"", "", found), if (is.name(term)) found else names(data))
  }
  used <- lapply(uses, function(terms) unlist(lapply(terms, names_in)))
  outcome <- names_in(formula[[2]])
  # A change from baseline may be adjusted for the baseline.
  is_change <- !is_surv_call(formula[[2]]) && any(c("-", "/") %in% all.names(formula[[2]]))
  if (is_change && !all(outcome %in% unlist(used))) {
    outcome <- NULL
  }
  roles <- list(treatment = names_in(formula[[3]]), outcome = outcome)
  for (argument in names(used)) {
    for (role in names(roles)) {
      leaked <- intersect(used[[argument]], roles[[role]])
      if (length(leaked) > 0) {
        abort(
          sprintf("`%s` uses `%s`, which belongs to the %s.", argument, leaked[1], role),
          leak_explanation
        )
      }
    }
  }
}

leak_explanation <- paste(
  "The p-values hold only if all that shapes a test was fixed before randomization.",
  "Leave it out."
)

# Catches the treatment under another name, such as a dose, or an id that was given out by arm.
check_no_treatment_copy <- function(covariates, z, cluster) {
  units <- if (is.null(cluster)) seq_along(z) else which(!duplicated(cluster))
  sample <- units[unique(round(seq(1, length(units), length.out = 500)))]
  for (index in seq_along(covariates$values)) {
    value <- covariates$values[[index]]
    for (column in if (is.list(value)) value else list(value)) {
      if (!is.na(arm_separation(column[sample], z[sample])) &&
        isTRUE(arm_separation(column[units], z[units]) < log(1e-7))) {
        abort(
          sprintf(
            "The covariate `%s` tells the two arms apart without fail.",
            covariates$recipe$encodings[[index]]$name
          ),
          leak_explanation
        )
      }
    }
  }
}

# Roughly the log of the chance that a baseline column separates the arms as this one does; NA if
# it does not separate them.
arm_separation <- function(column, z) {
  treated <- column[z == 1]
  control <- column[z == 0]
  if (any(treated %in% control)) {
    return(NA)
  }
  orderings <- lchoose(length(z), length(treated))
  if (is.numeric(column)) {
    column[is.na(column)] <- -Inf
    if (sum(diff(z[order(column)]) != 0) == 1) {
      return(log(2) - orderings)
    }
  }
  lchoose(length(unique(column)), length(unique(treated))) - orderings
}
