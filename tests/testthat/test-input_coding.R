coded_trial <- function() {
  trial <- small_trial()
  transform(trial, died = as.double(trial$y < 13), time = trial$age)
}

test_that("every printout says which value is the event, by its label", {
  skip_if_not_installed("haven")
  trial <- coded_trial()
  trial$vital <- haven::labelled(1 + trial$died, c(Alive = 1, Dead = 2))
  words <- "Event: vital = 2 (Dead); censored: 1 (Alive)"
  report <- report_only(Surv(time, vital) ~ z, trial, ~sex)
  expect_says(printed(report), words)
  expect_says(drawn_notes(report), words)
  expect_says(summary(report)$methods, words)
  expect_says(printed(estimate_only(Surv(time, vital == 2) ~ z, trial)), words)
  found <- quietly(find_subgroup(Surv(time, vital) ~ z, trial, ~site, alternative = "fewer_events"))
  expect_says(printed(found), words)
  expect_says(printed(estimate_only(died ~ z, trial)), "Event: died = 1")
})

test_that("a label that contradicts the reading gets a warning, unless a condition settles it", {
  skip_if_not_installed("haven")
  trial <- coded_trial()
  misread <- function(labels, formula, values = unname(labels)[2 - trial$died]) {
    trial$x <- if (is.null(attributes(values))) haven::labelled(values, labels) else values
    "adasplit_reading" %in% warnings_of(analyse_small(trial, formula))
  }
  contrary <- list(
    c(Dead = 1, Alive = 2), c(Died = 0, Survived = 1), c(Yes = 1, No = 2), c(Ja = 1, Nein = 2),
    c(Relapse = 0, Censored = 1), c(Stroke = 0, `No stroke` = 1), c(Igen = 1, Nem = 2),
    stats::setNames(1:2, c("\u0414\u0430", "\u041d\u0435\u0442")),
    stats::setNames(1:2, c("\u662f", "\u5426"))
  )
  for (labels in contrary) {
    expect_true(misread(labels, Surv(time, x) ~ z))
    expect_true(misread(labels, x ~ z))
    expect_false(misread(labels, Surv(time, x == 1) ~ z))
    expect_false(misread(stats::setNames(labels, rev(names(labels))), Surv(time, x) ~ z))
  }
  from_spss <- structure(2 - trial$died, value.labels = c(Alive = "2", Dead = "1"))
  expect_true(misread(NULL, Surv(time, x) ~ z, from_spss))
  expect_false(misread(c(Low = 0, High = 1), x ~ z))
})

test_that("NA as a level is plain NA in every role but a subgroup's", {
  trial <- coded_trial()
  gaps <- seq(1, 60, 7)
  plain <- transform(
    trial, grade = cut(y, 3, ordered_result = TRUE), arm = factor(z), centre = factor(site),
    end = factor(died * (1 + (age > 60))), band = factor(stage)
  )
  calls <- list(
    grade = list(grade ~ z), arm = list(y ~ arm), band = list(y ~ z, covariates = ~band),
    centre = list(y ~ z, design = design_complete(~centre)),
    end = list(Surv(time, end) ~ z, cause = "1")
  )
  for (column in names(calls)) {
    gapped <- with_level <- plain
    is.na(gapped[[column]]) <- gaps
    with_level[[column]] <- addNA(gapped[[column]])
    run <- function(data) do.call(analyse_small, c(list(data), calls[[column]]))
    expect_same_numbers(run(with_level), run(gapped))
  }
  expect_same_numbers(analyse_small(gapped, Surv(time, addNA(end)) ~ z, cause = "1"), run(gapped))
  expect_match(quietly(analyse_small(with_level, subgroups = ~end))$subgroup[4], "missing")
})

test_that("the first level is taken as censoring in silence only if it evidently is", {
  trial <- coded_trial()
  doubted <- function(levels, ...) {
    trial$end <- factor(levels[1 + trial$died * (1 + (trial$age > 60))], levels)
    fit <- function() analyse_small(trial, Surv(time, end) ~ z, cause = levels[2], ...)
    "adasplit_reading" %in% warnings_of(fit())
  }
  for (first in c("0", "Censored", "Alive", "Completed", "No event", "End of study")) {
    expect_false(doubted(c(first, "Stroke", "Death")))
  }
  for (first in c("Bleed", "Complete response", "Non-CV death", "Discharged alive", "Blutung")) {
    expect_true(doubted(c(first, "Stroke", "Death")))
    expect_false(doubted(c(first, "Stroke", "Death"), censoring = first))
  }
  expect_true(doubted(c("Alive", "Stroke", "Lost to follow-up")))
  expect_error(doubted(c("A", "B", "C"), censoring = "D"), "`censoring`", class = "adasplit_error")
})

test_that("numbers that print alike are one value in every role", {
  trial <- transform(coded_trial(), dose = rep(c(0.3, 0.3, 3 * 0.1, 0.7, 0.1 * 7), 12))
  clean <- transform(trial, dose = round(dose, 1))
  run <- function(data, ...) analyse_small(data, ...)
  expect_same_numbers(run(trial, subgroups = ~dose), run(clean, subgroups = ~dose))
  expect_same_numbers(run(trial, y ~ dose, treated = 0.7), run(clean, y ~ dose, treated = 0.7))
  expect_same_numbers(run(trial, y ~ I(dose > 0.3)), run(clean, y ~ I(dose > 0.3)))
  design <- design_complete(~dose)
  expect_same_numbers(run(trial, design = design), run(clean, design = design))
})

test_that("intervals that are empty or overlap by rounding give what whole days give", {
  trial <- data.frame(id = rep(1:40, each = 2), start = 0:1, stop = 1:2, z = rep(0:1, each = 2))
  trial$event <- seq_len(80) %% 3 == 0
  run <- function(column, row, value) {
    trial[[column]][row] <- value
    estimate_only(Surv(start, stop, event) ~ z, trial, design = design_complete(clusters = ~id))
  }
  expect_same_numbers(run("stop", 62, 1 + 1e-10), run("stop", 62, 1))
  expect_same_numbers(run("start", 60, 1 - 1e-8), run("start", 60, 1))
  expect_same_numbers(run("start", 1, -1e-17), run("start", 1, 0))
  expect_error(run("stop", 60, Inf), "row 60", class = "adasplit_error")
  trial$x <- replace(numeric(80), 59:60, Inf)
  expect_error(
    estimate_only(
      Surv(start, stop, event) ~ z, trial, NULL, ~x,
      design = design_complete(NULL, ~id)
    ),
    "row 59"
  )
})

test_that("a unit of time that contradicts the column's is refused", {
  trial <- transform(coded_trial(), days = as.difftime(time, units = "days"), count = site)
  for (formula in c(Surv(days, died) ~ z, count ~ z + offset(log(days)))) {
    for (unit in c("years", "Months", "wk", "Jahre")) {
      expect_error(report_only(formula, trial, ~sex, time_unit = unit), "is in days")
    }
    expect_s3_class(report_only(formula, trial, ~sex, time_unit = "Days"), "adasplit_report")
  }
})

test_that("a column's own title, and codes that are labelled as missing, are checked too", {
  skip_if_not_installed("haven")
  trial <- coded_trial()
  warns <- function(column, formula = x ~ z, ...) {
    trial$x <- column
    "adasplit_reading" %in% warnings_of(analyse_small(trial, formula, ...))
  }
  answer <- function(title) haven::labelled(trial$died, c(No = 0, Yes = 1), title)
  expect_true(warns(answer("Alive at last contact"), Surv(time, x) ~ z))
  expect_false(warns(answer("Survival status: died"), Surv(time, x) ~ z))
  expect_true(warns(haven::labelled(1 + trial$died, c(Dod = 1, Lever = 2)), Surv(time, x) ~ z))
  expect_false(warns(haven::labelled(trial$died, c(Pain = 0, `Pain-free` = 1))))
  coded <- haven::labelled(replace(trial$age, 1:3, 999), c(Missing = 999))
  expect_true(warns(coded))
  expect_true(warns(coded, y ~ z, ~ I(x > 65)))
  expect_false(warns(coded, replace(x, x %in% c(999), NA) ~ z))
  trial$arm <- haven::labelled(trial$z + 1, c(`0` = 1, `1` = 2))
  expect_error(analyse_small(trial, y ~ arm, treated = 1), "label", class = "adasplit_error")
  by_label <- analyse_small(trial, y ~ haven::as_factor(arm), treated = "1")
  expect_same_numbers(by_label, analyse_small())
})

test_that("a difftime's unit is printed, and a bare horizon in hours is warned of", {
  trial <- transform(coded_trial(), time = as.difftime(time, units = "hours"))
  run <- function(horizon) analyse_small(trial, Surv(time, died) ~ z, horizon = horizon)
  expect_true("adasplit_reading" %in% warnings_of(run(48)))
  expect_says(printed(expect_no_warning(run(as.difftime(2, units = "days")))), "up to 48 hours")
})

test_that("a labelled code far from all other values is warned of, in any language", {
  skip_if_not_installed("haven")
  trial <- model_trial()
  said <- function(values, labels) {
    trial$age <- haven::labelled(values, labels)
    warnings_of(rt_subgroup(y ~ arm, trial, covariates = ~age, draws = 200, seed = 1))
  }
  expect_true("adasplit_reading" %in% said(replace(trial$age, 1:9, 999), c(`brak danych` = 999)))
  expect_false("adasplit_reading" %in% said(trial$id %% 11, c(none = 0, worst = 10)))
})

test_that("an event that the formula makes from levels is named, and checked against its label", {
  trial <- transform(model_trial(), tod = ifelse(event == 1, "Ja", "Nein"))
  run <- function(formula) {
    fit <- glm(formula, binomial, trial)
    subgroup_report(fit, trial, ~sex, treated = "Drug", draws = "auto", seed = 1)
  }
  expect_warning(run(factor(tod) ~ arm), "Nein is taken as the event", class = "adasplit_reading")
  right <- expect_no_warning(run(factor(tod, c("Nein", "Ja")) ~ arm))
  expect_says(printed(right), "Event: tod = Ja")
  expect_says(printed(expect_no_warning(run(factor(event, 1:0) ~ arm))), "Event: event = 0")
})
