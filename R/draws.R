# How many draws a test makes: the argument, its words and its warning.

check_draws <- function(draws) {
  if (identical(unname(draws), "auto")) {
    return("auto")
  }
  if (!is.numeric(draws)) {
    abort_argument("draws", "a whole number or \"auto\"", draws)
  }
  check_whole(draws, "draws", 1, limits$draws)
}

describe_draws <- function(analysis) {
  settings <- analysis$settings
  exact <- analysis$family$exact
  if (identical(settings$draws, "auto")) {
    # A union of subgroups may need draws although each subgroup's own test is exact.
    sampled <- settings$most_draws > 0
    draws <- paste("up to", count_of(settings$most_draws, "sequential Monte-Carlo draw"), "a test")
    tests <- analysis$tests
    if (any(!tests$exact & tests$p.value * (tests$draws + 1) < 1 - 1e-9)) {
      draws <- paste0(draws, ", with a tail bound for the smallest p-values")
    }
  } else {
    sampled <- !all(exact)
    draws <- count_of(settings$draws, "Monte-Carlo draw")
  }
  if (!sampled) "exact" else if (any(exact)) paste(draws, "or exact enumeration") else draws
}

advise_on_draws <- function(advised, settings, design) {
  if (identical(settings$draws, "auto")) {
    return(c(
      "A subgroup may lack a star only because its p-value is too small for any draws to reach.",
      "Fisher's closed test needs such p-values where few of many subgroups respond.",
      "In another trial, plan `multiplicity = \"gamma\"`, which does not."
    ))
  }
  c(
    sprintf(
      "With %s, Monte-Carlo error could change which subgroups are rejected at level %s.",
      count_of(settings$draws, "draw"), format_number(settings$alpha)
    ),
    if (is.matrix(design$replay$draw)) {
      columns <- min(max(advised, fewest_assignments), limits$draws)
      sprintf("Give the design's matrix %s.", count_of(columns, "column"))
    } else if (settings$draws < limits$draws) {
      draws <- min(max(advised, formals(rt_subgroup)$draws), limits$draws)
      auto <- if (settings$traits$custom) "" else "`draws = \"auto\"`, or "
      sprintf("Use %s`draws = %s`.", auto, format(draws, scientific = FALSE))
    },
    if (advised > limits$draws) "Even the limit on draws may be too few to settle it."
  )
}
