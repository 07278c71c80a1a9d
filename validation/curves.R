# The cells of effect_curve(), along a prognostic covariate that does not modify the effect.

curve_cells <- function(choices, quick) {
  designs <- c("strata", "pairs", "clusters", "bernoulli", "blocks", "minimization")
  cells <- paste0("call=curve,", c(
    paste0("endpoint=", choices$endpoint), paste0("data=unequal,design=", designs),
    paste0("truth=common,endpoint=", c("numeric:difference", "survival:hazard_ratio")),
    paste0("data=scored,truth=common,endpoint=", c("survival:hazard_ratio", "binary:odds_ratio")),
    "data=skewed", "data=tied", "data=missing,mu=linear", "data=sorted", "size=116",
    "data=large",
    "data=rare,endpoint=binary:risk_ratio,size=4398", "data=lopsided,endpoint=binary:difference",
    "data=dozen_clusters,design=clusters", "data=censored,endpoint=survival:risk_ratio"
  ))
  if (quick) cells[1] else cells
}

# Takes the arguments of rt_subgroup().
curve_trial <- function(formula, data, ...) {
  arguments <- list(...)
  arguments <- arguments[names(arguments) %in% names(formals(effect_curve))]
  do.call(effect_curve, c(list(formula, data, ~x), arguments))
}

observe_curve <- function(fit, setting, expected) {
  none <- setting$no_effect
  tests <- unlist(glance(fit)[c("p.heterogeneity", "p.trend")], use.names = FALSE) <= 0.05
  c(
    band = if (setting$cell$truth == "none") any(fit$band.low > none | fit$band.high < none),
    heterogeneity = tests[1], curve_trend = tests[2]
  )
}
