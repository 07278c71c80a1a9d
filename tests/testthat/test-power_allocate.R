test_that("allocate() follows the algorithm's tree, whatever the order of the rows", {
  withr::local_seed(1)
  trial <- data.frame(entry = c(3, 1, 4, 2), site = c("a", "a", "b", "a"))
  arrivals <- order(trial$entry)
  sites <- trial$site[arrivals]
  cases <- list(
    list(design_minimization(~site, ~entry, 0.75), minimization_law(matrix(sites), 0.75)),
    list(design_blocks(c(2, 4), ~entry, ~site), blocks_law(sites, c(2, 4)))
  )
  code <- function(z) colSums(z * 2^(0:3))
  for (case in cases) {
    drawn <- code(replicate(300, allocate(case[[1]], trial)[arrivals]))
    expect_true(all(drawn %in% code(case[[2]]$z)))
    counts <- table(factor(drawn, code(case[[2]]$z)))
    expect_gt(chisq.test(counts, p = case[[2]]$chance, simulate.p.value = TRUE)$p.value, 0.001)
  }
})

test_that("allocate() keeps clusters whole and shares within strata", {
  withr::local_seed(1)
  trial <- data.frame(school = sample(rep(1:15, 1:15)))
  trial$region <- trial$school > 8
  leaders <- match(1:15, trial$school)
  drawn <- replicate(200, allocate(design_complete(~region, ~school), trial, share = 0.25))
  expect_equal(drawn, drawn[leaders[trial$school], ])
  counts <- rowsum(drawn[leaders, ], 1:15 > 8)
  expect_setequal(counts[1, ], 2)
  expect_setequal(counts[2, ], 1:2)
  expect_lt(abs(mean(counts[2, ]) - 1.75), 4 * sqrt(0.75 * 0.25 / 200))

  coins <- data.frame(e = rep(c(0.1, 0.7), 2000))
  shares <- tapply(allocate(design_bernoulli(~e), coins), coins$e, mean)
  expect_lt(max(abs(shares - c(0.1, 0.7))), 4 * sqrt(0.21 / 2000))
})

test_that("a seed fixes an allocation and spares R's generator", {
  withr::local_seed(1)
  for (design in c(replayed_designs(), list(design_complete()))) {
    trial <- arriving_trial(design)
    before <- get(".Random.seed", globalenv())
    expect_identical(allocate(design, trial, seed = 1), allocate(design, trial, seed = 1))
    expect_false(identical(allocate(design, trial, seed = 1), allocate(design, trial, seed = 2)))
    expect_identical(get(".Random.seed", globalenv()), before)
  }
})

test_that("strata that name no column are none", {
  trial <- data.frame(entry = 1:8)
  expect_identical(
    allocate(design_blocks(4, ~entry, ~1), trial, seed = 1),
    allocate(design_blocks(4, ~entry), trial, seed = 1)
  )
})

test_that("allocate() refuses what it cannot assign", {
  trial <- data.frame(entry = 1:4, site = c(1, 1, NA, 2))
  expect_snapshot({
    show_refusal(allocate(design_complete(), 10))
    show_refusal(allocate(design_complete(~site), trial))
    show_refusal(allocate(design_blocks(4, ~entry, ~site), trial))
    show_refusal(allocate(design_blocks(4, ~entry), trial, share = 0.3))
  })
})
