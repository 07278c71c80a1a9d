# Synthetic: a subgroup with a clear effect, and one whose two arms hold the same outcomes.
plain_story <- function(...) {
  trial <- data.frame(z = rep(0:1, each = 30), g = rep(c("a", "b"), each = 60))
  trial$y <- qnorm(1:30 / 31) + 3 * trial$z * (trial$g == "a")
  quietly(subgroup_report(y ~ z, trial, ~g, ..., draws = 1000, seed = 1))
}

test_that("a report whose tests and intervals agree has no such note", {
  for (alternative in c("two.sided", "greater", "less")) {
    expect_no_match(printed(plain_story(alternative = alternative)), "disagree|points against")
  }
})

test_that("an interval that excludes no effect beside a large p-value is noted", {
  trial <- data.frame(g = rep(c("tiny", "rest"), c(6, 40)), z = 0:1, y = rep(1:23, each = 2))
  trial$y[1:6] <- trial$y[1:6] + 20 * trial$z[1:6]
  report <- quietly(subgroup_report(y ~ z, trial, ~g, draws = 1000, seed = 1))
  tiny <- report[report$level == "tiny", ]
  expect_equal(c(tiny$p.value, tiny$conf.low > 0), c(2 / choose(6, 3), TRUE))
  expect_says(printed(report), "The test and the CI disagree for tiny (g):")
  expect_says(drawn_notes(report), "disagree for tiny (g):")
  expect_no_match(printed(report, p_values = FALSE), "disagree")
})

test_that("a star beside an interval that holds no effect is noted, with the reason", {
  report <- plain_story(alternative = "greater")
  report$conf.low[2] <- -0.1
  expect_says(printed(report, p_values = "adjusted"), "disagree for a (g):", "their levels differ")
})

test_that("a star against its estimate is noted, where survival curves cross", {
  trial <- data.frame(z = rep(0:1, each = 200), g = c("a", "b"), rank = 1:200)
  trial$time <- with(trial, ifelse(z == 0, 1 + rank / 200, ifelse(rank <= 30, 0.1, 3)))
  report <- function(...) {
    quietly(subgroup_report(Surv(time, time < 3) ~ z, trial, ~g, ..., draws = 500, seed = 1))
  }
  early <- report(measure = "rmst", horizon = 1)
  expect_true(all(early$rejected[-1] & early$conf.high[-1] < 0))
  expect_says(printed(early), "points against the star for a (g) and b (g)")
  expect_no_match(printed(report()), "points against|disagree")
  expect_no_match(printed(report(alternative = "greater")), "points against|disagree")
})

test_that("notes explain estimates that the crude counts do not give", {
  trial <- data.frame(
    site = rep(1:4, c(20, 20, 2, 20)), g = rep(c("apart", "pair", "mixed"), c(40, 2, 20)),
    z = c(rep(0:1, each = 20), rep(0:1, 11)), y = c(rep(0:1, 20), 1, 1, rep(0:1, each = 10))
  )
  report <- report_only(y ~ z, trial, ~g, design = design_complete(~site))
  notes <- c("weighted by the design", "Only strata with both arms", "No interval", "40 patients")
  expect_says(printed(report), "10/20 (50.0) 10/20 (50.0) not estimable", notes)
  expect_says(drawn_notes(report), notes)
  expect_no_match(printed(report_only(y ~ z, trial, ~g)), "weighted|strata")
})

test_that("where the effect plainly differs, the stars that Holm would not give are named", {
  withr::local_seed(1)
  x <- matrix(rbinom(12000, 1, 0.5), 2000, dimnames = list(NULL, paste0("x", 1:6)))
  trial <- data.frame(x, z = sample(rep(0:1, 1000)))
  noise <- rnorm(2000)
  trial$y <- noise + 0.8 * trial$z * (rowSums(x) - 2.5)
  # Row x1 = 0 is moved to where its own test has a p-value near 0.02.
  zero <- trial$x1 == 0
  own <- summary(lm(y ~ z, trial[zero, ]))$coefficients["z", ]
  trial$y <- trial$y + trial$z * zero * (2.4 * own[[2]] - own[[1]])
  report <- function(...) {
    quietly(subgroup_report(y ~ z, trial, reformulate(colnames(x)), ..., draws = 2000, seed = 1))
  }
  union <- report()
  holm <- report(multiplicity = "holm")
  extra <- which(union$rejected & !holm$rejected)
  expect_gt(length(extra), 0)
  named <- paste("no star to", enumerate(sprintf("%s (%s)", union$level, union$term)[extra], Inf))
  expect_says(printed(union), named)
  expect_says(drawn_notes(union), named)
  expect_no_match(printed(union[-extra, ]), "no star to")
  expect_no_match(printed(holm), "no star to")
})

test_that("a small p-value from follow-up that ends before the horizon is noted", {
  trial <- data.frame(z = 0:1, g = gl(2, 200, labels = c("long", "short")), t = qexp(ppoints(200)))
  trial$t <- trial$t * (1 + 3 * trial$z)
  trial$end <- ifelse(trial$g == "short", 0.8, 5)
  report <- quietly(subgroup_report(
    Surv(pmin(t, end), t < end) ~ z, trial, ~g, measure = "difference", horizon = 2, seed = 1
  ))
  expect_says(printed(report), "before the horizon for short (g), so the test compares earlier")
})

test_that("shrinking a difference between very unequal risks is noted", {
  trial <- data.frame(z = rep(0:1, each = 400), g = gl(2, 300, 400), y = c(1:400 < 90, 1:400 < 60))
  note <- function(measure) printed(report_only(y ~ z, trial, ~g, measure = measure, shrink = TRUE))
  expect_says(note("difference"), "shrink a ratio")
  expect_no_match(note("risk_ratio"), "shrink a ratio")
})
