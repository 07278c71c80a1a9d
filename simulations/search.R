# What find_subgroup() finds in synthetic trials with 30 candidates, fair coins and unit noise.
# The first four scenarios, and their covariates, are those of the R package benchtm (Sun, Bornkamp,
# Lu, Mirshani, Sechidis and Chen). The search's constants were chosen on them. The rest played no
# part in that. ADASPLIT_DATA must hold benchtm's population, as benchtm/covariates.csv.gz.
#
# Rscript simulations/search.R [trials in each cell] [seed]

library(adasplit)
future::plan("multisession")

arguments <- replace(c(200, 2026), seq_along(commandArgs(TRUE)), as.integer(commandArgs(TRUE)))
population <- read.csv(file.path(Sys.getenv("ADASPLIT_DATA"), "benchtm", "covariates.csv.gz"))
candidates <- reformulate(names(population))

scenario <- function(prognosis, modifier, intercept = NA) {
  lapply(as.list(match.call())[-1], eval, population)
}
tuned <- list(
  step = scenario(2.3 * (0.5 * (X1 == "Y") + X11), 0.765 * pnorm(20 * (X11 - 0.5)), -0.108),
  line = scenario(1.41 * (X14 - (X8 == "N")), 2.206 * X14, -0.553),
  and = scenario(1.38 * ((X1 == "N") - 0.5 * X17), 0.724 * (X14 > 0.25 & X1 == "N"), -0.105),
  or = scenario(2.9 * (X11 - X14), 0.814 * (X14 > 0.3 | X4 == "Y"), -0.446)
)
held_out <- list(
  "not prognostic" = scenario(2 * X14 + (X1 == "Y"), 0.75 * (X27 > median(X27))),
  "a level" = scenario(3 * X17 - X12, 0.75 * (X8 == "Y")),
  "a lowest third" = scenario(3 * X19 + 2 * X26^2, 0.8 * (X19 < quantile(X19, 1 / 3))),
  "two lines" = scenario(2 * X12 + (X2 == "Y"), 0.27 * c(scale(X12) - scale(X28)))
)

draw_trial <- function(n, prognosis, effect) {
  rows <- sample(nrow(population), n)
  trial <- population[rows, ]
  trial$tau <- rep_len(effect, nrow(population))[rows]
  trial$z <- rbinom(n, 1, 0.5)
  trial$y <- prognosis[rows] + trial$z * trial$tau + rnorm(n)
  trial
}

search <- function(trial, formula = y ~ z, ...) {
  suppressWarnings(classes = "adasplit_by_chance", find_subgroup(
    formula, trial, candidates, design_bernoulli(0.5), "greater", threads = 1, ...
  ))
}

over_trials <- function(measure, trials = arguments[1]) {
  seen <- future.apply::future_replicate(trials, measure(), future.seed = arguments[2])
  rowMeans(seen, na.rm = TRUE)
}

# Utility is the effect summed over a rejected subgroup, as a share of the sum over all who gain.
# A rule is stable if nine tenths of the patients stay on their side once one has been dropped.
assess <- function(prognosis, effect, method) {
  over_trials(function() {
    trial <- draw_trial(1000, prognosis, effect)
    found <- search(trial, method = method)
    units <- folds(found)
    truth <- mean(trial$tau[units$row[units$fold == "inference"]])
    starred <- function(value) if (found$rejected) value else NA
    without_one <- function() predict(search(trial[-sample(1000, 1), ], method = method), trial)
    c(
      Utility = found$rejected * sum(trial$tau[units$row]) / sum(pmax(0, trial$tau)),
      Found = found$rejected, Everyone = found$subgroup == "everyone",
      Bias = found$estimate - truth, "Bias if starred" = starred(found$estimate - truth),
      Coverage = found$conf.low < truth & truth < found$conf.high,
      Stable = starred(mean(predict(found, trial) == without_one()) >= 0.9)
    )
  })
}

show <- function(table, caption) {
  print(knitr::kable(cbind(table, Mean = rowMeans(table)), digits = 3, caption = caption))
}
for (method in c("simultaneous", "split")) {
  failed <- function(one) assess(one$prognosis, one$modifier - mean(one$modifier), method)
  show(sapply(tuned, failed), paste0(method, ": a zero average effect, 1,000 patients"))
  show(sapply(held_out, failed), "The same, held out")
  common <- t(assess(tuned$and$prognosis, 0.3, method))
  print(knitr::kable(common, digits = 3, caption = "One effect, of 0.3"))
}

# The peer: the largest standardised score over the columns of a model matrix, under random signs.
largest_linear_score <- function(trial) {
  x <- scale(model.matrix(candidates, trial)[, -1])
  x <- x[, !is.na(colSums(x))]
  scores <- (trial$z - mean(trial$z)) * lm.fit(cbind(1, trial$z, x), trial$y)$residuals
  terms <- scale(x * scores, FALSE, sqrt(colSums((x * scores)^2)))
  signs <- rbind(1, matrix(sample(c(-1, 1), 999 * nrow(x), TRUE), 999))
  largest <- apply(abs(signs %*% terms), 1, max)
  mean(largest >= largest[1])
}

show(caption = "Power of the test of heterogeneity at 0.1, 500 patients", sapply(
  tuned, function(one) {
    over_trials(function() {
      trial <- draw_trial(500, one$prognosis, one$intercept + one$modifier)
      p <- glance(search(trial))$p.heterogeneity
      c(Ours = p, "Largest linear score" = largest_linear_score(trial)) <= 0.1
    })
  }
))

level <- over_trials(function() {
  prognosis <- c(scale(sample(tuned, 1)[[1]]$prognosis, scale = FALSE))
  trial <- draw_trial(500, prognosis, 0.3)
  score <- prognosis[as.integer(row.names(trial))] + 0.4 * trial$z
  trial$better <- runif(500) < plogis(score)
  trial$time <- rexp(500, exp(-score))
  fits <- list(
    "Mean difference" = search(trial),
    "Odds ratio" = search(trial, better ~ z, measure = "odds_ratio"),
    "Hazard ratio" = search(trial, Surv(pmin(time, 1), time < 1) ~ z, measure = "hazard_ratio")
  )
  vapply(fits, function(found) glance(found)$p.heterogeneity <= 0.1, TRUE)
}, 3 * arguments[1])
print(knitr::kable(t(level), digits = 3, caption = "Its level at 0.1, with one effect for all"))
