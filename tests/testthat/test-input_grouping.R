to_design <- "design_complete\\(clusters = ~ site\\).*design_complete\\(strata = ~ site\\)"

test_that("other packages' terms for groups are refused, pointing to the design", {
  terms <- c(
    ~ age + (1 | site), ~ (1 + age | site), ~ (0 + age || site), ~ (age | site), ~ (1 | stage:sex),
    ~ (1 | site / stage), ~ sex:strata(site), ~ cluster(site), ~ survival::strata(site),
    ~ frailty(site), ~ frailty.gaussian(site), ~ Error(site / stage), ~ s(site, bs = "re")
  )
  for (term in terms) {
    expect_error(analyse_small(covariates = term), to_design, class = "adasplit_error")
    expect_error(analyse_small(subgroups = term), to_design, class = "adasplit_error")
  }
  formulas <- c(
    y ~ z + (1 | site), y ~ z + (z | site), y ~ z + age + cluster(site), y ~ z | site,
    y ~ (z | site), y ~ z + Error(site)
  )
  for (formula in formulas) {
    expect_error(analyse_small(formula = formula), to_design, class = "adasplit_error")
  }
  expect_error(analyse_small(design = design_complete(~ (1 | site))), to_design)
  expect_snapshot({
    show_refusal(analyse_small(covariates = ~ (age | stage)))
    show_refusal(analyse_small(covariates = ~ age + sex | stage))
  })
})

test_that("a logical or, and strata() inside a design, still work", {
  trial <- transform(small_trial(), old = age > 70, north = as.double(site == 1))
  trial$either <- trial$old | trial$north
  reference <- analyse_small(trial, subgroups = ~either)
  for (subgroups in c(~ old | north, ~ (age > 70 | site == 1), ~ I(old | 2 * north))) {
    expect_same_numbers(analyse_small(trial, subgroups = subgroups), reference)
  }
  expect_same_numbers(
    analyse_small(design = design_complete(~ survival::strata(site))),
    analyse_small(design = design_complete(~site))
  )
})
