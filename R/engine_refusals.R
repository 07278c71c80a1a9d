# The engine decides what goes with what. These are its refusals in the words of R's arguments.

# Returns for a reason that it does not know, which leaves the engine's own words.
word_refusal <- function(reason, settings, trial) {
  method <- sprintf("`method = \"%s\"`", settings$method)
  adjustment <- function(because) {
    c(
      sprintf("`multiplicity = \"%s\"` cannot be used, because %s.", settings$multiplicity, because),
      "Use \"holm\"."
    )
  }
  lines <- switch(reason,
    method_with_spanning_clusters = c(
      sprintf(
        "%s is not valid here, because clusters span the subgroups of `%s`.",
        method, first_spanned(trial)
      ),
      "One subgroup would give away the treatments of another. Use \"adjusted\" or \"unadjusted\"."
    ),
    spanning_clusters = adjustment("clusters span the subgroups"),
    overlap = adjustment("the subgroups overlap"),
    too_many_to_borrow = adjustment(too_many_to_borrow),
    bh_with_borrowing = c(
      sprintf("`multiplicity = \"BH\"` has no guarantee for the p-values of %s.", method),
      "Use \"fisher\", \"simes\" or \"holm\"."
    )
  )
  if (!is.null(lines)) abort(lines)
}

too_many_to_borrow <- "borrowing allows closed testing of at most 10 subgroups"

first_spanned <- function(trial) {
  spans <- function(partition) {
    cluster <- trial$cluster[partition$code > 0]
    code <- partition$code[partition$code > 0]
    any(code != code[match(cluster, cluster)])
  }
  Find(spans, trial$partitions)$name
}
