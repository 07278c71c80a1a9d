# What overlapping subgroups, studentizing, exact intervals and a whole report cost.

source("bench/timing.R")

heading("Overlapping subgroups: 30,000 units", "Union (s)", "Holm (s)", "Ratio")
trial <- synthetic_trial(30000)
for (term in 1:30) {
  trial[[paste0("g", term)]] <- runif(nrow(trial)) < 0.2 + 0.3 * (term %% 4) / 3
}
trial$noise <- trial$y - trial$z * trial$tau
adjusting <- function(multiplicity, terms, gain) {
  trial$y <- trial$noise + gain * trial$z
  terms <- reformulate(paste0("g", seq_len(terms)))
  seconds(rt_subgroup(y ~ z, trial, terms, covariates_up_to(5), multiplicity = multiplicity), 5, 8)
}
cases <- list(
  "10 terms, no effect" = c(10, 0), "10 terms, a modest effect" = c(10, 0.04),
  "10 terms, a large effect" = c(10, 0.5), "30 terms, a modest effect" = c(30, 0.04)
)
for (name in names(cases)) {
  times <- vapply(c("union", "holm"), adjusting, 0, cases[[name]][1], cases[[name]][2])
  target <- if (cases[[name]][1] == 10) "at most 10" else ""
  report(name, times[1], times[2], times[1] / times[2], target)
}

heading("Average effects: 2,000 units, five subgroups", "With it (s)", "Plain (s)", "Ratio")
trial <- synthetic_trial(2000)
# At 1:1 the studentized test is the plain one.
trial$z <- rbinom(2000, 1, 1 / 3)
analyse <- function(...) rt_subgroup(y ~ z, trial, ~subgroup, covariates_up_to(5), ...)
ours <- c(
  seconds(analyse(studentize = TRUE), 25, 100),
  seconds(analyse(interval = "randomization"), 25, 100)
)
plain <- seconds(analyse(), 25, 100)
report("`studentize = TRUE`", ours[1], plain, ours[1] / plain, "at most 1.5")
report("`interval = \"randomization\"`", ours[2], plain, ours[2] / plain, "at most 5")

path <- file.path(Sys.getenv("ADASPLIT_DATA"), "trials", "ist.csv.gz")
if (!file.exists(path)) {
  message("Skipping the report: ADASPLIT_DATA does not hold the International Stroke Trial.")
  quit()
}
heading("A report of the International Stroke Trial", "Report (s)", "glm() (s)", "Ratio")
ist <- subset(read.csv(path, na.strings = ""), OCCODE %in% 1:4)
ist <- transform(ist, poor = OCCODE <= 2, old = AGE > 75, late = RDELAY > 12, high = RSBP > 160)
terms <- c("SEX", "old", "late", "high", "RCONSC", "RATRIAL", "RCT", "RVISINF", "RSLEEP", "RASP3")
odds_ratios_by_glm <- function() {
  confint.default(glm(poor ~ RXASP, binomial, ist))
  for (term in terms) {
    ist$level <- ist[[term]]
    lapply(split(ist, ist$level), function(part) {
      confint.default(glm(poor ~ RXASP, binomial, part))
    })
    vcov(glm(poor ~ RXASP * level, binomial, ist))
  }
}
ours <- seconds(
  subgroup_report(poor ~ RXASP, ist, reformulate(terms), treated = "Y", measure = "odds_ratio")
)
peer <- seconds(odds_ratios_by_glm())
report("10 terms, odds ratios", ours, peer, ours / peer, "at most 5")
