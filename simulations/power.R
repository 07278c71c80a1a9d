# Power and family-wise error of the methods, on the same 1,000 synthetic trials a scenario.
# Every test is one-sided at 0.05, closed by Fisher's combination, with 1,000 draws.

library(adasplit)
future::plan("multisession")

methods <- c("unadjusted", "random_split", "adjusted", "adasplit", "borrow", "scan")

scenario <- function(name, ...) function() simulate_trial(scenario = name, ...)

heavy_tailed <- function() {
  trial <- simulate_trial(scenario = "constant", sd = 0)
  trial$y <- trial$y + rt(nrow(trial), df = 3)
  trial
}

# Only subgroups 4 and 5 respond, through a skewed or a binary outcome.
transformed <- function(transform) {
  function() {
    trial <- simulate_trial(scenario = "partial", effect = 2)
    trial$y <- transform(trial$y - attr(trial, "mu") + trial$x3)
    trial
  }
}

named <- c(
  "constant", "wide", "flip", "partial", "step", "u", "corner", "own_slope", "one_constant",
  "one_step", "one_slope", "two_opposite"
)
scenarios <- c(
  list("`paper`" = scenario("paper"), "`paper`, half the effect" = scenario("paper", effect = 0.5)),
  setNames(lapply(named, scenario), sprintf("`%s`", named)),
  list(
    "`constant`, t(3) errors" = heavy_tailed,
    "No effect" = scenario("paper", effect = 0),
    "`partial`, log-normal outcome" = transformed(exp),
    "`partial`, binary outcome" = transformed(function(y) as.double(y > 1))
  )
)

rates <- Map(function(generate, name) {
  message(name)
  rt_power(
    generate, methods = if (name %in% c("`paper`", "`constant`")) methods else methods[-(1:2)],
    multiplicity = "fisher", draws = 1000, reps = 1000, seed = 1, progress = FALSE
  )
}, scenarios, names(scenarios))

tabulate_rate <- function(rate) {
  table <- t(vapply(rates, function(own) own[[rate]][match(methods, own$method)], numeric(6)))
  colnames(table) <- methods
  table[rowSums(!is.na(table)) > 0, colSums(!is.na(table)) > 0]
}
options(knitr.kable.NA = "")
print(knitr::kable(tabulate_rate("power"), digits = 3, caption = "Power"))
print(knitr::kable(tabulate_rate("fwer"), digits = 3, caption = "Family-wise error"))
cat(sprintf(
  "\nLargest standard error of a power: %.3f. Failed analyses: %d.\n",
  max(tabulate_rate("power.se"), na.rm = TRUE), sum(tabulate_rate("failed"), na.rm = TRUE)
))
