# Takes the code that a message prints, runs it, and checks the answer.

advice_trial <- function() {
  withr::with_seed(1, {
    trial <- data.frame(
      z = sample(rep(0:1, 120)), sex = c("F", "M"), age = round(runif(240, 40, 80)),
      site = rep(1:12, each = 20), years = runif(240, 1, 2)
    )
    trial$y <- trial$age / 10 + trial$z + rnorm(240)
    trial$count <- rpois(240, 2 * trial$years * 0.5^trial$z)
    death <- rexp(240, 0.5^trial$z)
    transform(trial, time = pmin(death, trial$years), died = as.double(death <= trial$years))
  })
}

# The first piece of code in the message that matches the pattern.
advised <- function(code, pattern, class = "adasplit_error") {
  text <- said_by(code, class)
  pieces <- gsub("`", "", regmatches(text, gregexpr("`[^`]+`", text))[[1]])
  grep(pattern, pieces, value = TRUE)[[1]]
}

warned_to <- function(code, pattern) advised(code, pattern, "adasplit_warning")

# Runs a call in which `%s` stands for the advice. It must raise no warning.
follow <- function(template, advice, env = parent.frame()) {
  expect_no_warning(suppressMessages(eval(str2lang(sprintf(template, advice)), env)))
}

fit_of <- function(...) with_few_draws(rt_subgroup(..., draws = 200, seed = 1))

hazards_of <- function(...) fit_of(..., measure = "hazard_ratio")

test_that("advice on how to write an event gives Cox's ratio for deaths", {
  skip_if_not_installed("haven")
  trial <- transform(advice_trial(), CNSR = 1 - died, word = c("alive", "dead")[died + 1])
  trial$three <- trial$CNSR * (1 + (trial$age > 70))
  trial$CNSR2 <- trial$three
  trial$vital <- haven::labelled(2 - trial$died, c(Dead = 1, Alive = 2))
  trial$flag <- ifelse(trial$died == 1, "Y", NA)
  peer <- exp(coef(survival::coxph(survival::Surv(time, died) ~ z, trial)))[[1]]
  advice <- c(
    warned_to(hazards_of(Surv(time, CNSR) ~ z, trial), "=="),
    warned_to(hazards_of(Surv(time, vital) ~ z, trial), "=="),
    advised(hazards_of(Surv(time, word) ~ z, trial), "=="),
    advised(hazards_of(Surv(time, CNSR2) ~ z, trial), "=="),
    sub("x", "flag", warned_to(hazards_of(Surv(time, flag == "Y") ~ z, trial), "%in% "))
  )
  for (event in advice) {
    expect_equal(follow("hazards_of(Surv(time, %s) ~ z, trial)", event)$estimate, peer)
  }
})

test_that("advice on how to write an outcome gives the plain answer", {
  trial <- transform(advice_trial(), word = c("no", "yes")[died + 1], text = factor(count))
  difference <- function(y) diff(tapply(y, trial$z, mean))[[1]]
  counted <- advised(fit_of(word ~ z, trial), "==")
  expect_equal(follow("fit_of(%s ~ z, trial)", counted)$estimate, difference(trial$died))
  numbers <- advised(fit_of(text ~ z, trial), "as.numeric")
  call <- "fit_of(%s ~ z, trial, alternative = 'less')"
  expect_equal(follow(call, numbers)$estimate, difference(trial$count))
  exposure <- warned_to(fit_of(count ~ z + offset(years), trial), "offset")
  peer <- exp(coef(glm(count ~ z + offset(log(years)), poisson, trial)))[[2]]
  call <- "fit_of(count ~ z + %s, trial, alternative = 'fewer_events')"
  expect_equal(follow(call, exposure)$estimate, peer, tolerance = 1e-6)
  grades <- c("low", "high", "Unknown")
  trial$x <- ordered(grades[ifelse(trial$age > 75, 3, 1 + (trial$y > 6))], grades)
  known <- follow("fit_of(%s ~ z, trial)", warned_to(fit_of(x ~ z, trial), "exclude"))
  expect_equal(known$estimate, fit_of(droplevels(x) ~ z, subset(trial, age <= 75))$estimate)
})

test_that("advice on arms compares the arms that it names", {
  trial <- transform(advice_trial(), arm = factor(c("Placebo", "Drug")[z + 1]))
  right <- fit_of(y ~ z, trial)$estimate
  treated <- warned_to(fit_of(y ~ arm, trial), "treated =")
  expect_equal(follow("fit_of(y ~ arm, trial, %s)", treated)$estimate, right)
  trial$dose <- trial$z * ifelse(trial$age > 70, 0.6, c(0.3, 3 * 0.1))
  two <- follow("fit_of(y ~ dose, trial, %s)", advised(fit_of(y ~ dose, trial), "treated ="))
  expect_equal(two$estimate, fit_of(y ~ z, subset(trial, dose < 0.5))$estimate)
})

test_that("advice on groups gives the design's own test", {
  skip_if_not_installed("estimatr")
  trial <- transform(advice_trial(), arm = site %% 2)
  repeated <- warned_to(fit_of(y ~ arm, transform(trial, school = site)), "design_")
  trial$school <- trial$site
  for (design in c(repeated, advised(fit_of(y ~ arm, trial, NULL, ~ (1 | site)), "clusters"))) {
    peer <- estimatr::difference_in_means(y ~ arm, trial, clusters = site)
    fit <- follow("fit_of(y ~ arm, trial, design = %s)", design)
    expect_equal(fit$std.error, peer$std.error[[1]])
  }
  strata <- advised(fit_of(y ~ z, trial, strata = ~site), "design =")
  peer <- estimatr::difference_in_means(y ~ z, trial, blocks = site)
  expect_equal(follow("fit_of(y ~ z, trial, %s)", strata)$estimate, peer$coefficients[[1]])
})

test_that("advice on visits leaves one row for each patient, and no warning", {
  skip_if_not_installed("MASS")
  run <- function(data) fit_of(log1p(y) ~ trt, data, treated = "progabide", alternative = "less")
  expect_match(said_by(run(MASS::epil)), "visit of interest")
  last <- subset(MASS::epil, period == 4)
  peer <- t.test(log1p(y) ~ trt, last)
  expect_equal(effect_of(expect_no_warning(run(last)))[2:3], -rev(peer$conf.int[1:2]))
})

test_that("advice on terms gives the subgroups and covariates that were meant", {
  trial <- transform(advice_trial(), centre = seq_len(240) %% 15, typed = paste(age))
  wrapped <- advised(fit_of(y ~ z, trial, ~ sex + age > 70), "I[(]age")
  sizes <- c(table(trial$sex), table(trial$age > 70))
  expect_equal(follow("fit_of(y ~ z, trial, %s)", wrapped)$n, unname(sizes))
  codes <- advised(fit_of(y ~ z, trial, ~centre), "factor")
  expect_equal(follow("fit_of(y ~ z, trial, ~ %s)", codes)$n, rep(16, 15))
  advice <- warned_to(fit_of(y ~ z, trial, NULL, ~typed), "as")
  confirmed <- sub("()", "(typed)", advice, fixed = TRUE)
  expect_same_numbers(
    follow("fit_of(y ~ z, trial, NULL, ~ %s)", confirmed), fit_of(y ~ z, trial, NULL, ~age)
  )
})

test_that("advice on censoring gives the Aalen-Johansen risks", {
  trial <- advice_trial()
  ends <- c("Completed", "Stroke", "Bleed")
  trial$end <- factor(ends[1 + trial$died * (1 + (trial$age > 65))])
  run <- function(...) fit_of(Surv(time, end) ~ z, trial, cause = "Stroke", horizon = 1, ...)
  fit <- follow("run(%s)", warned_to(run(), "censoring ="))
  peer <- summary(survival::survfit(survival::Surv(time, factor(end, ends)) ~ z, trial), times = 1)
  expect_equal(fit$estimate, diff(peer$pstate[, 2]))
})

test_that("advice on units of time converts them", {
  trial <- transform(advice_trial(), span = time, time = as.difftime(365.25 * time, units = "days"))
  run <- function(formula, ...) {
    report_only(formula, trial, ~sex, measure = "rmst", horizon = 1, time_unit = "years", ...)
  }
  converted <- advised(run(Surv(time, died) ~ z), "as.numeric")
  expect_equal(
    follow("run(Surv(%s, died) ~ z)", converted)$estimate, run(Surv(span, died) ~ z)$estimate
  )
})

test_that("advice on strata brings a hazard ratio into line with its test", {
  trial <- advice_trial()
  run <- function(formula) subgroup_report(formula, trial, ~sex, design = design_complete(~site))
  text <- printed(quietly(run(Surv(time, died) ~ z)))
  strata <- sub(".*add (strata[(][a-z]+[)]).*", "\\1", text)
  aligned <- follow("with_few_draws(run(Surv(time, died) ~ z + %s))", strata)
  peer <- with(list(strata = survival::strata), {
    survival::coxph(survival::Surv(time, died) ~ z + strata(site), trial)
  })
  expect_equal(aligned$estimate[1], exp(coef(peer))[[1]])
  expect_false(grepl("across strata", printed(aligned)))
})

test_that("advice on draws settles the stars", {
  trial <- advice_trial()
  run <- function(...) rt_subgroup(y ~ z, trial, ~sex, ..., seed = 1)
  for (draws in c("auto", "[0-9]")) {
    expect_true(all(follow("run(%s)", warned_to(run(draws = 10), draws))$rejected))
  }
})

test_that("the manual's mice::pool() pools every measure on the scale of its error", {
  skip_if_not_installed("mice")
  trial <- transform(advice_trial(), grade = ordered(round(y)))
  advice <- "mice::pool(lapply(list(trial, trial), function(one) rt_subgroup(y ~ z, one)))"
  calls <- c(
    "y ~ z, one", "died ~ z, one, measure = 'risk_ratio'", "grade ~ z, one, measure = 'win_odds'",
    "Surv(time, died) ~ z, one, measure = 'hazard_ratio'", "count ~ z + offset(log(years)), one"
  )
  for (call in calls) {
    fit <- quietly(eval(str2lang(sprintf("rt_subgroup(%s)", call)), list(one = trial)))
    pooled <- follow("%s", sub("y ~ z, one", call, advice, fixed = TRUE))
    pooled <- summary(pooled, conf.int = TRUE, exponentiate = call != calls[1])
    by_mice <- unlist(pooled[c("estimate", "2.5 %", "97.5 %")], FALSE, FALSE)
    expect_equal(by_mice, effect_of(fit), tolerance = 0.01)
  }
  pool <- function(...) summary(quietly(mice::pool(rep(list(fit_of(grade ~ z, trial, ...)), 2))))
  expect_equal(pool(), pool(measure = "win_odds"))
})

test_that("the manual's worst value for missing outcomes keeps every patient, and warns of none", {
  trial <- transform(advice_trial(), y = replace(y, z == 1 & age > 65, NA))
  expect_equal(warnings_of(fit_of(y ~ z, trial)), "adasplit_losses")
  expect_true(fit_of(is.na(y) ~ z, trial)$rejected)
  worst <- expect_no_warning(fit_of(replace(y, is.na(y), 0) ~ z, trial, alternative = "two.sided"))
  expect_equal(worst$n, 240)
})

test_that("advice on the direction restores the power", {
  lowering <- function() {
    transform(data.frame(z = rep(0:1, 300), tau = -0.2), y = rbinom(600, 1, 0.4 - 0.2 * z))
  }
  plan <- function(...) {
    rt_power(lowering, ..., methods = "adjusted", draws = 99, reps = 5, seed = 1)
  }
  expect_match(said_by(plan()), "fewer_events")
  expect_equal(expect_no_warning(plan(alternative = "fewer_events"))$power, 1)
})
