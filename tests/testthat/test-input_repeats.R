repeats_in <- function(formula, data, treated = NULL, design = design_complete(), ...) {
  tryCatch(
    {
      suppressMessages(read_trial(formula, data, list(design = design, treated = treated, ...)))
      NA
    },
    adasplit_repeated_units = function(w) sub("^`([^`]*)`.*", "\\1", conditionMessage(w))
  )
}

test_that("several rows for each patient draw a warning, unless `clusters` covers them", {
  skip_if_not_installed("MASS")
  expect_snapshot(show_notices(analyse_small(MASS::epil, y ~ trt, NULL, treated = "progabide")))
  by_subject <- design_complete(clusters = ~subject)
  expect_equal(repeats_in(y ~ trt, MASS::epil, "progabide", by_subject), NA)
  expect_equal(repeats_in(status ~ rx, survival::colon, "Lev", reference = "Obs"), "id")
  expect_equal(repeats_in(status ~ treat, survival::cgd), "id")
})

test_that("an identifier is found whatever its name, class and order", {
  visits <- withr::with_seed(1, data.frame(z = sample(0:1, 4000, TRUE), y = rnorm(8000)))
  number <- rep(1:4000, 2)
  wide <- structure(number * 2^-537 * 2^-537, class = "integer64")
  gaps <- replace(number, 1:9, NA)
  for (column in list(number, factor(number), paste0("P", number), wide, gaps)) {
    visits$k <- column
    expect_equal(repeats_in(y ~ z, visits), "k")
  }
})

test_that("sites, doses, baseline columns and single rows do not", {
  trial <- withr::with_seed(1, data.frame(
    z = rep(0:1, 200), y = rnorm(400), id = 1:400, site_id = sample(80, 400, TRUE),
    weight = round(rnorm(400, 7000, 1500)), family = rep(1:200, each = 2),
    step = sample(15, 400, TRUE)
  ))
  trial <- transform(trial, mg = z * weight %/% 100, dose = step + 100 * z, arm_id = z + 1)
  expect_equal(repeats_in(y ~ z, trial), NA)
  expect_equal(repeats_in(status ~ trt, survival::veteran, 2), NA)
  expect_equal(repeats_in(status ~ trt, survival::retinopathy), NA)
})

test_that("stacked copies of a trial are noticed without a column that numbers them", {
  trial <- model_trial()[c("arm", "sex", "y", "event")]
  run <- function(data, formula) rt_subgroup(formula, data, draws = 200, seed = 1)
  noticed <- function(...) said_by(run(...), "adasplit_repeated_units")[1]
  for (rows in list(1:240, order(trial$arm))) {
    copies <- do.call(rbind, lapply(1:5, function(copy) {
      own <- trial[rows, ]
      own[1:40, c("y", "event")] <- own[1:40 + copy, c("y", "event")]
      own
    }))
    expect_match(noticed(copies, y ~ arm), "5 copies of one trial")
  }
  expect_match(noticed(rbind(trial, trial), event ~ arm), "2 copies of one trial")
  alternating <- transform(trial, arm = rep(0:1, 120))
  expect_null(warnings_of(run(alternating, event ~ arm)))
})
