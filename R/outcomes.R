# The kinds of outcome, under the engine's names. The first that claims an input reads it.
outcome_table <- list(
  competing = competing_outcome,
  recurrent = recurrent_outcome,
  survival = survival_outcome,
  ordinal = ordinal_outcome,
  count = count_outcome,
  numeric = numeric_outcome,
  binary = binary_outcome
)
