# The comparisons in some code that set a `kind` beside the name of a kind of outcome.
asks_for_kind <- function(code) {
  if (!is.call(code)) {
    return(NULL)
  }
  text <- deparse1(code)
  compares <- deparse1(code[[1]]) %in% c("==", "!=", "%in%", "identical", "match", "switch")
  named <- sprintf("\\b(%s)(\"| = )", paste(names(outcome_table), collapse = "|"))
  if (compares && "kind" %in% all.names(code) && grepl(named, text)) {
    return(text)
  }
  unlist(lapply(Filter(is.call, as.list(code)), asks_for_kind))
}

test_that("only an outcome's own record asks which kind it holds", {
  expect_length(asks_for_kind(quote(if (trial$kind == "binary") 1)), 1)
  expect_length(asks_for_kind(quote(f(switch(settings$kind, count = 1, 2)))), 1)
  functions <- Filter(is.function, as.list(asNamespace("adasplit"), all.names = TRUE))
  expect_gt(length(functions), 500)
  expect_null(unlist(lapply(lapply(functions, body), asks_for_kind)))
})

test_that("the engine's scales are those by which older results are read", {
  trial <- transform(small_trial(), time = age, died = rep_len(c(1, 1, 0), length(age)))
  trial$grade <- ordered(round(trial$y / 2))
  cases <- list(
    list(y ~ z, "difference"), list(died ~ z, "odds_ratio"), list(grade ~ z, "win_probability"),
    list(Surv(time, died) ~ z, "rmst"), list(Surv(time, died) ~ z, "hazard_ratio"),
    list(Surv(time, died) ~ z, "difference", horizon = min(trial$time))
  )
  for (case in cases) {
    fit <- quietly(rt_subgroup(case[[1]], trial, measure = case[[2]], horizon = case$horizon))
    settings <- attr(fit, "analysis")$settings
    expect_mapequal(settings$scale, scale_before_format_4(settings))
  }
})

test_that("a patient's columns keep their labels when intervals become patients", {
  column <- structure(c(1, 1, 2), labels = c(No = 1, Yes = 2), label = "Smoker")
  expect_identical(attributes(take_rows(column, c(1, 3))), attributes(column))
})
