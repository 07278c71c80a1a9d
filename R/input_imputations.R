# Refuses several imputations of a trial, which would pass for several times its patients.

# The columns in which mice, SAS, SPSS and Stata number their imputations.
imputation_columns <- c(".imp", "_Imputation_", "X_Imputation_", "Imputation_", "_mi_m")

check_single_imputation <- function(data) {
  advice <- function(sets) {
    c(
      "Analyse each completed data set, and pool the estimates:",
      sprintf("`mice::pool(lapply(%s, function(one) rt_subgroup(y ~ z, one)))`.", sets),
      "A ratio is pooled as its logarithm, which `summary(exponentiate = TRUE)` undoes."
    )
  }
  if (inherits(data, c("mids", "mild"))) {
    sets <- if (inherits(data, "mids")) "mice::complete(data, \"all\")" else "data"
    abort("`data` holds several imputations, not one data frame.", advice(sets))
  }
  for (name in if (is.data.frame(data)) imputation_columns[imputation_columns %in% names(data)]) {
    count <- length(unique(data[[name]]))
    if (count > 1 && (!".id" %in% names(data) || anyDuplicated(data[[".id"]]))) {
      abort(
        sprintf("`data` stacks %d copies of the trial, numbered by `%s`.", count, name),
        advice(sprintf("split(data, data[[\"%s\"]])", name)),
        if (0 %in% data[[name]]) "First drop copy 0, which is the incomplete data."
      )
    }
  }
}
