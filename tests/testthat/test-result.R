test_that("a result is a data frame of plain values with the documented columns", {
  fit <- analyse_small(covariates = ~age, method = "adasplit")
  expect_equal(vapply(fit, class, ""), c(
    subgroup = "character", n = "integer", n.treated = "integer", n.inference = "integer",
    estimate = "numeric", std.error = "numeric", conf.low = "numeric", conf.high = "numeric",
    statistic = "numeric", p.value = "numeric", adj.p.value = "numeric", rejected = "logical"
  ))
  expect_true(all(rapply(attr(fit, "analysis"), function(x) is.atomic(x) || is.null(x))))
  path <- withr::local_tempfile()
  utils::write.csv(fit, path, row.names = FALSE)
  written <- utils::read.csv(path, colClasses = c(subgroup = "character"))
  expect_equal(cbind(written, term = written$subgroup), tidy(fit))
})

test_that("rows keep their description, and other reshaping drops it", {
  fit <- analyse_small()
  expect_output(print(fit[2, ]), "over 2\\s+subgroups")
  expect_output(print(subset(fit, p.value > 1)), "Design")
  expect_equal(unique(folds(fit[2, ])$subgroup), "M")
  expect_identical(class(fit[c("subgroup", "p.value")]), "data.frame")
  expect_identical(class(rbind(fit, fit)), "data.frame")
  expect_error(folds(fit[1:3]), "with all its columns", class = "adasplit_error")
})

test_that("print() and summary() say what was done", {
  colon <- subset(survival::colon, etype == 1 & rx != "Lev")
  fit <- quietly(adasplit(
    Surv(time, status) ~ rx, colon, ~ sex + I(nodes > 4), ~ age + extent,
    design = design_complete(~surg), alternative = "two.sided", horizon = 1825, seed = 1,
    control = split_control(max_nuisance = 0.4)
  ))
  hide_version <- function(lines) gsub(glance(fit)$version, "*", lines, fixed = TRUE)
  expect_snapshot(summary(fit), transform = hide_version)
  expect_snapshot(rt_subgroup(y ~ z, simulate_trial(10, seed = 2), alternative = "less", seed = 1))
  expect_equal(
    glance(fit)[c("method", "multiplicity", "seed", "nobs", "n.left.out")],
    data.frame(method = "adasplit", multiplicity = "holm", seed = 1L, nobs = 619L, n.left.out = 0L)
  )
})

# Draws every plot of a fixture's result in a new session, and gives what `read` finds there.
open_fixture <- function(name, read) {
  environment(read) <- globalenv()
  in_new_session(function(path, read) {
    stored <- readRDS(path)
    library(adasplit)
    grDevices::pdf(NULL)
    for (type in c("forest", "heatmap", "split", "convergence", "reference")) {
      plot(stored$result, type)
    }
    read(stored)
  }, list(normalizePath(test_path("fixtures", name)), read))
}

test_that("results stored in format 1 open whole, without Java", {
  opened <- open_fixture("format-1.rds", function(stored) {
    plot(stored$power)
    list(
      text = utils::capture.output(summary(stored$result), stored$power, stored$bar),
      p = tidy(stored$result)$p.value, units = nrow(folds(stored$result)),
      replicates = nrow(replicates(stored$power)), java = isNamespaceLoaded("rJava"),
      predicted = predict(stored$boosted, stored$new_data), expected = stored$predictions
    )
  })
  expect_false(opened$java)
  expect_equal(c(opened$units, opened$replicates), c(120, 30))
  expect_equal(opened$predicted, opened$expected)
  expect_snapshot(writeLines(opened$text))
})

test_that("results and reports stored in format 2 open whole, without Java", {
  opened <- open_fixture("format-2.rds", function(stored) {
    plot(responders(stored$scan))
    plot(stored$report)
    list(
      text = utils::capture.output(
        summary(stored$result), stored$scan, responders(stored$scan), summary(stored$report)
      ),
      rows = vapply(list(
        folds(stored$result), folds(stored$scan), tidy(stored$report), interactions(stored$report)
      ), nrow, 0L),
      java = isNamespaceLoaded("rJava")
    )
  })
  expect_false(opened$java)
  expect_equal(opened$rows, c(160, 160, 10, 4))
  expect_snapshot(writeLines(opened$text))
})

test_that("results, reports and searches stored in format 3 open whole, without Java", {
  opened <- open_fixture("format-3.rds", function(stored) {
    for (shown in stored[c("report", "joined", "found")]) plot(shown)
    list(
      text = utils::capture.output(
        summary(stored$result), summary(stored$report), stored$joined, summary(stored$found)
      ),
      rows = vapply(list(
        folds(stored$result), folds(stored$report), interactions(stored$report),
        modifiers(stored$found)
      ), nrow, 0L),
      inside = sum(predict(stored$found, stored$new_data)), n = stored$found$n,
      java = isNamespaceLoaded("rJava")
    )
  })
  expect_false(opened$java)
  expect_equal(opened$rows, c(160, 320, 2, 2))
  expect_equal(opened$inside, opened$n)
  expect_snapshot(writeLines(opened$text))
})

test_that("results, reports and searches stored in format 4 open whole", {
  opened <- open_fixture("format-4.rds", function(stored) {
    for (shown in stored[c("report", "clustered", "found")]) plot(shown)
    list(
      text = utils::capture.output(
        summary(stored$result), summary(stored$report), stored$clustered, summary(stored$found)
      ),
      java = isNamespaceLoaded("rJava"),
      predicted = predict(stored$result, stored$new_data), expected = stored$predictions
    )
  })
  expect_false(opened$java)
  expect_equal(opened$predicted, opened$expected)
  expect_snapshot(writeLines(opened$text))
})

test_that("models, imputations, curves and simultaneous searches in format 4 open whole", {
  opened <- open_fixture("format-4-more.rds", function(stored) {
    for (shown in stored[c("model", "imputed", "curve", "found")]) plot(shown)
    list(
      text = utils::capture.output(
        summary(stored$model), print(stored$imputed, columns = c("events", "estimate", "nnt")),
        stored$curve, summary(stored$found)
      ),
      java = isNamespaceLoaded("rJava")
    )
  })
  expect_false(opened$java)
  expect_snapshot(writeLines(opened$text))
})

test_that("a result from a later format is refused, not misread", {
  fit <- analyse_small()
  attr(fit, "analysis")$format <- 99L
  expect_error(print(fit), "newer format", class = "adasplit_error")
})
