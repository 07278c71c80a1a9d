# Synthetic patients with an outcome for each kind of model. Only women are at the third site.
model_trial <- function(n = 240, seed = 1, effect = 0.6) {
  withr::with_seed(seed, {
    trial <- data.frame(
      id = seq_len(n), arm = factor(sample(rep(0:1, n / 2)), labels = c("Placebo", "Drug")),
      sex = sample(c("F", "M"), n, TRUE), age = runif(n, 40, 80), years = runif(n, 1, 2),
      stage = ordered(sample(3, n, TRUE)), w = runif(n, 0.5, 1.5)
    )
    trial$site <- ifelse(trial$sex == "F", sample(3, n, TRUE), sample(2, n, TRUE))
    lean <- (trial$age - 60) / 20 + effect * (trial$arm == "Drug")
    trial$y <- lean + rnorm(n)
    trial$event <- rbinom(n, 1, plogis(lean - 1.2))
    trial$count <- rnbinom(n, size = 2, mu = trial$years * exp(lean))
    trial$grade <- cut(lean + rlogis(n), c(-Inf, -1, 0, 1, Inf), ordered_result = TRUE)
    first <- rexp(n, exp(-lean))
    other <- rexp(n, 0.4)
    trial$time <- ceiling(20 * pmin(first, other, trial$years))
    trial$cause <- factor((pmin(first, other) < trial$years) * (1 + (other < first)), 0:2)
    trial$died <- as.double(trial$cause == 1)
    trial
  })
}

# The same patients at three visits. Those who do badly drop out.
visits_of <- function(trial, seed = 1) {
  withr::with_seed(seed, {
    rows <- trial[rep(seq_len(nrow(trial)), each = 3), ]
    rows$week <- rep(1:3, nrow(trial))
    rows$visit <- factor(rows$week)
    rows$score <- rows$y * rows$week / 3 + rnorm(nrow(rows), sd = 0.6)
    leaves <- runif(nrow(rows)) < plogis(-2 - rows$score)
    rows[ave(leaves, rows$id, FUN = function(left) cumsum(left) - left) == 0, ]
  })
}

gls_of <- function(visits, formula = score ~ (arm + age) * visit) {
  do.call(nlme::gls, list(
    formula, visits, nlme::corSymm(form = ~ week | id), nlme::varIdent(form = ~ 1 | visit)
  ))
}

# Each fits some rows, with any `more` covariates.
model_fitters <- function() {
  with_more <- function(formula, more) update(formula, paste("~ . +", more))
  general <- function(formula, family, ...) {
    function(data, more = "1") glm(with_more(formula, more), family, data, epsilon = 1e-12, ...)
  }
  cox <- function(...) {
    function(data, more = "1") {
      survival::coxph(with_more(survival::Surv(time, died) ~ arm + age, more), data, ...)
    }
  }
  list(
    lm = function(data, more = "1") lm(with_more(y ~ arm + age, more), data),
    logit = general(event ~ arm + age, binomial()),
    log = general(event ~ arm, binomial("log")),
    identity = general(event ~ arm, binomial(make.link("identity"))),
    poisson = general(event ~ arm + age + offset(log(years)), poisson()),
    quasi = general(count ~ arm + age + offset(log(years)), quasipoisson()),
    negbin = function(data, more = "1") {
      MASS::glm.nb(with_more(count ~ arm + age + offset(log(years)), more), data)
    },
    polr = function(data, more = "1") {
      MASS::polr(with_more(grade ~ arm + age, more), data, Hess = TRUE)
    },
    efron = cox(), breslow = cox(ties = "breslow"), robust = cox(robust = TRUE)
  )
}

# The effect of the drug and its interval, by hand.
by_hand <- function(fit, ratio = !identical(class(fit), "lm")) {
  estimated <- identical(class(fit), "lm") || isTRUE(fit$family$family == "quasipoisson")
  reach <- qt(0.975, if (estimated) fit$df.residual else Inf) * sqrt(diag(vcov(fit)))[["armDrug"]]
  effect <- coef(fit)[["armDrug"]] + c(0, -reach, reach)
  if (ratio && !isTRUE(fit$family$link == "identity")) exp(effect) else effect
}

model_report <- function(fit, data, subgroups = ~sex, ..., draws = 200) {
  quietly(subgroup_report(fit, data, subgroups, ..., treated = "Drug", draws = draws, seed = 1))
}

scores_of <- function(fit, data, ...) {
  test <- quietly(rt_subgroup(fit, data, ~sex, ..., treated = "Drug", draws = 1, seed = 1))
  units <- folds(test)
  units$residual[order(data$id[units$row])]
}
