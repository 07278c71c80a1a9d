# A report of a fitted model, beside a plain loop that makes the same estimates and tests of
# interaction. The loop makes no randomization test.

source("bench/timing.R")
library(nlme)
library(survival)

set.seed(1)
n <- 1000
terms <- paste0("g", 1:4)
trial <- data.frame(id = factor(seq_len(n)), z = sample(n) %% 2, x = rnorm(n), time = rexp(n))
trial[terms] <- lapply(rep(2:3, 2), function(count) factor(sample(count, n, TRUE)))
trial <- transform(
  trial,
  y = x + rnorm(n), event = rbinom(n, 1, plogis(x)), count = rnbinom(n, 2, mu = exp(x / 2)),
  grade = ordered(findInterval(rlogis(n, x), -1:2))
)
visits <- merge(trial[1:400, ], data.frame(week = 1:4, visit = gl(4, 1)))
visits <- transform(visits, y = y + rnorm(1600))[visits$week <= 1 + rbinom(400, 3, 0.85), ]
visits <- visits[order(visits$id), ]

by_coefficient <- function(fit, data) summary(fit)

last_means <- function(fit, by, data) {
  emmeans::emmeans(fit, by, at = list(visit = "4"), data = data, mode = "satterthwaite")
}

at_last_visit <- function(fit, data) {
  means <- last_means(fit, "z", data)
  list(summary(means), confint(pairs(means)))
}

by_anova <- function(fit, formula, data, term) {
  with_term <- function(joint) fit(update(formula, paste("~ . + z", joint, term)), data)
  anova(with_term("+"), with_term("*"))
}

by_contrast <- function(fit, formula, data, term) {
  wide <- fit(update(formula, paste("~ . + z * visit *", term)), data)
  means <- last_means(wide, c("z", term), data)
  emmeans::test(emmeans::contrast(means, interaction = "consec"), joint = TRUE)
}

single <- function(formula, fit) {
  list(formula = formula, fit = fit, data = trial, read = by_coefficient, compare = by_anova)
}

repeated <- function(formula, fit) {
  list(
    formula = formula, fit = fit, data = visits, read = at_last_visit, compare = by_contrast,
    at = list(visit = "4")
  )
}

models <- list(
  lm = single(y ~ z + x, lm),
  glm = single(event ~ z + x, function(formula, data) glm(formula, binomial, data)),
  glm.nb = single(count ~ z + x, MASS::glm.nb),
  polr = single(grade ~ z + x, function(formula, data) MASS::polr(formula, data, Hess = TRUE)),
  coxph = single(Surv(time, event) ~ z + x, coxph),
  gls = repeated(y ~ (z + x) * visit, function(formula, data) {
    do.call("gls", list(
      formula, data, corSymm(form = ~ week | id), varIdent(form = ~ 1 | visit),
      control = list(natural = FALSE)
    ))
  }),
  mmrm = if (requireNamespace("mmrm", quietly = TRUE)) {
    repeated(y ~ (z + x) * visit + us(visit | id), mmrm::mmrm)
  }
)

plain_loop <- function(model, whole) {
  model$read(whole, model$data)
  for (term in terms) {
    for (rows in split(model$data, model$data[[term]])) {
      model$read(model$fit(model$formula, rows), rows)
    }
    model$compare(model$fit, model$formula, model$data, term)
  }
}

heading("A model in ten subgroups", "Report (s)", "Plain loop (s)", "Ratio")
for (name in names(Filter(Negate(is.null), models))) {
  model <- models[[name]]
  whole <- model$fit(model$formula, model$data)
  runs <- if (is.null(model$at)) 5 else 1
  ours <- seconds(runs = runs, warm = runs %/% 2, subgroup_report(
    whole, model$data, reformulate(terms), at = model$at, seed = 1
  ))
  peer <- seconds(plain_loop(model, whole), runs, runs %/% 2)
  report(name, ours, peer, ours / peer, "at most 1.5")
}
