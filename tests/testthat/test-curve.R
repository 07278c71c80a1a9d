# Synthetic patients whose effect follows `shape` along a skewed, prognostic marker.
marked_trial <- function(shape = function(x) x / 2, n = 2000, seed = 1) {
  withr::with_seed(seed, {
    trial <- data.frame(z = sample(n) %% 2, x = pmin(rlnorm(n, 0, 0.5), 3), w = rnorm(n))
    effect <- trial$z * shape(trial$x)
    trial$y <- trial$x + trial$w + effect + rnorm(n)
    trial$event <- rbinom(n, 1, plogis(2 * log(trial$x) - 1 + effect))
    trial$time <- rexp(n, trial$x^2 * exp(effect))
    trial
  })
}

curve_along <- function(formula, trial, along = ~x, ...) {
  quietly(effect_curve(formula, trial, along, ...))
}

test_that("its limits are about those of a regression on the same spline", {
  trial <- marked_trial(function(x) sin(2 * x))
  knots <- quantile(trial$x, seq(0.05, 0.95, length.out = 5))
  central <- trial[trial$x >= sort(trial$x)[21] & trial$x <= sort(trial$x)[1980], ]
  basis <- splines::ns(central$x, knots = knots[2:4], Boundary.knots = knots[c(1, 5)])
  peers <- list(
    list(y ~ z, "difference", identity, lm(y ~ z * basis, central)),
    list(event ~ z, "odds_ratio", log, glm(event ~ z * basis, binomial, central)),
    list(Surv(time) ~ z, NULL, log, survival::coxph(survival::Surv(time) ~ z * basis, central))
  )
  for (peer in peers) {
    curve <- curve_along(peer[[1]], trial, measure = peer[[2]])
    own <- grep("^z", names(coef(peer[[4]])))
    rows <- cbind(1, predict(basis, curve$value))
    errors <- sqrt(rowSums(rows %*% vcov(peer[[4]])[own, own] * rows))
    limits <- peer[[3]](cbind(curve$conf.low, curve$conf.high))
    expect_lt(max(abs(rowMeans(limits) - rows %*% coef(peer[[4]])[own]) / errors), 1)
    expect_equal((limits[, 2] - limits[, 1]) / 2, 1.96 * unname(errors), tolerance = 0.15)
    expect_true(all(curve$band.low < curve$conf.low & curve$conf.low <= curve$estimate))
    expect_true(all(curve$band.high > curve$conf.high & curve$conf.high >= curve$estimate))
    expect_lt(glance(curve)$p.heterogeneity, 0.001)
  }
})

test_that("units, direction and the order of rows change nothing", {
  trial <- marked_trial()
  curve <- curve_along(event ~ z, trial)
  other <- curve_along(event ~ z, transform(trial[order(trial$z), ], x = 1000 * x + 5))
  expect_equal(tidy(other), transform(tidy(curve), value = 1000 * value + 5), tolerance = 1e-6)
  turned <- curve_along(event ~ z, trial, treated = 0)
  expect_equal(turned$band.low, 1 / curve$band.high, tolerance = 0.01)
})

test_that("covariates narrow the band", {
  trial <- marked_trial()
  width <- function(...) with(curve_along(y ~ z, trial, ...), mean(band.high - band.low))
  expect_equal(width(covariates = ~w) / width(), sqrt(1 / 2), tolerance = 0.1)
})

test_that("a few values get a point each, and a missing one is counted", {
  trial <- transform(marked_trial(), stage = replace(findInterval(x, c(0.8, 1.3)), 1:30, NA))
  expect_message(curve <- effect_curve(y ~ z, trial, ~stage), "leaves out 30 patients")
  rows <- estimate_only(y ~ z, trial, ~stage)
  expect_equal(curve$value, 0:2)
  expect_equal((curve$conf.low + curve$conf.high) / 2, rows$estimate, tolerance = 0.02)
  expect_equal(glance(curve)$nobs, 1970)
  two <- curve_along(y ~ z, trial, ~ as.numeric(x > 1))
  expect_equal(glance(two)$p.trend, glance(two)$p.heterogeneity)
})

test_that("where no curve can be had, the error says why", {
  trial <- transform(marked_trial(n = 400), one = 1, word = c("a", "b"), rare = 1:400 <= 6)
  expect_error(curve_along(y ~ z, trial, ~one), "only one value")
  expect_error(curve_along(y ~ z, trial, ~word), "categories")
  expect_error(curve_along(y ~ z, trial, ~ x + w), "one number")
  expect_error(curve_along(y ~ z, trial, ~y), "belongs to the outcome")
  expect_error(curve_along(rare ~ z, trial), "about 20 events")
  expect_error(curve_along(lm(y ~ z, trial), trial), "no fitted model")
})

test_that("it prints, draws and keeps no patient", {
  trial <- structure(marked_trial(), synthetic = TRUE)
  curve <- curve_along(event ~ z, trial, measure = "difference", labels = c(x = "Marker"))
  expect_says(printed(curve), "SYNTHETIC", "Difference in risks, along Marker", "95% band")
  expect_says(printed(curve), "percentage points", sprintf("%.1f", 100 * curve$band.high[1]))
  figure <- ggplot2::autoplot(curve)
  expect_equal(ggplot2::layer_data(figure, 2)$ymin, 100 * curve$band.low)
  expect_equal(ggplot2::layer_data(figure, 3)$yintercept, 100 * glance(curve)$overall)
  larger <- curve_along(event ~ z, marked_trial(n = 20000), measure = "difference")
  expect_lt(length(serialize(larger, NULL)), 1.1 * length(serialize(curve, NULL)))
  expect_identical(printed(curve[c("value", "estimate")]), printed(tidy(curve)[1:2], digits = 3))
})

test_that("a prognostic marker does not bend one ratio for all, and the band holds it", {
  skip_unless_slow()
  seen <- vapply(1:300, function(seed) {
    curve <- curve_along(Surv(time) ~ z, marked_trial(function(x) 0.7, 600, seed))
    missed <- any(log(curve$band.low) > 0.7 | log(curve$band.high) < 0.7)
    c(missed, unlist(glance(curve)[c("p.heterogeneity", "p.trend")]) <= 0.05)
  }, logical(3))
  expect_lte(max(rowMeans(seen)), 0.05 + 2 * sqrt(0.05 * 0.95 / 300))
})

test_that("a horizon that few reach is refused, and the advised one gives possible limits", {
  colon <- subset(survival::colon, etype == 1 & rx != "Lev")
  curve <- function(...) curve_along(Surv(time, status) ~ rx, colon, ~age, measure = "rmst", ...)
  advised <- as.double(sub(".*horizon = ([0-9]+).*", "\\1", said_by(curve(), "adasplit_error")))
  expect_lt(max(abs(unlist(curve(horizon = advised)[-1]))), advised)
})

test_that("two curves in one table are not printed as the first", {
  skip_if_not_installed("dplyr")
  trial <- marked_trial()
  both <- dplyr::bind_rows(curve_along(y ~ z, trial), curve_along(event ~ z, trial))
  expect_no_match(printed(both), "Outcome")
})

test_that("a rare far value is left out, and a few patients off a spike give no curve", {
  trial <- transform(marked_trial(), x = c(rep_len(0:4, 1985), rep(20, 15)))
  trial$y <- trial$w + 0.3 * trial$z * trial$x
  curve <- curve_along(y ~ z, trial)
  expect_equal(tidy(curve), tidy(curve_along(y ~ z, trial[1:1985, ])), tolerance = 0.01)
  trial$x <- c(numeric(1960), 1:40)
  expect_error(curve_along(w ~ z, trial), "commonest value")
})

test_that("a curve's average is the trial's effect, also where risks are very unequal", {
  gaps <- withr::with_seed(1, replicate(20, {
    trial <- data.frame(z = rbinom(600, 1, 0.5), x = rnorm(600))
    trial$y <- rbinom(600, 1, plogis(-2 + 2 * trial$x - 0.7 * trial$z))
    curve <- quietly(effect_curve(y ~ z, trial, ~x, measure = "difference"))
    mean(approx(curve$value, curve$estimate, trial$x, rule = 2)$y) - glance(curve)$overall
  }))
  expect_lt(abs(mean(gaps)), 0.005)
})

test_that("with clusters, the band covers and a slope is found", {
  run <- function(x, slope) {
    trial <- data.frame(site = gl(40, 15), x = x, z = rep(sample(rep(0:1, 20)), each = 15))
    trial$y <- x + trial$z * (1 + slope * x) + 0.3 * rnorm(40)[trial$site] + rnorm(600)
    quietly(effect_curve(y ~ z, trial, ~x, design = design_complete(clusters = ~site)))
  }
  withr::local_seed(1)
  held <- replicate(100, with(run(rep(rnorm(40), each = 15), 0), all(band.low < 1 & band.high > 1)))
  expect_gt(mean(held), 0.88)
  expect_gt(mean(replicate(10, glance(run(rnorm(600), 0.5))$p.trend < 0.05)), 0.7)
})

test_that("`along` is arithmetic, and a hazard ratio takes no horizon", {
  trial <- model_trial()
  along <- function(formula) quietly(effect_curve(y ~ arm, trial, formula))$value
  expect_equal(along(~ age - years), along(~ I(age - years)))
  expect_equal(along(~ age^2), along(~ I(age^2)))
  expect_error(effect_curve(Surv(time, died) ~ arm, trial, ~age, horizon = 9), "has no `horizon`")
})

test_that("a difference's band covers where one end has almost no events", {
  held <- withr::with_seed(1, replicate(150, {
    trial <- data.frame(z = rbinom(1000, 1, 0.5), x = runif(1000))
    trial$y <- rbinom(1000, 1, 0.005 * exp(4 * trial$x) / (1 + trial$z))
    curve <- quietly(effect_curve(y ~ z, trial, ~x, measure = "difference"))
    truth <- -0.0025 * exp(4 * curve$value)
    all(curve$band.low < truth & truth < curve$band.high)
  }))
  expect_gt(mean(held), 0.92)
})

test_that("an end where three deaths would make the ratio is left off", {
  trial <- subset(survival::pbc, !is.na(trt))
  curve <- quietly(effect_curve(Surv(time, status == 2) ~ trt, trial, ~ log(bili), treated = 1))
  expect_gt(min(curve$value), log(0.4))
  expect_lt(max(curve$estimate, 1 / curve$estimate), 10)
})

test_that("heavy censoring before the horizon does not pass for heterogeneity", {
  p <- withr::with_seed(1, replicate(100, {
    trial <- data.frame(z = rbinom(1000, 1, 0.5), x = rnorm(1000), t = rexp(1000, 0.4))
    trial$end <- runif(1000, 0, 3)
    formula <- Surv(pmin(t, end), t < end) ~ z
    curve <- quietly(effect_curve(formula, trial, ~x, measure = "difference", horizon = 2.4))
    glance(curve)$p.heterogeneity
  }))
  expect_lt(mean(p < 0.05), 0.11)
})

test_that("a large trial's steep rise gets more knots, and no harm beside it", {
  rise <- function(x) plogis(12 * x)
  trial <- withr::with_seed(1, data.frame(x = runif(40000, -2, 2), z = 0:1, y = rnorm(40000)))
  trial$y <- trial$y + trial$z * rise(trial$x)
  curve <- curve_along(y ~ z, trial)
  expect_gt(glance(curve)$df, 4)
  expect_gt(min(curve$band.high), 0)
  expect_lt(max(abs(curve$estimate - rise(curve$value))), 0.15)
})

test_that("nothing is said of a gap with no patients", {
  trial <- marked_trial()
  trial$x <- ifelse(trial$x > 0, trial$x + 20, trial$x)
  expect_false(any(abs(curve_along(y ~ z, trial)$value - 10) < 8))
})

test_that("the number's sign changes no test", {
  tests <- function(along) glance(curve_along(event ~ z, marked_trial(n = 500), along))
  expect_equal(tests(~x)[c("p.heterogeneity", "p.trend")], tests(~ I(-x))[6:7], tolerance = 1e-3)
})

test_that("a ratio's curve ends where fewer than five events lie beyond", {
  trial <- marked_trial(n = 600)
  trial$event[trial$x < 0.7] <- 0
  expect_gte(min(curve_along(event ~ z, trial)$value), sort(trial$x[trial$event == 1])[5])
})

test_that("a ratio gets no curve from under 100 patients", {
  trial <- data.frame(z = 0:1, x = sin(1:100), y = rep(c(0, 1, 1, 0, 1), 20))
  run <- function(rows, measure) quietly(effect_curve(y ~ z, trial[rows, ], ~x, measure = measure))
  expect_error(run(1:99, "odds_ratio"), "A ratio needs 100 patients")
  expect_s3_class(run(1:100, "odds_ratio"), "adasplit_curve")
  expect_s3_class(run(1:99, "difference"), "adasplit_curve")
})

test_that("a rare end value that is merely prognostic does not bend a hazard ratio", {
  trial <- function(few) {
    x <- rep(0:2, c(140, 140, few))
    place <- unlist(lapply(c(140, 140, few), function(n) rep(ppoints(n / 2), each = 2)))
    z <- rep_len(0:1, length(x))
    time <- qexp(place, 0.3 * c(1, 1.5, 8)[x + 1] * 0.4^z)
    data.frame(x, z, time = pmin(time, 3), died = time < 3)
  }
  curve <- function(few) quietly(effect_curve(Surv(time, died) ~ z, trial(few), ~x))
  expect_gt(glance(curve(18))$p.heterogeneity, 0.5)
  expect_equal(curve(18)$value, 0:2)
  expect_equal(curve(8)$value, 0:1)
})

test_that("a curve that follow-up cuts short says so, and keeps a difference in risks possible", {
  trial <- data.frame(z = 0:1, entry = 3 * ppoints(1000), time = qexp((1:1000 * 0.618) %% 1, 0.5))
  trial <- transform(trial, died = time < 3.3 - entry, time = pmin(time, 3.3 - entry))
  curve <- quietly(
    effect_curve(Surv(time, died) ~ z, trial, ~entry, measure = "difference", horizon = 2)
  )
  expect_says(printed(curve), "of the patients lie beyond the curve")
  expect_lte(max(abs(c(curve$band.low, curve$band.high))), 1)
})
