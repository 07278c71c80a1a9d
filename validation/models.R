# The cells of fitted models. Only the linear model is right for these trials, on plain data.

model_cells <- function(quick) {
  endpoints <- paste0("endpoint=", names(model_fitters))
  fitted <- paste0("model=fitted,", c(
    paste0(endpoints, ",data=sorted,studentize=yes,alternative=two.sided"),
    paste0(endpoints, ",data=halves,truth=harm,call=result"),
    paste0(endpoints[c(1, 2, 5)], ",data=unequal,truth=others,design=strata,adjustment=gamma"),
    "data=skewed,design=blocks,adjustment=union,terms=overlapping",
    "data=unequal,truth=average,studentize=yes,alternative=two.sided",
    "data=missing,arms=three,truth=others", "data=tiny,call=result,design=bernoulli",
    "data=rare,endpoint=binary:odds_ratio", "data=rare,endpoint=survival:hazard_ratio",
    paste0("data=halves,call=result,mu=linear,method=", c("adasplit", "scan", "borrow")),
    paste0(endpoints[c(3, 5)], ",data=sites,size=398"),
    "data=sorted,call=search,mu=linear", paste0(endpoints[c(1, 5)], ",data=tied")
  ))
  visits <- paste0("size=198,data=halves,call=result,studentize=yes,", c(
    "model=visits,truth=harm", "model=dropout,alternative=two.sided",
    "model=mmrm,alternative=two.sided"
  ))
  others <- c(
    "model=visits,size=198,data=halves,call=result,mu=linear,method=scan",
    paste0("model=crossed,", c(
      "data=unequal,truth=others", "data=sorted,truth=harm", "data=tied", "data=skewed",
      paste0("endpoint=binary:odds_ratio,data=", c("small", "halves"))
    )),
    paste0(
      "model=clustered,endpoint=survival:hazard_ratio,",
      c(
        paste0("design=clusters,data=", c("dozen_clusters", "tied", "skewed", "unequal")),
        "data=halves,design=spanning_clusters"
      )
    )
  )
  if (quick) fitted[c(1, 5)] else c(fitted, visits, others)
}

model_fitters <- list(
  "numeric:difference" = function(data) lm(y ~ arm + x + trend, data),
  "binary:odds_ratio" = function(data) glm(y ~ arm + x + trend, binomial, data),
  "count:rate_ratio" = function(data) MASS::glm.nb(y ~ arm + x + offset(log(years)), data),
  "ordinal:odds_ratio" = function(data) MASS::polr(y ~ arm + x + trend, data),
  "survival:hazard_ratio" = function(data) survival::coxph(y ~ arm + x + trend, data),
  "recurrent:hazard_ratio" = function(data) {
    survival::coxph(survival::Surv(start, end, recurred) ~ arm + x, data, cluster = id)
  },
  "competing:hazard_ratio" = function(data) {
    formula <- survival::Surv(fgstart, fgstop, fgstatus) ~ arm + x
    survival::coxph(formula, data, weights = fgwt, cluster = cluster)
  },
  "binary:risk_ratio" = function(data) glm(y ~ arm + x + trend, poisson, data)
)

# These take the place of the endpoint's own.
special_fitters <- list(
  crossed = function(data) {
    formula <- y ~ arm * x * a + trend
    if (all(data$y %in% 0:1)) glm(formula, binomial, data) else lm(formula, data)
  },
  clustered = function(data) survival::coxph(y ~ arm + x, data, cluster = cluster)
)

# The outcome is the last of three visits. Patients leave after a low value, and the treated sooner
# by `hurry`. The file is sorted by arm.
at_visits <- function(trial, hurry) {
  n <- nrow(trial)
  second <- 0.8 * trial$y + rnorm(n, sd = 0.6)
  values <- cbind(0.8 * second + rnorm(n, sd = 0.6), second, trial$y)
  stays <- matrix(runif(2 * n), n) > plogis(-2 - values[, 1:2] + hurry * (trial$arm == "A"))
  rows <- trial[rep(seq_len(n), 3), ]
  rows[c("y", "week", "visit")] <- list(c(values), rep(1:3, each = n), gl(3, n))
  rows$patient <- factor(rows$cluster)
  rows <- rows[c(rep(TRUE, n), stays[, 1], stays[, 1] & stays[, 2]), ]
  rows[order(rows$arm, rows$y), ]
}

fit_visits <- function(data) {
  nlme::gls(
    y ~ (arm + x) * visit, data, nlme::corSymm(form = ~ week | cluster),
    nlme::varIdent(form = ~ 1 | visit)
  )
}

fit_mmrm <- function(data) mmrm::mmrm(y ~ (arm + x) * visit + us(visit | patient), data)

# Puts the cell's model in the place of the formula, and drops the arguments that it settles.
with_model <- function(arguments, cell) {
  if (cell$model == "none") {
    return(arguments)
  }
  data <- arguments[[2]]
  fit <- c(special_fitters[[cell$model]], model_fitters[[cell$endpoint]])[[1]]
  if (cell$model %in% c("visits", "dropout", "mmrm")) {
    data <- at_visits(data, hurry = 1.2 * (cell$model == "dropout"))
    arguments$at <- list(visit = "3")
    fit <- if (cell$model == "mmrm") fit_mmrm else fit_visits
  } else if (outcome_in(cell$endpoint) == "competing") {
    data <- survival::finegray(y ~ ., data, etype = "1")
  }
  arguments[1:2] <- list(suppressWarnings(fit(data)), data)
  arguments[c("measure", "scores", "robust", "cause", "horizon", "mu")] <- NULL
  if (cell$method == "adjusted") arguments$covariates <- NULL
  arguments
}

# A model's ratio is conditional, so the truth is known only where treatment does nothing. Its own
# intervals and tests of interaction promise nothing where the arms' spreads differ.
as_the_model_sees <- function(rows, cell) {
  if (cell$model == "none") {
    return(rows)
  }
  conditional <- measure_in(cell$endpoint) != "difference"
  unknown <- rows$null != "sharp" & (conditional || cell$data == "unequal")
  rows$value[unknown] <- NA
  if (any(unknown)) rows$interaction <- NA
  # The intervals are the model's own, and its help page says that they are too narrow here.
  if (cell$data == "sites") rows$interval <- NA
  rows
}
