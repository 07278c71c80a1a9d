# From a data frame and formulas to the plain vectors that the engine takes.

# `blinded` marks rows that stay in even if their treatment is missing. In a report, so do rows that
# are in no subgroup.
read_trial <- function(formula, data, subgroups, covariates, design, treated, blinded = FALSE,
                       reference = NULL, settings = NULL) {
  check_trial_arguments(formula, data)
  check_one_sided(subgroups, "subgroups", "~ sex * I(age > 70)")
  check_one_sided(covariates, "covariates", "~ age + sex")
  check_design(design)
  taken <- c(formula, design$clusters)
  split <- split_formula(formula)
  formula <- split$formula
  source <- read_source(split, data, c(subgroups, covariates), design, settings)
  data_rows <- nrow(data)
  data <- source$data
  blinded <- if (length(blinded) > 1) blinded[source$rows] else blinded
  design <- source$design
  read_term <- source$read_term
  outcome <- source$outcome
  hazard_strata <- read_hazard_strata(split$strata, outcome, formula, read_term)
  treatment <- read_treatment(formula, read_term)
  compared <- rows_compared(treatment, treated, reference, formula[[3]], data)
  groups <- read_subgroups(subgroups, read_term)
  layout <- read_design(design, read_term)
  model <- parse_covariates(covariates, data, names_in_formulas(taken, data))
  uses <- list(
    subgroups = names_used(groups$variables, environment(subgroups), data),
    covariates = names_used(model$variables, model$env, data),
    design = names_in_formulas(design, data),
    `strata()` = names_used(split$strata, environment(formula), data)
  )
  check_no_leak(formula, uses, data, split$offset)
  told <- readings_of(read_term)
  tell_readings(told)
  warn_of_lost_blanks(c(groups$values, hazard_strata, layout$strata))

  names <- c(term_name(formula[[2]]), term_name(formula[[3]]))
  kept <- complete_rows(c(
    stats::setNames(list(outcome$y, excuse_blinded(treatment, blinded, design)), names),
    outcome$gaps, if (!isTRUE(settings$report)) excuse_other_terms(groups),
    hazard_strata, layout$strata, layout$clusters, layout$prob
  ), compared)
  rows <- kept$rows
  attr(rows, "given") <- if (nrow(data) < data_rows) source$rows[rows]
  if (!is.null(compared)) {
    check_replayable(design, compared)
    treatment[!compared] <- NA
  }
  arms <- code_treatment(treatment, rows, treated, reference, formula[[3]], data)
  everyone <- 2 - match(treatment, arms$values)
  losses <- count_losses(everyone, rows, layout, groups)
  in_arms <- nrow(data) - sum(!compared %in% TRUE)
  if (length(rows) < in_arms) {
    noun <- if (is.null(outcome$spells)) "row" else "patient"
    inform(describe_left_out(in_arms - length(rows), in_arms, kept$missing, losses$left_out, noun))
  }
  losses$lost_intervals_by_arm <- if (!is.null(outcome$unused)) {
    count_by_arm(rep(everyone, outcome$unused))
  }
  coded <- code_design(design, layout, rows, arms$z)
  x <- read_covariates(model, rows, read_term)
  y <- check_outcome_scale(kept_values(outcome$y, rows), names[1], rows)
  partitions <- make_partitions(groups, rows, data)
  # Tables written out by hand number their strata by outcome, so only survival data's are checked.
  strata <- if (!is.null(outcome$event)) c(layout$strata, hazard_strata)
  others <- other_inputs(groups, strata, model, uses, rows, read_term)
  replay <- if (!is.null(design$replay)) {
    seen_later <- list(formula[[3]], sans_baseline(formula[[2]]))
    hidden <- names_used(seen_later, environment(formula), data)
    read_replay(design, data, read_term, treatment, arms, rows, hidden, settings)
  }
  cluster <- c(coded$cluster, replay$cluster[rows])
  check_no_copies(x, others, y, outcome$event[rows], arms$z, cluster)
  later <- readings_of(read_term)
  tell_readings(later[!paste(names(later), later) %in% paste(names(told), told)])
  if (!any(blinded)) {
    roles <- c(names_in_formulas(c(formula), data), uses$design)
    warn_of_repeated_units(data, rows, arms$z, cluster, roles)
  }
  adjusted_for <- c(uses$covariates, if (length(partitions) == 1) uses$subgroups)
  c(outcome$names, losses, list(
    clusters = if (!is.null(coded$cluster)) count_by_arm(arms$z[!duplicated(coded$cluster)]),
    cluster_name = paste(names(layout$clusters), collapse = " and "),
    replay = replay, unadjusted_factors = setdiff(all.vars(design$factors), adjusted_for),
    kind = kind_of(outcome, y), y = y, event = outcome$event[rows],
    measured = measured_columns(outcome, rows), z = fill_blinded(arms$z, coded$cluster),
    stratum = coded$stratum, cluster = coded$cluster, prob = coded$prob,
    hazard_stratum = crossed_codes(hazard_strata, rows), hazard_strata = names(hazard_strata),
    x = x$columns, recipe = x$recipe, partitions = partitions,
    rows = kept_values(source$rows, rows), data_rows = data_rows, total = nrow(data),
    source = list(data = data, rows = rows), missing = kept$missing,
    other_arms = sum(!compared %in% TRUE),
    outcome = names[1], treatment = names[2], arms = arms$arms, time_unit = outcome$time_unit
  ))
}

# The `outcome`, with the `data` that has a row for each of its values, those rows' numbers in the
# given data, their `design`, and the reader of their terms.
read_source <- function(split, data, formulas, design, settings) {
  formula <- split$formula
  read_term <- term_reader(data)
  outcome <- read_outcome(formula, read_term, data, settings$cause, settings$censoring)
  outcome <- with_exposure(outcome, split$offset, formula, read_term)
  if (!identical(outcome$kind, "recurrent")) {
    return(list(
      outcome = outcome, data = data, rows = seq_len(nrow(data)), design = design,
      read_term = read_term
    ))
  }
  others <- formula[-2]
  others[[2]] <- as.call(c(quote(list), formula[[3]], split$strata))
  source <- by_patient(outcome, formula, data, design, c(others, formulas, design), read_term)
  design["clusters"] <- list(NULL)
  c(source, list(design = design, read_term = term_reader(source$data)))
}

measured_columns <- function(outcome, rows) {
  spells <- outcome$spells
  if (is.null(spells)) lapply(outcome$columns, `[`, rows) else kept_spells(spells, rows)
}

read_hazard_strata <- function(variables, outcome, formula, read_term) {
  if (length(variables) == 0) {
    return(NULL)
  }
  if (is.null(outcome$event)) {
    abort(
      "`strata()` in `formula` asks for the stratified log-rank test, which needs `Surv()`.",
      "For strata of the randomization use `design`, and to adjust for them use `covariates`."
    )
  }
  read_variables(variables, environment(formula), "formula", read_term)
}

# The treatment with the gaps of blinded rows closed, for finding the complete rows.
excuse_blinded <- function(treatment, blinded, design) {
  if (!anyNA(treatment) || !any(blinded & is.na(treatment))) {
    return(treatment)
  }
  if (is.null(design$prob)) {
    abort(
      "Treatments that are not revealed are missing, so the treated share is unknown.",
      "State it with `design_bernoulli(prob)`."
    )
  }
  ifelse(blinded | !is.na(treatment), TRUE, NA)
}

# The engine wants an arm for every unit, and never reads a blinded one but as part of its cluster.
fill_blinded <- function(z, cluster) {
  if (!anyNA(z)) {
    return(z)
  }
  as.double(if (is.null(cluster)) z %in% 1 else cluster %in% cluster[z %in% 1])
}

check_trial_arguments <- function(formula, data) {
  if (missing(formula) || missing(data)) {
    abort("Both `formula` and `data` are needed, as in `rt_subgroup(outcome ~ treatment, data)`.")
  }
  if (!inherits(formula, "formula") || length(formula) != 3) {
    abort_argument("formula", "of the form `outcome ~ treatment`", formula)
  }
  check_single_imputation(data)
  if (!is.data.frame(data)) {
    abort_argument("data", "a data frame", data)
  }
  if (nrow(data) == 0) {
    abort("`data` has no rows.")
  }
  if (nrow(data) > limits$rows) {
    abort(
      sprintf(
        "`data` has %s, and the limit is %s.", count_of(nrow(data), "row"),
        format_count(limits$rows)
      ),
      "Analyse a random sample of the rows."
    )
  }
}

# The `rows` that have every column, and by column the counts that are `missing`. Only the rows that
# are `wanted` count; NULL means all.
complete_rows <- function(columns, wanted = NULL) {
  if (is.null(wanted) && !anyNA(columns, recursive = TRUE)) {
    return(list(rows = seq_along(columns[[1]]), missing = c(none = 0L)[0]))
  }
  gaps <- lapply(Filter(anyNA, columns[!duplicated(names(columns))]), is.na)
  if (!is.null(wanted)) {
    gaps <- Filter(any, lapply(gaps, `&`, wanted))
  }
  missing <- vapply(gaps, sum, 0L)
  rows <- if (is.null(wanted)) seq_along(columns[[1]]) else which(wanted)
  if (length(gaps) > 0) {
    rows <- rows[!Reduce(`|`, gaps)[rows]]
  }
  if (length(rows) == 0) {
    abort(sprintf("No row is complete: %s.", describe_missing(missing)))
  }
  list(rows = rows, missing = missing)
}

# Saves a copy of the column in the usual case that every row is kept.
kept_values <- function(column, rows) if (length(column) == length(rows)) column else column[rows]
