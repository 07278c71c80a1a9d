shuffled_trial <- function() withr::with_seed(1, arriving_trial(design_complete()))

custom_test <- function(draw, trial = shuffled_trial(), draws = 200, ...) {
  seeded_test(y ~ z, trial, design = design_custom(draw), draws = draws, ...)
}

test_that("a matrix of all that a design allows gives the exact p-value", {
  trial <- withr::with_seed(1, data.frame(y = rexp(12), x = rnorm(12)))
  law <- shuffle_law(rep(0:1, 6))
  allowed <- law$z[, abs(colSums(trial$x * (law$z - 0.5))) < 0.5]
  trial$z <- allowed[, 17]
  fit <- custom_test(allowed, trial)
  expect_equal(fit$p.value, mean(colSums(trial$y * allowed) >= sum(trial$y * trial$z) - 1e-9))
  expect_output(print(fit), "P-values: exact")
  expect_same_numbers(custom_test(allowed[12:1, ], trial[12:1, ]), fit)
})

test_that("a sample of assignments counts the actual one too, however its arms are written", {
  withr::local_seed(2)
  trial <- shuffled_trial()
  drawn <- replicate(300, sample(trial$z))
  a <- centred_among(trial$y)
  fit <- custom_test(drawn)
  expect_equal(fit$p.value, (1 + sum(colSums(a * drawn) >= sum(a * trial$z))) / 301)
  expect_same_numbers(custom_test(drawn == 1), fit)
  named <- transform(trial, z = c("old", "new")[z + 1])
  expect_same_numbers(custom_test(ifelse(drawn == 1, "new", "old"), named, treated = "new"), fit)
})

test_that("a function sees every row but no treatment or outcome, and spares R's generator", {
  withr::local_seed(1)
  before <- get(".Random.seed", globalenv())
  seen <- NULL
  custom_test(function(data) {
    seen <<- data
    sample(rep(0:1, 30))
  })
  expect_identical(get(".Random.seed", globalenv()), before)
  expect_equal(seen, subset(shuffled_trial(), select = -c(y, z)))
})

test_that("a trial that was drawn under the analysis's seed is not among its own draws", {
  draw <- function(data) sample(rep(0:1, 30))
  trial <- shuffled_trial()
  trial$z <- allocate(design_custom(draw), trial, seed = 1)
  expect_output(print(custom_test(draw, trial)), "200 Monte-Carlo draws")
})

test_that("clusters are read from the assignments, however few draws were asked for", {
  withr::local_seed(1)
  trial <- data.frame(school = rep(1:20, each = 6), z = rep(0:1, each = 60))
  trial$y <- rnorm(20)[trial$school] + rnorm(120, sd = 0.3)
  fit <- custom_test(function(data) sample(rep(0:1, 10))[data$school], trial, draws = 10)
  known <- seeded_test(y ~ z, trial, design = design_complete(clusters = ~school))
  expect_equal(c(fit$estimate, fit$std.error), c(known$estimate, known$std.error))
  few <- design_custom(replicate(50, sample(rep(0:1, 10))[trial$school]))
  notices <- capture.output(show_notices(rt_subgroup(y ~ z, trial, design = few)))
  expect_match(notices, "holds only 50 assignments", all = FALSE)
})

test_that("a design that fails or does not fit the trial is refused", {
  own_seed <- function(data) withr::with_seed(5, sample(rep(0:1, 30)))
  expect_snapshot({
    show_refusal(custom_test(function(data) stop("the list is locked")))
    show_refusal(custom_test(function(data) data$z))
    show_refusal(custom_test(function(data) 0:1))
    show_refusal(custom_test(function(data) rep(0:2, 20)))
    show_refusal(custom_test(function(data) rep(c(TRUE, NA), 30)))
    show_refusal(custom_test(matrix(0:1, 57, 300)))
    show_refusal(custom_test(function(data) sample(rep(0:1, c(40, 20)))))
    show_refusal(custom_test(function(data) rep(sample(rep(0:1, 5)), 6)))
    show_refusal(custom_test(own_seed))
  })
})
