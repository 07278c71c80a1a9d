flagged_trial <- function() {
  trial <- small_trial()
  trial$yes <- trial$age > 58
  trial$days <- round(10 * trial$y)
  trial
}

stored_flags <- function(yes) {
  flag <- function(on, off = "") ifelse(yes, on, off)
  list(
    flag("Y"), flag("Yes"), flag("1"), flag("Y ", " "), flag("Y", "."), factor(flag("Y")),
    factor(flag("X"), c("X", "")), I(flag("Y")), structure(flag("Y"), label = "Flag"),
    structure(flag("Y"), class = c("haven_labelled", "vctrs_vctr", "character"))
  )
}

test_that("a flag's survivors stay, and the hazard ratio is coxph()'s", {
  trial <- transform(flagged_trial(), DTHFL = ifelse(yes, "Y", ""), days = days + 1:60 / 100)
  formula <- survival::Surv(days, DTHFL == "Y") ~ z
  expect_message(
    report <- with_few_draws(subgroup_report(formula, trial, ~sex, draws = 500, seed = 1)),
    "blank in `DTHFL` as \"no\""
  )
  expect_equal(report$n.treated[1] + report$n.control[1], 60)
  cox <- survival::coxph(formula, trial)
  expect_equal(report$estimate[1], exp(coef(cox))[[1]], tolerance = 1e-6)
})

test_that("an expression on a flag gives what plain R gives", {
  terms <- expression(
    FL == "Y", FL != "Y", FL == "", FL != "", "Y" == FL, FL %in% c("Y", "1"), FL %in% "", is.na(FL),
    ifelse(FL == "Y", 1, 0), grepl("Y", FL), nzchar(as.character(FL)), nchar(as.character(FL)),
    toupper(FL) == "Y", FL == 1, FL != 1, FL == "Y" | age > 70, as.integer(factor(FL))
  )
  trial <- flagged_trial()
  for (on in c("Y", "Yes", "1")) {
    for (store in c(identity, factor, function(x) replace(x, 3, NA))) {
      trial$FL <- store(ifelse(trial$yes, on, ""))
      for (term in terms) {
        numeric <- any(vapply(as.list(term), is.numeric, TRUE)) && is_call_to(term, relations)
        if ((numeric && on != "1") || (anyNA(trial$FL) && "nzchar" %in% all.names(term))) next
        expect_equal(term_reader(trial)(term, globalenv(), "formula"), eval(term, trial))
      }
    }
  }
  expect_equal(term_reader(data.frame(FL = ""))(quote(FL == "Y"), globalenv(), "formula"), FALSE)
})

test_that("a flag gives the same as a logical column in every role, however it is stored", {
  trial <- flagged_trial()
  roles <- function(column, on) {
    trial$FL <- column
    trial$pair <- rep(1:30, 2)
    quietly(lapply(list(
      analyse_small(trial, I(FL == on) ~ z), analyse_small(trial, Surv(days, FL == on) ~ z),
      analyse_small(trial, y ~ FL, treated = on), analyse_small(trial, y ~ I(FL == on)),
      analyse_small(trial, subgroups = ~ I(FL == on)),
      analyse_small(trial, covariates = ~ I(FL == on)),
      analyse_small(trial, design = design_complete(~FL)),
      analyse_small(trial, design = design_complete(clusters = ~ FL + pair))
    ), function(fit) as.data.frame(fit)[c("n", "estimate", "conf.low")]))
  }
  expected <- roles(trial$yes, TRUE)
  for (column in stored_flags(trial$yes)) {
    expect_equal(roles(column, trimws(bare_values(column)[trial$yes][1])), expected)
  }
})

test_that("a flag's rows are labelled, and its blanks can be named as an arm", {
  trial <- transform(flagged_trial(), FL = ifelse(yes, "Y", ""))
  rows <- function(subgroups) {
    report <- quietly(subgroup_report(y ~ z, trial, subgroups, draws = 200, seed = 1))[-1, ]
    stats::setNames(report$n.treated + report$n.control, report$level)
  }
  no <- sum(!trial$yes)
  expect_equal(rows(~FL), c(`(blank)` = no, Y = 60 - no))
  expect_equal(rows(~ I(FL == "Y")), c(`Not Y` = no, Y = 60 - no))
  expect_equal(rows(~ I(FL != "")), c(Blank = no, `Not blank` = 60 - no))
  expect_equal(rows(~ I(FL == "")), c(`Not blank` = 60 - no, Blank = no))
  expect_same_numbers(analyse_small(trial, y ~ FL, reference = ""), analyse_small(trial, y ~ yes))
})

test_that("each reading is told, and blanks among several values stay unknown", {
  trial <- transform(
    flagged_trial(), flag = ifelse(yes, "Y", ""), both = c("Y", "N", ""), padded = paste(sex, ""),
    lost = ifelse(yes, "Y", NA), text = as.character(age + 40)
  )
  expect_snapshot({
    show_notices(analyse_small(trial, subgroups = ~flag))
    show_notices(fit <- analyse_small(trial, subgroups = ~ I(both == "Y")))
    show_notices(analyse_small(trial, subgroups = ~ I(padded == "F") + I(text > 95)))
    show_notices(analyse_small(trial, subgroups = ~ I(lost != "")))
    show_notices(analyse_small(trial, Surv(days, lost == "Y") ~ z))
  })
  expect_equal(fit$n, c(20, 20))
  expect_silent(analyse_small(trial, subgroups = ~ I(both %in% "Y") + I(lost %in% "Y")))
})

test_that("new data are read as the fit's were, whichever values they happen to hold", {
  trial <- transform(flagged_trial(), flag = ifelse(yes, "Y", ""), both = c("Y", "N", ""))
  for (covariates in c(~ flag + both, ~ I(flag == "Y") + I(both == "Y"), ~ factor(flag))) {
    fit <- quietly(bar_learner(y ~ z, trial, covariates, revealed = 1:40))
    for (rows in list(which(!trial$yes), which(trial$both != "N"), 3)) {
      expect_equal(predict(fit, trial[rows, ]), predict(fit)[rows])
    }
  }
})
