shrunk <- function(..., multiplicity = "none") {
  report_only(..., multiplicity = multiplicity, shrink = TRUE)
}

shrunk_of <- function(report) unname(as.matrix(as.data.frame(report)[-1, shrunk_columns]))

# Synthetic patients, of whom only those with `a == 1` gain, with an outcome of each kind.
uneven_trial <- function(n = 600, gain = 0.6) {
  withr::with_seed(1, {
    trial <- data.frame(
      z = rep(0:1, n / 2), a = sample(3, n, TRUE), b = sample(2, n, TRUE), x = rnorm(n)
    )
    score <- 0.8 * trial$b + gain * trial$z * (trial$a == 1)
    trial$y <- score + rlogis(n)
    trial$event <- as.double(trial$y > 2)
    trial$time <- rexp(n, exp(-score))
    trial$count <- rnbinom(n, size = 1, mu = exp(score - 2))
    trial$grade <- ordered(findInterval(trial$y, 0:3))
    trial
  })
}

every_measure <- list(
  difference = y ~ z, difference = event ~ z, risk_ratio = event ~ z, odds_ratio = event ~ z,
  hazard_ratio = Surv(pmin(time, 8), time < 8) ~ z, rmst = Surv(pmin(time, 8), time < 8) ~ z,
  win_odds = grade ~ z, win_probability = grade ~ z, odds_ratio = grade ~ z,
  rate_ratio = count ~ z
)

test_that("shrinkage adds three last columns, and changes nothing else", {
  plain <- small_report(treated = c("Drug", "Other"))
  report <- small_report(treated = c("Drug", "Other"), shrink = TRUE)
  expect_named(report, c(names(plain), shrunk_columns))
  expect_equal(as.data.frame(report)[names(plain)], as.data.frame(plain))
  expect_equal(is.na(report$shrunk.estimate), report$term == "Overall")
  expect_equal(report_of(report)$rows$shrunk.low, report$shrunk.low)
  alone <- small_report(treated = "Other", shrink = TRUE)
  expect_equal(shrunk_of(report[report$arm == "Other", ]), shrunk_of(alone))
  expect_error(small_report(shrink = "yes"), "`shrink`", class = "adasplit_error")
})

test_that("every measure's rows draw together, and get narrower intervals", {
  trial <- uneven_trial()
  for (i in seq_along(every_measure)) {
    measure <- names(every_measure)[i]
    report <- shrunk(every_measure[[i]], trial, ~ a + b, ~x, measure = measure)[-1, ]
    expect_lt(sd(report$shrunk.estimate), sd(report$estimate))
    with(report, expect_lt(mean(shrunk.high - shrunk.low), mean(conf.high - conf.low)))
    expect_true(all(report$shrunk.low < report$shrunk.estimate))
    expect_true(all(report$shrunk.estimate < report$shrunk.high))
  }
})

test_that("a difference beyond doubt is left nearly as it is, on every measure", {
  trial <- uneven_trial(20000, gain = 2)
  for (i in seq_along(every_measure)) {
    report <- shrunk(every_measure[[i]], trial, ~a, measure = names(every_measure)[i])[-1, ]
    width <- report$conf.high - report$conf.low
    expect_lt(max(abs(report$shrunk.estimate - report$estimate) / width), 0.15)
    expect_equal((report$shrunk.high - report$shrunk.low) / width, rep(1, 3), tolerance = 0.2)
  }
})

test_that("rows are not pulled to an overall effect that they cannot average to", {
  trial <- withr::with_seed(1, {
    trial <- data.frame(z = rep(0:1, 10000), g = gl(2, 10000))
    transform(trial, y = rbinom(20000, 1, plogis(z + c(-2.5, 1.5)[g])))
  })
  report <- shrunk(y ~ z, trial, ~g, measure = "odds_ratio")
  expect_lt(report$conf.high[1], 2)
  expect_true(all(report$shrunk.low[-1] < exp(1) & exp(1) < report$shrunk.high[-1]))

  # Only those who gain were tested for the marker.
  trial <- transform(uneven_trial(6000, gain = 2), marker = ifelse(a == 1, x > 0, NA))
  expect_equal(shrunk(y ~ z, trial, ~ b + marker)$shrunk.estimate[4:5], c(2, 2), tolerance = 0.1)
})

test_that("units, seed and the order of patients move nothing, and the order of terms little", {
  trial <- uneven_trial()
  report <- shrunk_of(shrunk(y ~ z, trial, ~ a + b))
  for (unit in c(1e-9, 1e9)) {
    expect_equal(shrunk_of(shrunk(I(unit * (y + 3)) ~ z, trial, ~ a + b)) / unit, report)
  }
  sorted <- trial[order(trial$z, trial$y), ]
  expect_equal(
    shrunk_of(quietly(subgroup_report(y ~ z, sorted, ~ a + b, draws = 9, seed = 2, shrink = TRUE))),
    report
  )
  expect_lt(max(abs(shrunk_of(shrunk(y ~ z, trial, ~ b + a))[c(3:5, 1:2), ] - report)), 0.01)
})

test_that("rows that hold the same patients move together", {
  trial <- transform(uneven_trial(gain = 1.2), copy = a, first = a == 1)
  report <- shrunk(y ~ z, trial, ~ a + copy + first)$shrunk.estimate
  expect_lt(max(abs(report[2:4] - report[5:7])), 0.02)
  expect_lt(abs(report[2] - report[9]), 0.02)
})

test_that("a row with no events in an arm, or with one arm, gets a finite estimate", {
  for (formula in c(event ~ arm, Surv(time, event) ~ arm)) {
    report <- small_report(formula, ~ sex + odd, shrink = TRUE)
    expect_true(all(is.na(report$estimate[report$level %in% c("No events", "One arm")])))
    expect_true(all(is.finite(log(shrunk_of(report)))))
    expect_lt(report$shrunk.estimate[report$level == "No events"], report$estimate[1])
  }
})

test_that("there is nothing to pull toward where the overall effect has no interval", {
  trial <- uneven_trial()
  expect_true(all(is.na(shrunk_of(shrunk(I(event * z) ~ z, trial, ~ a + b)))))
})

test_that("a term of one level gets the overall estimate", {
  report <- shrunk(y ~ z, transform(uneven_trial(), all = "Yes"), ~all)
  expect_equal(drop(shrunk_of(report)), effect_of(report[1, ]))
})

test_that("copying each patient into a cluster adds no precision", {
  trial <- transform(uneven_trial(), id = seq_along(z))
  copies <- trial[rep(trial$id, 4), ]
  expect_equal(
    shrunk_of(shrunk(y ~ z, copies, ~ a + b, design = design_complete(clusters = ~id))),
    shrunk_of(shrunk(y ~ z, trial, ~ a + b))
  )
})

test_that("too many rows are refused", {
  trial <- transform(uneven_trial(2004), site = gl(501, 4))
  expect_error(shrunk(y ~ z, trial, ~site), "at most 500 subgroups, not 501")
})

test_that("the methods paragraph speaks of shrinkage only where it was used", {
  expect_says(summary(small_report(shrink = TRUE))$methods, "Shrunken estimates are posterior")
  expect_no_match(summary(small_report())$methods, "Shrunken")
})

test_that("rounding moves nothing, also where two variables' errors are uncorrelated", {
  withr::local_seed(1)
  for (replicate in 1:10) {
    half <- data.frame(z = 0:1, a = sample(3, 100, TRUE), b = sample(4, 100, TRUE), y = rnorm(100))
    trial <- rbind(cbind(half, copy = 1), transform(half, copy = 2, y = y + z))[sample(200), ]
    report <- shrunk_of(shrunk(y ~ z, trial, ~ copy + a + b))
    expect_equal(shrunk_of(shrunk(I(7 * y + 1) ~ z, trial, ~ copy + a + b)) / 7, report)
  }
})

test_that("levels that plainly disagree keep about their plain intervals", {
  for (events in list(c(80, 1, 10, 55), c(80, 1, 10, 60), c(80, 0, 10, 60), c(5, 90, 70, 2))) {
    y <- unlist(lapply(events, function(count) rep(1:0, c(count, 100 - count))))
    trial <- data.frame(g = gl(2, 200), z = rep(0:1, each = 100), y)
    for (measure in c("risk_ratio", "odds_ratio")) {
      rows <- subset(shrunk(y ~ z, trial, ~g, measure = measure)[-1, ], !is.na(estimate))
      widths <- log(rows$shrunk.high / rows$shrunk.low) / log(rows$conf.high / rows$conf.low)
      expect_true(all(widths > 0.9 & widths < 1.2))
      expect_true(all(rows$shrunk.low < rows$estimate & rows$estimate < rows$shrunk.high))
    }
  }
})
