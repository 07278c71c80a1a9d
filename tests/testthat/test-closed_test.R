test_that("Fisher's closure equals the search over all sets, and Simes' equals Hommel", {
  withr::local_seed(1)
  for (count in c(1, 2, 5, 8)) {
    p <- round(runif(count)^3, 2)
    sets <- as.matrix(expand.grid(rep(list(c(FALSE, TRUE)), count)))[-1, , drop = FALSE]
    fisher <- apply(sets, 1, function(set) {
      pchisq(-2 * sum(log(p[set])), 2 * sum(set), lower.tail = FALSE)
    })
    expect_equal(closed_test(p), unname(apply(sets, 2, function(member) max(fisher[member]))))
  }
  many <- runif(300)^4
  expect_equal(closed_test(many, "simes"), p.adjust(many, "hommel"))
})

test_that("the gamma closure equals the search over all sets, with ties and extreme values", {
  withr::local_seed(1)
  families <- c(
    lapply(c(1, 2, 5, 8), function(count) round(runif(count)^3, 2)),
    list(c(1e-300, 1e-40, 1e-12, 1e-12, 1e-3, 1), 10^-runif(8, 2, 9))
  )
  for (p in families) {
    sets <- as.matrix(expand.grid(rep(list(c(FALSE, TRUE)), length(p))))[-1, , drop = FALSE]
    combined <- apply(sets, 1, function(set) {
      pgamma(sum(qgamma(p[set], 0.5 / sum(set), lower.tail = FALSE)), 0.5, lower.tail = FALSE)
    })
    expected <- unname(apply(sets, 2, function(member) max(combined[member])))
    expect_equal(log(closed_test(p, "gamma")), log(expected), tolerance = 1e-7)
  }
})

test_that("a two-sided gamma test closes each direction by itself", {
  run <- function(alternative) {
    quietly(analyse_small(subgroups = ~stage, alternative = alternative, multiplicity = "gamma"))
  }
  each <- lapply(c("greater", "less"), function(way) closed_test(run(way)$p.value, "gamma"))
  expect_equal(run("two.sided")$adj.p.value, pmin(1, 2 * do.call(pmin, each)))
})

test_that("the paper's SPRINT p-values give its three rejections", {
  p <- c(0.4153, 0.3318, 0.0335, 0.2244, 0.1294, 0.0290, 0.1804, 0.0580)
  adjusted <- c(0.4153, 0.4109, 0.0962, 0.3253, 0.2342, 0.0870, 0.2864, 0.1398)
  expect_lt(max(abs(closed_test(p) - adjusted)), 1e-4)
})

test_that("each adjustment of rt_subgroup() agrees with R", {
  trial <- simulate_trial(300, seed = 1)
  for (name in c("simes", "holm", "BH", "none")) {
    fit <- quietly(rt_subgroup(y ~ z, trial, ~subgroup, multiplicity = name, alpha = 0.1, seed = 1))
    expect_equal(fit$adj.p.value, p.adjust(fit$p.value, sub("simes", "hommel", name)))
    expect_equal(fit$rejected, fit$adj.p.value <= 0.1)
  }
})

test_that("names are kept, and bad values refused", {
  expect_equal(closed_test(c(a = 0, b = 1)), c(a = 0, b = 1))
  expect_equal(closed_test(numeric()), numeric())
  expect_snapshot({
    show_refusal(closed_test(c(0.1, NA)))
    show_refusal(closed_test("0.1"))
  })
})
