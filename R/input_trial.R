# From a data frame and formulas to the plain vectors that the engine takes.

# `given` has `subgroups`, `covariates`, `design`, `treated` and `reference`, and the `role` by
# which the user knows the covariates. `blinded` marks rows that stay in even if their treatment is
# missing. In a report, so do rows that are in no subgroup.
read_trial <- function(formula, data, given, settings = NULL, blinded = FALSE) {
  check_trial_arguments(formula, data)
  given$role <- c(given$role, "covariates")[1]
  check_one_sided(given$subgroups, "subgroups", "~ sex * I(age > 70)")
  check_one_sided(given$covariates, given$role, "~ age + sex")
  check_design(given$design)
  read <- if (is.null(given$model)) {
    read_source(formula, data, given, settings)
  } else {
    model_source(given$model, given)
  }
  read$blinded <- if (length(blinded) > 1) blinded[read$rows] else blinded
  read <- read_columns(read, given)
  check_no_leak(read$formula, read$uses, read$data, read$offset)
  told <- readings_of(read$read_term)
  tell_readings(told)
  warn_of_lost_blanks(c(read$groups$values, read$hazard_strata, read$layout$strata))
  read <- choose_rows(read, given, isTRUE(settings$report))
  read <- code_columns(read, settings)
  check_coded_columns(read, told)
  as_comparison(read)
}

# The `outcome`, with the `data` that has a row for each of its values, those `rows` of the given
# data, their `design`, the reader of their terms, and the parts of the formula.
read_source <- function(formula, data, given, settings) {
  split <- split_formula(formula)
  read_term <- term_reader(data)
  outcome <- read_outcome(c(split, list(
    data = data, read_term = read_term, cause = settings$cause, censoring = settings$censoring
  )))
  source <- list(
    outcome = outcome, data = data, rows = seq_len(nrow(data)), design = given$design,
    read_term = read_term
  )
  others <- split$formula[-2]
  others[[2]] <- as.call(c(quote(list), split$formula[[3]], split$strata))
  baseline <- c(others, given$subgroups, given$covariates, given$design)
  c(
    outcome_table[[outcome$kind]]$by_patient(source, split$formula, baseline), split,
    list(taken = c(formula, given$design$clusters), data_rows = nrow(data))
  )
}

# Adds the treatment, subgroups, design and covariates of every row, and the columns each `uses`.
read_columns <- function(read, given) {
  data <- read$data
  formula <- read$formula
  read["hazard_strata"] <- list(read_hazard_strata(read, given$role))
  read$treatment <- read_treatment(formula, read$read_term, given$role)
  read["treated"] <- list(given$treated)
  if (is.list(given$treated) && !is.null(given$reference) && length(given$treated) == 1) {
    read$pool <- pool_arms(read$treatment, given$treated, given$reference, formula[[3]], data)
    read[c("treatment", "treated")] <- read$pool[c("values", "treated")]
  }
  read["compared"] <- list(
    rows_compared(read$treatment, read$treated, given$reference, formula[[3]], data)
  )
  read$groups <- read_subgroups(given$subgroups, read$read_term)
  read["layout"] <- list(read_design(read$design, read$read_term))
  read$model <- parse_covariates(
    given$covariates, data, names_in_formulas(read$taken, data), given$role
  )
  read$uses <- stats::setNames(nm = c("subgroups", given$role, "design", "strata()"), list(
    names_used(read$groups$variables, environment(given$subgroups), data),
    names_used(read$model$variables, read$model$env, data), names_in_formulas(read$design, data),
    names_used(read$strata, environment(formula), data)
  ))
  read$names <- c(outcome = term_name(formula[[2]]), treatment = term_name(formula[[3]]))
  read
}

# Adds the rows that are `kept`, their `arms`, and the `losses`, of which it tells.
choose_rows <- function(read, given, is_report) {
  outcome <- read$outcome
  treatment <- excuse_blinded(read$treatment, read$blinded, read$design)
  complete <- complete_rows(c(
    stats::setNames(list(outcome$y, treatment), read$names),
    outcome$gaps, if (!is_report) excuse_other_terms(read$groups),
    read$hazard_strata, read$layout$strata, read$layout$clusters, read$layout$prob
  ), read$compared)
  kept <- complete$rows
  attr(kept, "given") <- if (nrow(read$data) < read$data_rows) read$rows[kept]
  if (!is.null(read$compared)) {
    check_replayable(read$design, read$compared)
    read$treatment[!read$compared] <- NA
  }
  arms <- code_treatment(
    read$treatment, kept, read$treated, given$reference, read$formula[[3]], read$data
  )
  if (!is.null(read$pool)) arms$arms[["treated"]] <- read$pool$label
  everyone <- 2 - match(read$treatment, arms$values)
  losses <- count_losses(everyone, kept, read$layout, read$groups)
  if (is.null(losses$unequal_loss)) losses$unequal_loss <- loss_to_subset(read, given, arms)
  losses[c("missing", "other_arms")] <- list(complete$missing, sum(!read$compared %in% TRUE))
  in_arms <- nrow(read$data) - losses$other_arms
  if (length(kept) < in_arms) {
    noun <- if (nrow(read$data) < read$data_rows) "patient" else "row"
    lost <- in_arms - length(kept)
    inform(describe_left_out(lost, in_arms, losses$missing, losses$left_out, noun))
  }
  losses$lost_intervals_by_arm <- if (!is.null(outcome$unused)) {
    count_by_arm(rep(everyone, outcome$unused))
  }
  c(read, list(kept = kept, arms = arms, losses = losses))
}

# Adds the kept rows' values as numbers.
code_columns <- function(read, settings) {
  kept <- read$kept
  read$coded <- code_design(read$design, read$layout, kept, read$arms$z)
  labelled <- labelled_categories(read$model$variables, read$data)
  # Earlier releases took their codes as numbers, and those results stay.
  if (!isTRUE(settings$labels_are_levels) && length(labelled) > 0) {
    inform(sprintf("The codes of `%1$s` are taken as numbers, unlike `factor(%1$s)`.", labelled[1]))
    labelled <- NULL
  }
  read$x <- read_covariates(read$model, kept, read$read_term, labelled)
  read$y <- check_outcome_scale(kept_values(read$outcome$y, kept), read$names[["outcome"]], kept)
  read$terms <- make_terms(read$groups, kept, read$data)
  read$replay <- if (!is.null(read$design$replay)) {
    seen_later <- list(read$formula[[3]], sans_baseline(read$formula[[2]]))
    hidden <- names_used(seen_later, environment(read$formula), read$data)
    read_replay(
      read$design, read$data, read$read_term, read$treatment, read$arms, kept, hidden, settings
    )
  }
  read
}

# Looks for copies of the outcome or the treatment, and for patients who appear twice. `told` are
# the readings that the user has already heard of.
check_coded_columns <- function(read, told) {
  kept <- read$kept
  # Tables written out by hand number their strata by outcome, so only survival data's are checked.
  strata <- if (outcome_table[[read$outcome$kind]]$timed) c(read$layout$strata, read$hazard_strata)
  others <- other_inputs(read$groups, strata, read$model, read$uses, kept, read$read_term)
  cluster <- c(read$coded$cluster, read$replay$cluster[kept])
  check_no_copies(read$x, others, read$y, read$outcome$event[kept], read$arms$z, cluster)
  later <- readings_of(read$read_term)
  tell_readings(later[!paste(names(later), later) %in% paste(names(told), told)])
  if (!any(read$blinded)) {
    roles <- c(names_in_formulas(c(read$formula), read$data), read$uses$design)
    warn_of_repeated_units(read$data, kept, read$arms$z, cluster, roles)
    if (is.null(cluster)) warn_of_stacked_copies(read$y, read$arms$z)
  }
}

# What the rest of the package knows of one comparison.
as_comparison <- function(read) {
  kept <- read$kept
  coded <- read$coded
  z <- read$arms$z
  roles <- c(read$model$role, if (length(read$terms) == 1) "subgroups")
  adjusted_for <- c(read$uses[roles], read$in_model)
  c(read$outcome$names, read$losses, as.list(read$names), list(
    kind = narrowest_kind(read$outcome$kind, read$y), y = read$y,
    measured = outcome_table[[read$outcome$kind]]$keep(read$outcome, kept),
    time_unit = read$outcome$time_unit, z = fill_blinded(z, coded$cluster), arms = read$arms$arms,
    stratum = coded$stratum, cluster = coded$cluster, prob = coded$prob, replay = read$replay,
    clusters = if (!is.null(coded$cluster)) count_by_arm(z[!duplicated(coded$cluster)]),
    cluster_name = paste(names(read$layout$clusters), collapse = " and "),
    pooled_arms = read$pool$arms,
    unadjusted_factors = setdiff(all.vars(read$design$factors), unlist(adjusted_for)),
    hazard_stratum = crossed_codes(read$hazard_strata, kept),
    hazard_strata = names(read$hazard_strata),
    x = read$x$columns, recipe = read$x$recipe, terms = read$terms,
    rows = kept_values(read$rows, kept), data_rows = read$data_rows, total = nrow(read$data),
    source = list(data = read$data, rows = kept, groups = read$groups$values)
  ))
}

read_hazard_strata <- function(read, role) {
  if (length(read$strata) == 0) {
    return(NULL)
  }
  if (!outcome_table[[read$outcome$kind]]$timed) {
    abort(
      "`strata()` in `formula` asks for the stratified log-rank test, which needs `Surv()`.",
      advice_on_strata(role)
    )
  }
  read_variables(read$strata, environment(read$formula), "formula", read$read_term)
}

advice_on_strata <- function(role) {
  sprintf("For strata of the randomization use `design`, and to adjust for them use `%s`.", role)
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

check_trial_arguments <- function(formula, data, pools = FALSE) {
  if (missing(formula) || missing(data)) {
    abort("Both `formula` and `data` are needed, as in `rt_subgroup(outcome ~ treatment, data)`.")
  }
  if (!is_model(formula) && (!inherits(formula, "formula") || length(formula) != 3)) {
    abort_argument("formula", "of the form `outcome ~ treatment`, or a fitted model", formula)
  }
  if (pools && is_imputed(data)) {
    return()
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
