trial <- simulate_sprint(seed = 1)

# Every band is four standard errors wide on each side.
expect_near <- function(estimate, target, std_error, label = deparse1(substitute(estimate))) {
  expect_lt(abs(estimate - target), 4 * std_error, label = label)
}

test_that("the stand-in has SPRINT's layout, size and missingness", {
  expect_s3_class(trial, c("adasplit_synthetic", "data.frame"), exact = TRUE)
  expect_named(trial, c(sprint_columns, "SYNTHETIC"))
  expect_identical(trial$MASKID[c(1, 9361)], c("SYN00001", "SYN09361"))
  expect_identical(trial$SYNTHETIC, rep(1, 9361))
  expect_identical(as.vector(table(trial$INTENSIVE)), c(4683L, 4678L))
  expect_identical(sum(stats::complete.cases(trial)), 8746L)
  expect_identical(read_sprint(trial), trial)
})

test_that("randomization is balanced within each of 102 sites", {
  arms <- table(trial$NEWSITEID, trial$INTENSIVE)
  expect_identical(nrow(arms), 102L)
  expect_lte(max(abs(arms[, 1] - arms[, 2])), 1)
})

test_that("baseline figures match the published ones", {
  moments <- list(
    AGE = c(67.9, 9.4), SBP = c(139.7, 15.6), DBP = c(78.1, 11.9), BMI = c(29.9, 5.8),
    N_AGENTS = c(1.8, 1)
  )
  for (name in names(moments)) {
    values <- stats::na.omit(trial[[name]])
    published <- moments[[name]]
    expect_near(mean(values), published[1], published[2] / sqrt(9361), name)
    expect_near(stats::sd(values), published[2], published[2] / sqrt(2 * 9361), name)
  }
  trial$BLACK <- trial$RACE4 == "BLACK"
  shares <- c(
    FEMALE = 0.356, BLACK = 0.3, STATIN = 0.43, SUB_CKD = 0.28, SUB_CVD = 0.2, INCLUSIONFRS = 0.61
  )
  for (name in names(shares)) {
    share <- shares[[name]]
    expect_near(mean(trial[[name]], na.rm = TRUE), share, sqrt(share * (1 - share) / 9361), name)
  }
})

test_that("follow-up and events match the published ones over ten draws", {
  pooled <- do.call(rbind, lapply(1:10, function(seed) {
    simulate_sprint(seed)[c("INTENSIVE", "EVENT_PRIMARY", "T_PRIMARY")]
  }))
  events <- tapply(pooled$EVENT_PRIMARY, pooled$INTENSIVE, sum)
  expect_near(events[["1"]], 2430, sqrt(2430))
  expect_near(events[["0"]], 3190, sqrt(3190))
  expect_near(mean(pooled$T_PRIMARY < 3.26 * 365.25), 0.5, 0.5 / sqrt(nrow(pooled)))
  rates <- events / tapply(pooled$T_PRIMARY, pooled$INTENSIVE, sum)
  expect_near(log(rates[["1"]] / rates[["0"]]), log(0.75), sqrt(sum(1 / events)))
})

test_that("risk rises with age, and events with risk", {
  expect_gt(stats::cor(trial$AGE, trial$RISK10YRS, use = "complete.obs"), 0.3)
  event_shares <- tapply(trial$EVENT_PRIMARY, trial$INCLUSIONFRS, mean)
  expect_gt(event_shares[["1"]], 1.5 * event_shares[["0"]])
})

test_that("derived columns agree with their sources", {
  expect_identical(trial$INCLUSIONFRS == 1, trial$RISK10YRS >= 15)
  expect_identical(trial$NOAGENTS == 1, trial$N_AGENTS == 0)
  expect_identical(trial$SUB_CKD == 1, trial$EGFR < 60)
  expect_identical(trial$SUB_SENIOR == 1, trial$AGE >= 75)
  expect_identical(trial$SUB_CVD == 1, trial$SUB_CLINICALCVD | trial$SUB_SUBCLINICALCVD)
  expect_true(all(trial$RACE_BLACK[trial$RACE4 == "BLACK"] == 1))
  expect_false(is.unsorted(trial$SBPTERTILE[order(trial$SBP)]))
  expect_true(all(trial$DBP < trial$SBP))
  expect_identical(range(trial$AGE), c(50, 90))
})

test_that("a seed fixes the draw and leaves R's generator alone", {
  withr::local_seed(5)
  state <- get(".Random.seed", globalenv())
  expect_identical(simulate_sprint(seed = 1), trial)
  expect_identical(get(".Random.seed", globalenv()), state)
  unseeded <- simulate_sprint()
  expect_identical(withr::with_seed(5, simulate_sprint()), unseeded)
  expect_false(identical(unseeded, trial))
  expect_snapshot(show_refusal(simulate_sprint(seed = "one")))
})
