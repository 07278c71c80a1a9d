# Warnings where an arm is too small for an interval, or for a claim about the average effect. The
# p-values stay exact for no effect on anyone.

warn_of_small_arms <- function(analysis, rows, remarked) {
  few <- remarked("few_units") & !is.na(rows$std.error)
  if (any(few)) {
    warn(
      sprintf("The intervals can be too narrow in %s.", list_subgroups(rows, few)),
      "Too few patients there carry the variance of a rate in strata or pairs.",
      subclass = "adasplit_few"
    )
  }
  skewed <- remarked("skewed")
  if (any(skewed)) {
    warn(
      sprintf(
        "`%s` is very skewed, and the arms of %s are too small to make up for it.",
        analysis$trials[[1]]$outcome, list_subgroups(rows, skewed)
      ),
      "An interval can miss too often on one side, and so can a test of a zero average effect.",
      "The p-values stay exact for no effect on anyone.",
      subclass = "adasplit_small_arms"
    )
  }
  # A far smaller p-value would stand even if its test erred twice as often.
  alpha <- analysis$settings$alpha
  borderline <- rows$p.value <= alpha & rows$p.value > alpha / 20
  tailed <- remarked("long_tail") & borderline & !skewed
  if (any(tailed)) {
    warn(
      sprintf(
        "`%s` is very skewed, and the p-value is near `alpha` in %s.", analysis$trials[[1]]$outcome,
        list_subgroups(rows, tailed)
      ),
      "The test is exact for no effect on anyone, but can reject a zero average effect too often.",
      subclass = "adasplit_long_tail"
    )
  }
  lopsided <- remarked("lopsided") & borderline
  if (any(lopsided)) {
    warn(
      sprintf(
        "One arm is much the smaller, with under 30 patients or clusters, in %s.",
        list_subgroups(rows, lopsided)
      ),
      "The test is exact for no effect on anyone, but can reject a zero average effect too often.",
      subclass = "adasplit_lopsided"
    )
  }
}

warn_of_gaps <- function(rows, settings) {
  holds <- rows$conf.low < settings$null & rows$conf.high > settings$null
  gap <- (holds & rejects_at_interval_level(rows, settings)) %in% TRUE
  if (settings$interval == "randomization" && any(gap)) {
    warn(
      sprintf("The interval holds a null that the test rejects in %s.", list_subgroups(rows, gap)),
      "With so few patients the values that are not rejected have gaps, and it spans them all.",
      subclass = "adasplit_gap"
    )
  }
}
