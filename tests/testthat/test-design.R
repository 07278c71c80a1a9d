# Twelve clusters of two to four units in three blocks, with a subgroup that cuts across them.
cluster_trial <- function() {
  withr::with_seed(1, {
    cluster <- rep(1:12, times = rep(2:4, 4))
    data.frame(
      cluster,
      block = (cluster - 1) %/% 4, z = cluster %% 2, x = rnorm(36), sex = c("F", "M"),
      y = rnorm(12)[cluster] + rnorm(36) + cluster %% 2
    )
  })
}

test_that("small stratified trials are enumerated, with unequal allocation and idle strata", {
  trial <- data.frame(
    site = rep(1:4, c(6, 5, 2, 2)), z = c(1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 1, 0, 1, 1),
    y = c(5, 3, 4, 1, 1, 2, 8, 6, 9, 7, 7, 3, 1, 20, 30)
  )
  e <- ave(trial$z, trial$site)
  a <- ifelse(e < 1, (trial$y - mean(trial$y)) / (e * (1 - e)), 0)
  fit <- with_outliers(rt_subgroup(y ~ z, trial, design = design_complete(~site)))
  expect_equal(fit$p.value, enumerated_p(a, trial$z, trial$site))
  expect_equal(fit$statistic, sum(a * (trial$z - e)))
})

test_that("clusters are re-drawn whole, within their blocks", {
  trial <- cluster_trial()
  first <- !duplicated(trial$cluster)
  a <- tapply(trial$y - mean(trial$y), trial$cluster, sum)
  p <- function(...) rt_subgroup(y ~ z, trial, design = design_complete(..., ~cluster))$p.value
  expect_equal(p(NULL), enumerated_p(a, trial$z[first]))
  expect_equal(p(~block), enumerated_p(a, trial$z[first], trial$block[first]))
})

test_that("Bernoulli trials are enumerated, or drawn, with each cluster's own probability", {
  trial <- transform(cluster_trial(), e = c(0.2, 0.5, 0.7)[block + 1])
  e <- trial$e[!duplicated(trial$cluster)]
  a <- tapply(trial$y - mean(trial$y), trial$cluster, sum) / (e * (1 - e))
  draws <- t(expand.grid(rep(list(0:1), 12)))
  chance <- apply(draws * e + (1 - draws) * (1 - e), 2, prod)
  expected <- sum(chance[colSums(draws * c(a)) >= sum(a * 1:12 %% 2) - 1e-9])
  p <- function(draws) {
    rt_subgroup(y ~ z, trial, design = design_bernoulli(~e, ~cluster), draws = draws, seed = 1)
  }
  expect_equal(p(4096)$p.value, expected)
  expect_same_p(p(4000)$p.value, expected, 4000)
})

test_that("stratified p-values agree with coin", {
  skip_if_not_installed("coin")
  withr::local_seed(1)
  trial <- data.frame(site = factor(rep(1:7, c(4, 8, 12, 40, 72, 100, 200))), z = c(1, 0, 0, 0))
  trial$y <- as.integer(trial$site) + rexp(436) + 0.1 * trial$z
  ours <- rt_subgroup(y ~ z, trial, design = design_complete(~site), draws = 20000)
  theirs <- coin::oneway_test(
    y ~ factor(z) | site, trial,
    alternative = "less", distribution = coin::approximate(20000)
  )
  expect_same_p(ours$p.value, coin::pvalue(theirs), 20000)
})

test_that("where clusters span subgroups, no subgroup's outcomes shape another's test", {
  trial <- cluster_trial()
  changed <- transform(trial, y = ifelse(sex == "M", y + 50 * z * x, y))
  design <- design_complete(~block, ~cluster)
  learners <- list(learner_linear(), learner_boost(min_leaf = 2), function(x, y) fitted(lm(y ~ x)))
  for (mu in learners) {
    run <- function(data) {
      with_outliers(analyse_small(data, covariates = ~x, design = design, mu = mu))
    }
    fit <- run(trial)
    expect_identical(folds(run(changed)[1, ]), folds(fit[1, ]))
    expect_identical(run(changed)$p.value[1], fit$p.value[1])
    expect_equal(fit$adj.p.value, p.adjust(fit$p.value, "holm"))
  }
})

test_that("the family-wise error holds exactly where clusters span subgroups", {
  trial <- subset(cluster_trial(), block < 2)
  control <- trial$y
  smallest <- apply(utils::combn(8, 4), 2, function(treated) {
    trial$z <- as.integer(trial$cluster %in% treated)
    trial$y <- control + 30 * trial$z * trial$x * (trial$sex == "M")
    design <- design_complete(clusters = ~cluster)
    with_outliers(rt_subgroup(y ~ z, trial, ~sex, ~x, design = design))$p.value[1]
  })
  expect_equal(sort(smallest), seq_len(70) / 70)
})

test_that("cluster numbers and the way that strata are stored change nothing", {
  trial <- cluster_trial()
  run <- function(data) {
    adasplit(y ~ z, data, NULL, ~x, design = design_complete(~block, ~cluster), draws = 5, seed = 1)
  }
  by_arm <- transform(trial, cluster = paste0(z, "-", cluster), block = factor(block, 2:0))
  expect_same_numbers(run(by_arm), run(trial))
  attributes(by_arm$block) <- NULL
  by_arm$block <- structure(trial$block, label = "Block", format.stata = "%9.0g")
  expect_same_numbers(run(by_arm), run(trial))
})

test_that("data that contradict the design are refused", {
  trial <- cluster_trial()
  spanning <- design_complete(clusters = ~cluster)
  expect_snapshot({
    show_refusal(rt_subgroup(y ~ z, trial, design = design_complete(clusters = ~block)))
    show_refusal(rt_subgroup(y ~ z, trial, design = design_complete(~sex, ~cluster)))
    show_refusal(rt_subgroup(y ~ z, trial, design = design_bernoulli(0.05)))
    show_refusal(rt_subgroup(y ~ z, trial, design = design_bernoulli(~x)))
    show_refusal(rt_subgroup(y ~ z, trial, design = design_complete(~z)))
    show_refusal(rt_subgroup(y ~ z, trial, ~sex, method = "borrow", design = spanning))
    show_refusal(adasplit(y ~ z, trial, ~sex, design = spanning))
    show_refusal(rt_subgroup(y ~ z, trial, ~sex, design = spanning, multiplicity = "fisher"))
  })
})
