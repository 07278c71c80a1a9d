# Power on synthetic trials that played no part in choosing the scan's constants: 1,000 a scenario.
# Every test is one-sided at 0.05, closed by Fisher's combination, with 1,000 draws.

library(adasplit)
future::plan("multisession")

methods <- c("adjusted", "adasplit", "borrow", "scan")

# Age, a log-normal marker, kidney function and a stage all follow one latent frailty. The four
# subgroups, by sex and diabetes, hold about 18% to 33% of the patients each.
patients <- function(n, treated = 1 / 2) {
  frailty <- rnorm(n)
  related <- function(correlation) correlation * frailty + sqrt(1 - correlation^2) * rnorm(n)
  data.frame(
    subgroup = interaction(rbinom(n, 1, 0.45), related(0.4) > 0.25),
    age = round(65 + 10 * related(0.7)), marker = exp(related(0.6)),
    kidney = round(70 - 15 * related(0.6)),
    stage = cut(related(0.6), c(-Inf, -0.25, 0.85, Inf), c("I", "II", "III")),
    smoker = runif(n) < 0.2, admissions = rpois(n, exp(-1 + 0.5 * frailty)),
    z = sample(n) <= treated * n
  )
}

# No linear model fits it exactly.
prognosis <- function(trial) {
  0.03 * (trial$age - 65) + 0.4 * log(trial$marker) + 0.5 * (trial$stage == "III") +
    0.3 * trial$smoker
}

# Each kind of outcome takes the effect on its own scale, and higher is better.
outcomes <- list(
  normal = function(risk, gain) gain - risk + rnorm(length(risk)),
  log_normal = function(risk, gain) exp(gain - risk + 0.8 * rnorm(length(risk))),
  binary = function(risk, gain) rbinom(length(risk), 1, plogis(gain - risk)),
  rare = function(risk, gain) 1 - rbinom(length(risk), 1, plogis(risk - gain - 3.2)),
  survival = function(risk, gain) rweibull(length(risk), 1.3, 6 * exp((gain - risk) / 1.3))
)

scenario <- function(n, outcome, effect, treated = 1 / 2) {
  force(effect)
  generate <- function() {
    trial <- patients(n, treated)
    trial$tau <- effect(trial)
    trial$y <- outcomes[[outcome]](prognosis(trial), trial$z * trial$tau)
    if (outcome == "survival") {
      follow_up <- runif(n, 2, 6)
      trial$event <- trial$y <= follow_up
      trial$y <- pmin(trial$y, follow_up)
    }
    trial
  }
  list(generate = generate, formula = if (outcome == "survival") Surv(y, event) ~ z else y ~ z)
}

scenarios <- list(
  "Normal; gain grows with a skewed marker" =
    scenario(400, "normal", function(trial) 0.3 * pmin(trial$marker, 5)),
  "Normal, 2:1 arms; only stage III gains" =
    scenario(400, "normal", function(trial) 1.3 * (trial$stage == "III"), treated = 2 / 3),
  "Log-normal; all gain by one factor" = scenario(400, "log_normal", function(trial) 0.4),
  "Binary; only those under 60 gain" =
    scenario(800, "binary", function(trial) 1.5 * (trial$age < 60)),
  "Rare binary; one odds ratio" = scenario(3000, "rare", function(trial) 0.6),
  "Survival; one hazard ratio" = scenario(800, "survival", function(trial) 0.4),
  "Survival; two subgroups gain, where the marker is high" = scenario(
    800, "survival", function(trial) 1.1 * (trial$marker > 1.2) * (as.integer(trial$subgroup) > 2)
  )
)

rates <- Map(function(own, name) {
  message(name)
  rt_power(
    own$generate, formula = own$formula, methods = methods,
    multiplicity = "fisher", draws = 1000, reps = 1000, seed = 1, progress = FALSE
  )
}, scenarios, names(scenarios))

tabulate_rate <- function(rate) {
  table <- t(vapply(rates, `[[`, numeric(length(methods)), rate))
  colnames(table) <- methods
  table[!is.na(table[, 1]), , drop = FALSE]
}
print(knitr::kable(tabulate_rate("power"), digits = 3, caption = "Power"))
print(knitr::kable(tabulate_rate("fwer"), digits = 3, caption = "Family-wise error"))
cat(sprintf(
  "\nLargest standard error of a power: %.3f. Failed analyses: %d.\n",
  max(tabulate_rate("power.se")), sum(tabulate_rate("failed"))
))
