minimized_by <- function(order, prob = 0.8) design_minimization(~ site + stage, order, prob)

minimized_trial <- function(n = 60) withr::with_seed(1, arriving_trial(minimized_by(~entry), n))

test_that("dates, times and numbered text give the order of arrival", {
  trial <- minimized_trial()
  trial$date <- as.Date("2020-12-01") + trial$entry
  trial$moment <- as.POSIXct("2020-12-01", tz = "UTC") + trial$entry / 1000
  trial$day <- as.Date("2020-12-01") + trial$entry %/% 4
  trial$id <- paste0("P", trial$entry)
  trial <- trial[order(trial$z, trial$x), ]
  run <- function(order) seeded_test(y ~ z, trial, design = minimized_by(order), draws = 500)
  orders <- c(~date, ~moment, ~ day + id, ~id, ~ factor(id), ~ format(date), ~ I(date - min(date)))
  for (order in orders) {
    expect_same_numbers(run(order), run(~entry))
  }
})

test_that("blocks need the order only within each stratum", {
  design <- function(order) design_blocks(4, order, ~site)
  trial <- withr::with_seed(1, arriving_trial(design(~entry), 12))
  trial$number <- ave(trial$entry, trial$site, FUN = rank)
  expect_same_numbers(
    seeded_test(y ~ z, trial, design = design(~number)),
    seeded_test(y ~ z, trial, design = design(~entry))
  )
})

test_that("data that cannot be replayed are refused, with their rows", {
  trial <- minimized_trial()
  run <- function(data = trial, design = minimized_by(~entry), ...) {
    show_refusal(seeded_test(y ~ z, data, design = design, ...))
  }
  three_arms <- transform(trial, z = replace(z, 11:20, 2))
  paired <- transform(trial, z = replace(rep(0:1, 30), 23:24, 1))
  expect_snapshot({
    run(transform(trial, entry = replace(entry, c(9, 40), 7)))
    run(transform(trial, entry = replace(entry, 7, NA)))
    run(transform(trial, entry = format(as.Date("2020-12-01") + entry, "%d/%m/%Y")))
    run(transform(trial, site = replace(site, 7:8, NA)))
    run(transform(trial, z = replace(z, 7, NA)))
    run(design = design_minimization(~x, ~entry))
    run(three_arms, treated = 1, reference = 0)
    show_refusal(quietly(
      subgroup_report(y ~ z, three_arms, ~group, design = minimized_by(~entry), reference = 0)
    ))
    run(paired, design_blocks(2, ~entry))
    run(paired, design_minimization(~ I(entry > 0), ~entry, prob = 1))
  })
})

test_that("a third arm cannot hide among the rows that lack an outcome", {
  trial <- transform(minimized_trial(), z = ifelse(is.na(y), "other", c("old", "new")[z + 1]))
  design <- minimized_by(~entry)
  run <- function(...) seeded_test(y ~ z, trial, design = design, treated = "new", ...)
  expect_error(run(), "two arms", class = "adasplit_error")
  expect_error(run(reference = "old"), "two arms", class = "adasplit_error")
})

test_that("unlikely treatments and nearly deterministic designs are warned of", {
  notices <- function(data, design) {
    paste(collapse = " ", capture.output(show_notices(
      rt_subgroup(y ~ z, data, design = design, draws = 200, seed = 1, threads = 1)
    )))
  }
  trial <- minimized_trial(400)
  expect_no_match(notices(trial, minimized_by(~entry)), "hardly|deterministic")
  expect_match(notices(trial, minimized_by(~x)), "hardly have given")
  expect_match(notices(trial, minimized_by(~entry, prob = 0.98)), "hardly have given")
  strict <- design_blocks(2, ~entry)
  expect_match(notices(withr::with_seed(1, arriving_trial(strict, 10)), strict), "deterministic")
})
