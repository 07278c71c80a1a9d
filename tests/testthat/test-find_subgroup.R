# Synthetic patients, of whom those over 60 gain and the rest lose.
searched_trial <- function(n = 600, gain = 1, seed = 1) {
  withr::with_seed(seed, {
    trial <- data.frame(
      z = sample(n) %% 2, age = round(runif(n, 40, 80)), crp = round(rlnorm(n), 2),
      sex = sample(c("F", "M"), n, TRUE), stage = ordered(sample(c("I", "II", "III"), n, TRUE))
    )
    trial$y <- trial$age / 20 + gain * trial$z * sign(trial$age - 60.5) + rnorm(n)
    trial
  })
}

find_in <- function(trial, candidates = ~ age + crp + sex + stage, formula = y ~ z, ...,
                    alternative = "greater") {
  find_subgroup(formula, trial, candidates, alternative = alternative, ..., seed = 1, threads = 1)
}

tested_rows <- function(found) sort(folds(found)$row[folds(found)$fold == "inference"])

test_that("it finds who gains, and the printed rule is the rule", {
  trial <- searched_trial()
  found <- find_in(trial)
  expect_true(found$rejected)
  expect_match(found$subgroup, "^age > (5[5-9]|6[0-5])$")
  inside <- eval(str2lang(found$subgroup), trial)
  expect_identical(predict(found, trial), inside)
  expect_identical(folds(found)$row, which(inside))
  expect_equal(c(found$n, found$n.treated), c(sum(inside), sum(trial$z[inside])))
  expect_identical(found$n.inference, length(tested_rows(found)))
  expect_identical(modifiers(found)$covariate[1], "age")
  expect_lt(glance(found)$p.heterogeneity, 0.01)
  expect_says(printed(found), "Found, at level 0.05", "not peer reviewed", "It does not say")
})

test_that("the p-value is that of enumerating the tested patients' treatments", {
  trial <- searched_trial(24)
  found <- quietly(find_in(trial, ~ age + crp))
  units <- folds(found)[folds(found)$fold == "inference", ]
  expect_equal(found$p.value, enumerated_p(units$residual, trial$z[units$row]))
})

test_that("nothing that the search chose follows the tested treatments, the seed or row order", {
  trial <- searched_trial(gain = 0.4)
  found <- find_in(trial)
  tested <- tested_rows(found)
  other <- trial
  other$z[tested] <- rev(other$z[tested])
  again <- find_subgroup(y ~ z, other, ~ stage + sex + crp + age, alternative = "greater", seed = 2)
  expect_identical(list(again$subgroup, tested_rows(again)), list(found$subgroup, tested))
  sorted <- find_in(trial[order(trial$z, trial$y), ])
  expect_equal(as.data.frame(sorted), as.data.frame(found))
})

test_that("other units, and the other direction, give the same search", {
  trial <- searched_trial(gain = 0.4)
  found <- find_in(trial)
  flipped <- find_in(transform(trial, y = 7 - 1000 * y), alternative = "less")
  expect_identical(tested_rows(flipped), tested_rows(found))
  expect_equal(flipped$estimate, -1000 * found$estimate)
})

test_that("harm to everyone finds nothing, and one gain for all finds everyone", {
  for (seed in 1:10) {
    trial <- searched_trial(gain = 0, seed = seed)
    harmed <- find_in(transform(trial, y = y - z * age / 100))
    expect_false(harmed$rejected)
  }
  expect_says(printed(harmed), "Nothing was found")
  found <- find_in(transform(trial, y = y + z))
  expect_identical(found$subgroup, "everyone")
  expect_true(all(predict(found, trial)))
})

test_that("a missing candidate keeps its patient, and the rule says where", {
  trial <- searched_trial()
  complete <- find_in(trial)
  trial$age[1:30] <- NA
  found <- quietly(find_in(trial))
  expect_identical(glance(found)$nobs, 600L)
  expect_match(found$subgroup, "[(](or|not) missing[)]")
  expect_identical(predict(found, trial)[1:30], rep(grepl("or missing", found$subgroup), 30))
  expect_identical(predict(complete, trial)[1], NA)
  expect_error(predict(found, trial["sex"]), "needs `age`")
})

test_that("clusters are revealed whole, and only their own columns define a rule", {
  trial <- transform(searched_trial(), ward = rep(1:150, each = 4))
  trial[c("z", "age")] <- trial[4 * trial$ward, c("z", "age")]
  trial$y <- trial$y + 3 * trial$z * sign(trial$crp - 1)
  expect_message(
    found <- find_in(trial, ~ age + crp, design = design_complete(clusters = ~ward)), "`crp`"
  )
  expect_false(grepl("crp", found$subgroup))
  expect_true(all(table(trial$ward[tested_rows(found)]) == 4))
})

test_that("every endpoint is searched in the direction of benefit", {
  calls <- function(ratio) withr::with_seed(1, endpoint_calls(endpoint_trial(600, ratio)))
  search <- function(call) quietly(do.call(find_subgroup, c(call, candidates = ~ x + g, seed = 1)))
  for (call in calls(0.3)) expect_true(search(call)$rejected)
  for (call in calls(3)) expect_false(search(call)$rejected)
})

test_that("a recurrent event's candidate may stand in any of the patient's rows", {
  rows <- withr::with_seed(1, as_intervals(endpoint_trial(300, 0.5)))
  search <- function(rows) {
    find_in(rows, ~ x + g, Surv(start, stop, recurred) ~ z, design = by_patient_id)
  }
  expect_same_numbers(search(transform(rows, x = ifelse(recurred, NA, x))), search(rows))
})

test_that("what cannot be searched is refused by name", {
  trial <- transform(searched_trial(), copy = 2 * y, arm = c("a", "b")[z + 1], entry = 1:600)
  refused <- function(code, words) expect_error(code, words, class = "adasplit_error")
  refused(find_subgroup(y ~ z, trial, ~age), "`alternative` is needed")
  refused(find_in(trial, alternative = "two.sided"), "alternative")
  for (leak in c("y", "z", "copy", "arm")) {
    refused(find_in(trial, reformulate(c("age", leak))), leak)
  }
  refused(find_in(trial, ~ log(crp)), "takes columns")
  refused(find_in(trial, design = design_blocks(4, ~entry)), "replayed design")
  wide <- cbind(trial[c("y", "z")], withr::with_seed(1, matrix(rnorm(60600), 600)))
  refused(quietly(find_in(wide, ~.)), "1 to 100 columns, not 101")
})

test_that("a search is stored whole, summarised and drawn", {
  trial <- searched_trial()
  found <- find_subgroup(y ~ z, trial, ~ age + crp, alternative = "greater", seed = 1)
  stored <- unserialize(serialize(found, NULL))
  expect_identical(predict(stored, trial), predict(found, trial))
  expect_says(summary(stored)$methods, found$subgroup, "not peer reviewed")
  expect_identical(update(found, data = trial, alpha = 0.01)$subgroup, found$subgroup)
  layers <- ggplot2::ggplot_build(ggplot2::autoplot(stored))$data
  expect_identical(nrow(layers[[length(layers)]]), 1L)
})

test_that("a rule on a duration or a date-time is readable, and holds in other units", {
  trial <- searched_trial()
  trial$since <- as.difftime(trial$age, units = "days")
  trial$seen <- as.POSIXct("2020-01-01", "UTC") + trial$since
  found <- find_in(trial, ~since)
  expect_match(found$subgroup, "^since > [0-9]+ days$")
  inside <- predict(found, trial)
  units(trial$since) <- "weeks"
  expect_identical(predict(found, trial), inside)
  dated <- find_in(trial, ~seen)
  expect_match(dated$subgroup, "^seen > 2020-0")
  expect_identical(sum(predict(dated, trial)), dated$n)
})

test_that("columns that are taken out of `.` may vary within a patient", {
  cgd <- survival::cgd[c("id", "tstart", "tstop", "status", "treat", "age", "sex", "enum")]
  search <- function(candidates) {
    quietly(find_in(cgd, candidates, Surv(tstart, tstop, status) ~ treat, design = by_patient_id))
  }
  expect_same_numbers(search(~ . - enum), search(~ age + sex))
  expect_error(search(~.), "`enum` varies")
})

test_that("a search says whose estimate it gives, and sets the rule's own beside it", {
  withr::local_seed(3)
  trial <- data.frame(z = 0:1, x = rnorm(4000), sex = sample(c("F", "M"), 4000, TRUE))
  trial$y <- rbinom(4000, 1, plogis(-1 + trial$x - trial$z))
  found <- quietly(find_subgroup(y ~ z, trial, ~ x + sex, alternative = "fewer_events", seed = 1))
  inside <- trial[predict(found, trial), ]
  table <- tidy(found)
  expect_equal(table$rule.estimate, estimate_only(y ~ z, inside, NULL, ~ x + sex)$estimate)
  tested <- folds(found)$fold == "inference"
  means <- strcapture("mean x (\\S+) against ([-0-9.]+)", table$note, list(tested = 0, others = 0))
  expect_lt(max(abs(means - tapply(inside$x, !tested, mean))), 0.051)
  for (text in c(printed(found), table$note, summary(found)$methods)) {
    expect_says(text, "is not the rule's", "one arbitrary split", "mean x")
  }
})

test_that("candidates of any name, scale or kind are searched, or the reason is said", {
  trial <- withr::with_seed(1, data.frame(z = 0:1, x = rnorm(200), y = rnorm(200), flat = 1))
  search <- function(candidates, formula = y ~ z) {
    find_subgroup(formula, trial, candidates, alternative = "greater", draws = 9, seed = 1)
  }
  told <- function(...) said_by(search(...), "adasplit_message")
  trial$scaled <- scale(trial$x)
  expect_equal(quietly(search(~scaled))$n, sum(predict(quietly(search(~scaled)), trial)))
  expect_false(grepl("scale", quietly(search(~ scale(x)))$subgroup))
  expect_match(told(~ x + flat), "constant or empty: `flat`")
  expect_says(printed(quietly(search(~ x + flat))), "Candidates: x Nothing")
  trial$entry <- .POSIXct(1e5 * seq_len(200), "UTC")
  expect_match(told(~entry), "by its day")
  trial$event <- trial$z == 1 & trial$y > 0
  expect_no_message(suppressWarnings(find_subgroup(
    event ~ z, trial, ~x, alternative = "more_events", measure = "risk_ratio", draws = 9
  )))
  written <- c("100000", "0.30000000000000004", "a")
  expect_equal(match_printed(written, c("1e+05", "0.3")), c(1, 2, NA))
  skip_if_not(l10n_info()[["UTF-8"]])
  trial[["\u00c2ge"]] <- trial$x
  expect_equal(modifiers(quietly(search(reformulate("\u00c2ge"))))$covariate, "\u00c2ge")
})
