# Catches the outcome or the treatment under another name, such as a dose or an id given out by arm.

check_no_copies <- function(covariates, others, y, event, z, cluster) {
  units <- if (is.null(cluster)) seq_along(z) else which(!duplicated(cluster))
  assigned <- if (anyNA(z)) units[!is.na(z[units])] else units
  check_outcome <- outcome_guard(y, event, units)
  for (index in seq_along(covariates$values)) {
    value <- covariates$values[[index]]
    subject <- name_covariate(covariates$recipe$encodings[[index]]$name, covariates$recipe$role)
    for (column in if (is.list(value)) value else list(value)) {
      if (identical(column, y) && min(y) < max(y)) {
        abort(paste(subject, "equals the outcome."), leak_explanation)
      }
      check_outcome(column, subject)
      chance <- screened_separation(column, z, assigned)
      report_copy(chance, paste(subject, "tells the two arms apart without fail."))
    }
  }
  for (subject in names(others)) {
    check_outcome(others[[subject]], subject)
  }
}

# What else shapes a test, by its name in a message: the terms that form subgroups and strata, and
# the columns from which terms are computed.
other_inputs <- function(groups, strata, model, uses, rows, read_term) {
  plain <- c(names(groups$values), as.character(Filter(is.name, model$variables)))
  sources <- setdiff(c(uses$subgroups, uses[[model$role]]), plain)
  # A term may also use a column of a kind that cannot be read alone.
  read <- function(name) {
    tryCatch(read_term(as.name(name), emptyenv(), "data"), adasplit_error = function(e) NULL)
  }
  values <- c(groups$values, strata, lapply(sources, read))
  names(values) <- c(
    sprintf("The subgroup term `%s`", names(groups$values)),
    sprintf("The stratum `%s`", names(strata)), sprintf("The column `%s`", sources)
  )
  lapply(Filter(function(x) !is.null(x) && is.null(dim(x)), values), function(column) {
    kept_values(if (is.character(column)) column else as.double(column), rows)
  })
}

# `chance` is that of a baseline column looking so much like a copy.
report_copy <- function(chance, problem) {
  if (chance < 1e-7) {
    abort(problem, leak_explanation)
  } else if (chance < 1e-3) {
    warn(problem, "Leave it out, unless it was fixed before randomization.")
  }
}

# Returns a function that checks one column against the outcome.
outcome_guard <- function(y, event, units) {
  spread <- spread_over(units, 40)
  spread <- spread[!duplicated(y[spread])]
  ranked <- spread[order(y[spread])]
  is_time <- !is.null(event)
  # With no event, the date of entry fixes the follow-up.
  informative <- !is_time || any(event == 1)
  what <- if (is_time) "follow-up time" else "outcome"
  function(column, subject) {
    if (is_time) {
      chance <- screened_separation(column, event, units)
      if (chance >= 1e-3 && anyNA(column)) {
        chance <- screened_separation(column, event, units[!is.na(column[units])])
      }
      report_copy(chance, paste(subject, "tells events from censored times without fail."))
    }
    if (informative) {
      chance <- min(
        if (length(ranked) <= 12) chance_of_relabelling(column, y, units),
        if (is.numeric(column) && is_monotone(column[ranked])) {
          chance_of_rescaling(column[units], y[units], is_time)
        },
        1
      )
      report_copy(chance, sprintf("%s is a recoding of the %s.", subject, what))
    }
  }
}

spread_over <- function(units, most) {
  if (length(units) <= most) units else units[round(seq.int(1, length(units), length.out = most))]
}

is_monotone <- function(values) {
  !is.unsorted(values, na.rm = TRUE) || !is.unsorted(-values, na.rm = TRUE)
}

# For an outcome with few values: the chance that a column's values pair off with them.
chance_of_relabelling <- function(column, y, units) {
  pairs_off <- function(units) {
    units <- units[!is.na(column[units])]
    identical(match(column[units], column[units]), match(y[units], y[units]))
  }
  if (!pairs_off(spread_over(units, 40)) || !pairs_off(units)) {
    return(1)
  }
  known <- y[units][!is.na(column[units])]
  counts <- tabulate(match(known, unique(known)))
  exp(lfactorial(length(counts)) + sum(lfactorial(counts)) - lfactorial(length(known)))
}

# A grade more than a chance: a true baseline can rank a measurement perfectly, though hardly a
# survival time, but is never a straight line in either.
chance_of_rescaling <- function(column, y, is_time) {
  y <- y[is.finite(column)]
  column <- column[is.finite(column)]
  distinct <- min(length(unique(column)), length(unique(y)))
  if (distinct < 5) {
    return(1)
  }
  if (isTRUE(1 - abs(stats::cor(column, y)) < 1e-12)) {
    return(0)
  }
  rising <- !is.unsorted(column[order(y, column)])
  if (length(y) < 20 || (!rising && is.unsorted(-column[order(y, -column)]))) {
    return(1)
  }
  c(1, 1e-4, 0)[1 + is_time + (distinct >= 20)]
}

# Most columns are cleared by a sample of the units. `side` is 0 or 1.
screened_separation <- function(column, side, units) {
  sample <- spread_over(units, 500)
  if (cannot_separate(kept_values(column, sample), kept_values(side, sample) == 1)) {
    return(1)
  }
  if (length(units) > length(sample) && chance_of_separation(column[sample], side[sample]) > 0.5) {
    return(1)
  }
  chance_of_separation(column[units], side[units])
}

# The sides share a value, or interleave as a measurement does.
cannot_separate <- function(column, side) {
  ones <- column[side]
  zeros <- column[!side]
  if (!is.numeric(column) || anyNA(column) || anyDuplicated.default(column)) {
    return(any(ones %in% zeros))
  }
  min(length(ones), length(zeros)) >= 3 && max(ones) > min(zeros) && max(zeros) > min(ones)
}

# Roughly the chance that a baseline column separates the two sides as well as this one does.
chance_of_separation <- function(column, side) {
  ones <- column[side == 1]
  zeros <- column[side == 0]
  if (length(ones) == 0 || length(zeros) == 0 || any(ones %in% zeros)) {
    return(1)
  }
  by_threshold <- is.numeric(column) && sum(diff(side[order(column)]) != 0) == 1
  # Imputation repeats a measurement's values, often from donors in the same arm.
  if (!by_threshold && is_measurement(ones) && is_measurement(zeros)) {
    return(1)
  }
  ways <- if (by_threshold) log(2) else lchoose(length(unique(column)), length(unique(ones)))
  exp(ways - lchoose(length(side), length(ones)))
}

# Codes recur, while many values of a measurement occur once.
is_measurement <- function(values) {
  counts <- tabulate(match(values, unique(values)))
  is.numeric(values) && sum(counts == 1) >= max(3, length(counts) / 10)
}
