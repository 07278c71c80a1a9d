followed_trial <- function() {
  trial <- small_trial()
  trial$days <- round(10 * trial$y)
  trial$CNSR <- rep(c(0, 0, 1, 0, 1), 12)
  trial
}

test_that("a censoring flag used as the event draws a warning", {
  trial <- followed_trial()
  for (name in c("CNSR", "os_cnsr", "censored", "Censor", "is.censored")) {
    trial[[name]] <- trial$CNSR
    formula <- eval(bquote(Surv(days, .(as.name(name))) ~ z))
    expect_warning(analyse_small(trial, formula), paste(name, "== 0"), class = "adasplit_warning")
  }
  trial$stored <- survival::Surv(trial$days, trial$CNSR)
  formulas <- c(
    stored ~ z, survival::Surv(event = CNSR, time = days) ~ z, Surv(days, as.logical(CNSR)) ~ z,
    Surv(days, trial$CNSR) ~ z, Surv(days, get("CNSR")) ~ z
  )
  for (formula in formulas) {
    expect_warning(analyse_small(trial, formula), "CNSR == 0", class = "adasplit_warning")
  }
})

test_that("a flag that is turned round, confirmed or named for the event does not", {
  trial <- transform(followed_trial(), cens = 1 - CNSR, uncensored = 1 - CNSR, censor = 2 - CNSR)
  trial$stored <- survival::Surv(trial$days, trial$CNSR == 0)
  for (event in expression(CNSR == 0, 1 - CNSR, !CNSR, CNSR == 1, cens, uncensored, censor)) {
    expect_silent(analyse_small(trial, eval(bquote(Surv(days, .(event)) ~ z))))
  }
  expect_silent(analyse_small(trial, stored ~ z))
})

test_that("a refusal blames the part at fault, and suggests the right condition", {
  trial <- transform(
    followed_trial(), CNSR = site - 1, fate = c("Alive", "Dead"), censored = factor(c("N", "Y")),
    text = replace(days, 7, "unknown")
  )
  expect_snapshot({
    show_refusal(analyse_small(trial, Surv(days, CNSR) ~ z))
    show_refusal(analyse_small(trial, Surv(days, 1 - CNSR) ~ z))
    show_refusal(analyse_small(trial, Surv(days, fate) ~ z))
    show_refusal(analyse_small(trial, Surv(days, censored) ~ z))
    show_refusal(analyse_small(trial, Surv(as.numeric(text), CNSR == 0) ~ z))
    show_refusal(analyse_small(trial, Surv(days, as.numeric(fate)) ~ z))
    show_refusal(analyse_small(trial, Surv(days, days, CNSR == 0) ~ z))
  })
})

test_that("a difftime horizon is converted to the unit of the time", {
  trial <- transform(followed_trial(), span = as.difftime(days, units = "days"))
  trial$stored <- survival::Surv(trial$span, trial$CNSR == 0)
  weeks <- as.difftime(19, units = "weeks")
  reference <- analyse_small(trial, Surv(days, CNSR == 0) ~ z, horizon = 133)
  for (formula in c(Surv(span, CNSR == 0) ~ z, stored ~ z)) {
    fit <- analyse_small(trial[60:1, ], formula, horizon = weeks)
    expect_same_numbers(fit, reference)
    expect_equal(glance(fit)$horizon, 133)
  }
  expect_snapshot(show_refusal(analyse_small(trial, Surv(days, CNSR == 0) ~ z, horizon = weeks)))
})
