# The cells of find_subgroup(). A trial gives one row, so they are named and not in the cover.

# Every endpoint with no effect, and what could leak or mislead.
search_cells <- function(choices, quick) {
  sizes <- c(100, 198, 600)
  cells <- paste0("call=search,mu=linear,", c(
    "truth=some_harmed", "truth=others", "data=sorted,endpoint=binary:difference",
    paste0("endpoint=", choices$endpoint), "truth=harm", "truth=others,design=clusters",
    "truth=some_harmed,data=skewed,alternative=less",
    "truth=some_harmed,endpoint=binary:difference,design=bernoulli",
    "truth=some_harmed,endpoint=survival:hazard_ratio,design=strata",
    "data=sorted",
    "data=sorted,endpoint=ordinal:win_odds,design=pairs", "data=tied", "data=missing",
    "data=rare,endpoint=binary:risk_ratio", "data=unequal,design=clusters,studentize=yes",
    "data=censored,endpoint=survival:hazard_ratio",
    "data=unequal,endpoint=survival:hazard_ratio,robust=yes",
    # The groups of like prognosis change in number at 200 and at 4,400 patients.
    outer(paste0("truth=common,endpoint=", choices$endpoint), paste0(",size=", sizes), paste0),
    paste0("truth=common,endpoint=survival:hazard_ratio,size=", c(398, 4398)),
    "truth=common,endpoint=survival:hazard_ratio,data=curved"
  ))
  if (quick) cells[1:3] else cells
}

# Every endpoint and design with no effect, with harm and no gain, and with gain outside a rule.
whole_search_cells <- function(choices, quick) {
  searchable <- function(layout) layout$engine %in% c("complete", "bernoulli")
  designs <- names(Filter(searchable, trial_layouts))
  cells <- paste0("call=simultaneous,mu=linear,", c(
    "truth=some_harmed", "truth=others", paste0("endpoint=", choices$endpoint),
    paste0("data=unequal,truth=others,design=", designs), paste0("data=sorted,design=", designs),
    paste0("data=unequal,truth=some_harmed,endpoint=", c(
      "binary:difference", "survival:hazard_ratio", "ordinal:win_odds", "count:rate_ratio"
    )),
    "truth=harm", "data=skewed,truth=some_harmed,alternative=less", "data=missing",
    "data=rare,endpoint=binary:risk_ratio", "data=censored,endpoint=survival:hazard_ratio",
    "model=fitted,truth=others", "data=tied", "data=tied,endpoint=survival:hazard_ratio",
    paste0("truth=average,data=", c("narrowed", "skewed,alternative=less", "unequal"))
  ))
  if (quick) cells[1:2] else cells
}

whole_search_trial <- function(...) search_trial(..., search = "simultaneous")

# Only the first level of `g` gains, so a rule without it is a true null.
observe_whole_search <- function(fit, setting, expected) {
  seen <- observe_search(fit, setting, expected)
  names(seen)[names(seen) == "coverage_found"] <- "bound"
  null_rule <- if (setting$cell$truth == "others") fit$row$rejected && !"g1" %in% fit$tested
  c(seen[!names(seen) %in% c("bias", "heterogeneity")], level = null_rule)
}

# Takes the arguments of rt_subgroup().
search_trial <- function(formula, data, ..., candidates = ~ x + trend + g, search = "split") {
  arguments <- list(...)
  arguments <- arguments[names(arguments) %in% names(formals(find_subgroup))]
  arguments$method <- search
  found <- do.call(find_subgroup, c(list(formula, data, candidates), arguments))
  units <- folds(found)
  list(row = found, tested = data$g[units$row[units$fold == "inference"]])
}

# The tested patients' true effect is known where there is none, or it is a shift by level of `g`.
observe_search <- function(fit, setting, expected) {
  row <- fit$row
  cell <- setting$cell
  if (cell$truth == "common") {
    return(c(heterogeneity_common = isTRUE(glance(row)$p.heterogeneity <= 0.05)))
  }
  censored <- diff(setting$kind$dropout) != 0
  test <- switch(cell$truth,
    none = if (censored) "dropout" else "level", others = "power", average = "average",
    "direction"
  )
  truth <- if (cell$truth %in% c("none", "average")) {
    round(setting$no_effect, 2) # A bound can lie exactly there, and this is found numerically.
  } else if (all(expected$constant[expected$term == "g"])) {
    mean(expected$value[as.integer(fit$tested)])
  } else {
    NA
  }
  seen <- c(
    stats::setNames(row$p.value <= 0.05 + 1e-12, test),
    coverage_found = row$conf.low > truth + 1e-8 | row$conf.high < truth - 1e-8,
    bias = (sign(round(row$estimate - truth, 8)) + 1) / 2,
    heterogeneity = if (cell$truth == "none") glance(row)$p.heterogeneity <= 0.05
  )
  seen[!is.na(seen)]
}
