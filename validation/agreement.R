# Agreement with other packages, on real trials that come with R's own.

strata <- survival::strata

quietly <- function(code) suppressMessages(suppressWarnings(code))

limits_of <- function(row) unlist(row[c("estimate", "conf.low", "conf.high")], use.names = FALSE)

wald_ratio <- function(model, term) exp(c(coef(model)[[term]], confint.default(model)[term, ]))

# `peer(rows)` must give what `ours(row)` takes from the report, overall and in each level of `by`.
compare_rows <- function(formula, trial, by, peer, ..., ours = limits_of) {
  report <- as.data.frame(quietly(subgroup_report(
    formula, trial, reformulate(by), ..., multiplicity = "none", draws = 1, seed = 1
  )))
  parts <- c(list(trial), split(trial, trial[[by]]))
  stopifnot(nrow(report) == length(parts))
  cbind(
    ours = unlist(lapply(split(report, seq_along(parts)), ours)), peer = unlist(lapply(parts, peer))
  )
}

survival_agreement <- function() {
  colon <- survival::colon[survival::colon$etype == 2 & survival::colon$rx != "Lev", ]
  colon$z <- as.double(colon$rx != "Obs")
  colon$y <- survival::Surv(colon$time, colon$status)
  cox <- function(formula) {
    compare_rows(formula, colon, "sex", function(d) wald_ratio(survival::coxph(formula, d), "z"))
  }
  curves <- function(d) summary(survival::survfit(y ~ z, d), rmean = 1800)$table
  ratio <- function(measure, link) {
    compare_rows(status ~ z, colon, "sex", measure = measure, function(d) {
      wald_ratio(glm(status ~ z, binomial(link), d, epsilon = 1e-14), "z")
    })
  }
  list(
    "colon: hazard ratios and intervals, coxph()" = cox(y ~ z),
    "colon: stratified hazard ratios and intervals, coxph()" = cox(y ~ z + strata(node4)),
    "colon: restricted means, survfit()" = compare_rows(
      y ~ z, colon, "sex", function(d) diff(curves(d)[, "rmean"]),
      measure = "rmst", horizon = 1800, ours = function(row) row$estimate
    ),
    "colon: medians, survfit()" = compare_rows(
      y ~ z, colon, "node4", function(d) curves(d)[, "median"],
      ours = function(row) c(row$median.control, row$median.treated)
    ),
    "colon: odds ratios and intervals, glm()" = ratio("odds_ratio", "logit"),
    "colon: risk ratios and intervals, glm()" = ratio("risk_ratio", "log")
  )
}

difference_agreement <- function() {
  anorexia <- MASS::anorexia[MASS::anorexia$Treat != "FT", ]
  anorexia$z <- as.double(anorexia$Treat == "CBT")
  anorexia$heavy <- anorexia$Prewt > 82
  epil <- MASS::epil
  epil$z <- as.double(epil$trt == "progabide")
  epil$older <- epil$age > 28
  eyes <- survival::retinopathy
  # Clusters of one size should give the interval of their means.
  means <- function(d) aggregate(y ~ z + subject, d, mean)
  difference <- function(formula, trial, by, design, ..., reduce = identity) {
    columns <- list(...)
    compare_rows(formula, trial, by, design = design, measure = "difference", function(d) {
      fit <- do.call(estimatr::difference_in_means, c(list(formula, reduce(d)), columns))
      c(fit$coefficients, fit$conf.low, fit$conf.high)
    })
  }
  list(
    "anorexia: differences and intervals, estimatr" =
      difference(Postwt ~ z, anorexia, "heavy", design_complete()),
    "epil: the same in clusters, estimatr" =
      difference(y ~ z, epil, "older", design_complete(NULL, ~subject), reduce = means),
    "retinopathy: the same in pairs, estimatr" =
      difference(futime ~ trt, eyes, "type", design_complete(~id), blocks = quote(id))
  )
}

# Trials so small that both packages enumerate every assignment.
exact_agreement <- function() {
  exact <- function(trial, test, side, ...) {
    ours <- quietly(rt_subgroup(y ~ arm, trial, draws = 2e6, seed = 1, ...))
    peer <- test(y ~ arm, trial, distribution = "exact", alternative = side)
    cbind(ours = ours$p.value, peer = as.double(coin::pvalue(peer)))
  }
  plants <- droplevels(stats::setNames(datasets::PlantGrowth[-(11:20), ], c("y", "arm")))
  aml <- data.frame(arm = survival::aml$x)
  aml$y <- survival::Surv(survival::aml$time, survival::aml$status)
  list(
    "PlantGrowth: exact p-value, coin" = exact(plants, coin::oneway_test, "less"),
    "PlantGrowth: exact p-value by ranks, coin" =
      exact(plants, coin::wilcox_test, "less", scores = "rank"),
    "aml: exact log-rank p-value, coin" =
      exact(aml, coin::logrank_test, "greater", alternative = "less")
  )
}

run_agreement <- function(tolerance = 1e-6) {
  pairs <- c(survival_agreement(), difference_agreement(), exact_agreement())
  gap <- vapply(pairs, function(pair) {
    max(ifelse(is.na(pair[, 1]) & is.na(pair[, 2]), 0, abs(pair[, 1] / pair[, 2] - 1)))
  }, 0)
  data.frame(
    comparison = names(pairs), values = vapply(pairs, nrow, 0L), gap,
    verdict = ifelse(!is.na(gap) & gap < tolerance, "pass", "miss"), row.names = NULL
  )
}
