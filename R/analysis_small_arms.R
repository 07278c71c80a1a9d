# Warnings where an arm is too small for an interval, or for a claim about the average effect. The
# p-values stay exact for no effect on anyone.

warn_of_small_arms <- function(analysis, rows, remarked) {
  few <- remarked("few_units") & !is.na(rows$std.error)
  if (any(few)) {
    warn(
      sprintf("The intervals can be too narrow in %s.", list_subgroups(rows, few)),
      "An arm there has under 15 clusters, or under 10 patients in strata or pairs.",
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
      "The intervals can be too narrow, and a test can reject a zero average effect too often.",
      "The p-values stay exact for no effect on anyone.",
      subclass = "adasplit_small_arms"
    )
  }
  lopsided <- remarked("lopsided") & rows$p.value <= analysis$settings$alpha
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
