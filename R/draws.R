# How many draws a test makes: the argument, its words and its warning.

check_draws <- function(draws) check_whole(draws, "draws", 1, limits$draws)

describe_draws <- function(analysis) {
  draws <- count_of(analysis$settings$draws, "Monte-Carlo draw")
  exact <- analysis$family$exact
  if (all(exact)) "exact" else if (any(exact)) paste(draws, "or exact enumeration") else draws
}

warn_of_few_draws <- function(advised, settings, listed) {
  if (advised > 0) {
    warn(
      sprintf(
        "With %s, Monte-Carlo error could change which subgroups are rejected at level %s.",
        count_of(settings$draws, "draw"), format(settings$alpha)
      ),
      if (listed) {
        columns <- min(max(advised, fewest_assignments), limits$draws)
        sprintf("Give the design's matrix %s.", count_of(columns, "column"))
      } else if (settings$draws < limits$draws) {
        draws <- min(max(advised, formals(rt_subgroup)$draws), limits$draws)
        sprintf("Use `draws = %s`.", format(draws, scientific = FALSE))
      },
      if (advised > limits$draws) "Even the limit on draws may be too few to settle it.",
      subclass = "adasplit_by_chance"
    )
  }
}
