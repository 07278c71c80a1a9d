test_that("\"fewer_events\" and \"more_events\" mean one thing for every outcome with events", {
  trial <- withr::with_seed(1, endpoint_trial(1500, ratio = 0.4))
  others <- lapply(c(I(events > 0) ~ z, events ~ z, Surv(time, end == "relapse") ~ z), list, trial)
  for (call in c(endpoint_calls(trial)[1:3], others)) {
    call$alternative <- NULL
    p <- vapply(event_alternatives, function(alternative) {
      arguments <- c(call, alternative = alternative, draws = 99, seed = 1)
      quietly(do.call(rt_subgroup, arguments))$p.value
    }, 0)
    expect_equal(unname(p), c(0.01, 1))
  }
  for (formula in c(y ~ z, age ~ z, I(1 + (y > 13)) ~ z)) {
    expect_error(analyse_small(formula = formula, alternative = "fewer_events"), "needs events")
  }
})

test_that("\"less\" with Surv() says what it asks for, and a search names its direction", {
  colon <- subset(survival::colon, etype == 1)
  search <- function(alternative) {
    find_subgroup(
      Surv(time, status) ~ rx, colon, ~ age + sex + nodes, alternative = alternative, seed = 1,
      treated = "Obs", reference = "Lev+5FU", measure = "risk_ratio", horizon = 1000
    )
  }
  expect_message(found <- search("less"), "earlier or more events")
  expect_same_numbers(expect_silent(search("more_events")), found)
  expect_says(printed(found), "Found, at level 0.05: treatment raises the risk")
})
