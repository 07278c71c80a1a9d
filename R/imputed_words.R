# What a report of imputations says in the place of a randomization test's words.

describe_pooling <- function(settings) {
  sprintf("pooled over %d imputations by Rubin's rules", settings$imputations)
}

describe_pooled_null <- function(analysis) {
  settings <- analysis$settings
  margin <- paste("an average effect of", format_number(settings$null))
  asking <- paste(", asking if treatment", describe_alternative(analysis))
  paste0(
    if (settings$null == 0) "no average effect" else margin,
    if (settings$alternative != "two.sided") asking
  )
}

pooled_test_note <- function(report) {
  sprintf(
    "P values: %s-sided large-sample tests of %s. They rest on %s.",
    if (report$settings$alternative == "two.sided") "two" else "one", describe_pooled_null(report),
    assumed_models(report$settings)
  )
}

assumed_models <- function(settings) {
  if (is.null(settings$model)) "the imputation model" else "the imputation and analysis models"
}

imputed_notes <- function(section) {
  settings <- section$report$settings
  if (is_pooled(section$report)) {
    c(
      sprintf("Results are %s; arms' figures are rounded averages.", describe_pooling(settings)),
      if (isTRUE(settings$imputed_subgroups)) "Some patients' subgroups were imputed.",
      if ("n" %in% section$shown && !settings$counted) {
        paste0("Imputed: ", describe_imputed(settings), ".")
      }
    )
  }
}

# Without the incomplete data, a value that every imputation guessed alike looks observed.
describe_imputed <- function(settings) {
  paste(
    "patients whose outcome",
    if (settings$counted) "was imputed" else "differs between the imputations"
  )
}

describe_pooled_tests <- function(analysis) {
  settings <- analysis$settings
  overall <- analysis$family[analysis$family$term == 0, ]
  imputed <- as.matrix(overall[by_arm("imputed")])
  scale <- measure_of(settings)$scale
  c(
    if (isTRUE(settings$imputed_subgroups)) "Some patients' subgroups were imputed.",
    if (sum(imputed) == 0) {
      "The imputations differ in other variables, and in no outcome."
    } else {
      sprintf(
        "%s were %s %s%s.",
        if (nrow(overall) > 1) sprintf("For %s, there", overall$arm) else "There",
        format_count(rowSums(imputed)), describe_imputed(settings),
        apply(imputed, 1, describe_by_arm)
      )
    },
    sprintf(
      "Estimates were %s%s, with Barnard and Rubin's degrees of freedom.",
      describe_pooling(settings), if (!is.null(scale)) sprintf(" on the %s scale", scale) else ""
    ),
    sprintf(
      "P-values are from the %s-sided t test of %s.",
      if (settings$alternative == "two.sided") "two" else "one", describe_pooled_null(analysis)
    ),
    sprintf("They rest on large samples and on %s.", assumed_models(settings))
  )
}

pooled_interaction_words <- "the pooled Wald test (D1)"

pooled_meaning <- function(settings) {
  c(
    sprintf(
      "If the imputation model is right, the average effect in a starred subgroup is not %s.",
      if (settings$null == 0) "nil" else format_number(settings$null)
    ),
    "The error rates that follow hold in large samples."
  )
}
