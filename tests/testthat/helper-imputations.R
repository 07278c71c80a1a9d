# Five imputations of a synthetic trial that lacks some outcomes and some stages.
imputed_trial <- local({
  made <- NULL
  function() {
    testthat::skip_if_not_installed("mice")
    if (is.null(made)) {
      trial <- model_trial()[c("arm", "sex", "age", "stage", "y", "event", "time", "died", "grade")]
      trial$sex <- factor(trial$sex)
      trial[seq(1, 240, 5), c("y", "event", "grade")] <- NA
      trial$stage[seq(2, 240, 12)] <- NA
      trial$age[seq(3, 240, 9)] <- NA
      made <<- mice::mice(trial, m = 6, maxit = 2, printFlag = FALSE, seed = 1)
    }
    made
  }
})

imputed_report <- function(formula, data = imputed_trial(), subgroups = ~ sex + stage, ...) {
  quietly(subgroup_report(formula, data, subgroups, ..., treated = "Drug"))
}

completed <- function(imputed = imputed_trial()) mice::complete(imputed, "all")

expect_pooled <- function(row, fits, term = "armDrug", link = identity) {
  pooled <- mice::pool(fits)
  peer <- summary(pooled, conf.int = TRUE)[pooled$pooled$term == term, ]
  theirs <- link(unlist(peer[c("estimate", "2.5 %", "97.5 %")], use.names = FALSE))
  testthat::expect_equal(effect_of(row), theirs, tolerance = 1e-5)
  testthat::expect_equal(row$p.value, peer$p.value, tolerance = 1e-3)
  testthat::expect_equal(row$fmi, pooled$pooled$fmi[pooled$pooled$term == term], tolerance = 1e-3)
}
