# A report of imputations, against mice.

test_that("a model's rows are those of mice::pool(), also where the subgroups were imputed", {
  sets <- completed()
  for (name in c("lm", "logit", "efron")) {
    fit <- model_fitters()[[name]]
    report <- imputed_report(fit(sets[[1]]))
    link <- if (name == "lm") identity else exp
    expect_pooled(report[1, ], lapply(sets, fit), link = link)
    expect_pooled(report[2, ], lapply(sets, function(set) fit(set[set$sex == "F", ])), link = link)
    third <- lapply(sets, function(set) coef(fit(set[set$stage == 3, ]))[["armDrug"]])
    expect_equal(report$estimate[6], link(mean(unlist(third))))
    expect_equal(report$adj.p.value[-1], p.adjust(report$p.value[-1], "holm"))
  }
})

test_that("interactions are the D1 test of the levels' own fits, with Welch's allowance", {
  skip_if_not_installed("mitml")
  sets <- completed()
  fit <- model_fitters()$logit
  tests <- interactions(imputed_report(fit(sets[[1]])))
  for (term in c("sex", "stage")) {
    fits <- lapply(sets, function(set) lapply(split(set, set[[term]]), fit))
    each <- function(read) sapply(fits, vapply, read, 0)
    values <- each(function(one) coef(one)[[2]])
    variances <- each(function(one) vcov(one)[2, 2] * nobs(one) / (nobs(one) - 2))
    names <- rownames(values) <- paste0("b", seq_len(nrow(values)))
    spreads <- array(apply(variances, 2, diag), c(length(names), dim(values)), list(names, names))
    shares <- proportions(1 / variances, 2)
    noise <- colSums((1 - shares)^2 / each(df.residual)) / (length(names)^2 - 1)
    peer <- mitml::testConstraints(
      qhat = values, uhat = spreads * mean(1 + 2 * (length(names) - 2) * noise),
      constraints = paste(names[-1], "- b1"), df.com = mean(1 / (3 * noise))
    )$test
    ours <- tests[tests$term == term, ]
    expect_equal(c(ours$statistic, ours$p.value), peer[c(1, 4)], tolerance = 1e-6)
  }
})

test_that("the OPT trial's rows are those of mice", {
  skip_if_not_installed("mice")
  trial <- read_outside_data("trials", "opt.csv.gz")
  trial <- trial[c("Group", "Clinic", "Age", "BMI", "BL.PD.avg", "V5.PD.avg")]
  trial[1:2] <- lapply(trial[1:2], factor)
  imputed <- mice::mice(trial, m = 5, maxit = 2, printFlag = FALSE, seed = 1)
  fits <- with(imputed, lm(V5.PD.avg ~ Group + BL.PD.avg))
  report <- quietly(subgroup_report(fits, imputed, ~ Clinic + I(BMI > 30), treated = "T"))
  expect_pooled(report[1, ], fits, "GroupT")
  in_clinic <- with(imputed, lm(V5.PD.avg ~ Group + BL.PD.avg, subset = Clinic == "MN"))
  expect_pooled(report[report$level == "MN", ], in_clinic, "GroupT")
  lacking <- table(trial$Group[is.na(trial$V5.PD.avg)])
  expect_equal(c(report$imputed.control[1], report$imputed.treated[1]), as.vector(lacking))
})

test_that("every measure of a formula is pooled on its working scale", {
  sets <- completed()
  calls <- list(
    list(y ~ arm, covariates = ~age), list(event ~ arm), list(grade ~ arm),
    list(event ~ arm, measure = "difference"), list(Surv(time, died) ~ arm),
    list(Surv(time, died) ~ arm, measure = "rmst", horizon = 15)
  )
  for (call in calls) {
    report <- do.call(imputed_report, call)
    each <- lapply(sets, function(set) {
      one <- do.call(model_report, c(call[1], list(set, ~ sex + stage), call[-1], draws = 1))
      tidy(one, exponentiate = FALSE)[5, ]
    })
    each <- do.call(rbind, each)
    peer <- mice::pool.scalar(each$estimate, each$std.error^2)
    ours <- tidy(report, exponentiate = FALSE)[5, ]
    expect_equal(c(ours$estimate, ours$std.error), c(peer$qbar, sqrt(peer$t)))
    expect_equal(ours$n.treated, round(mean(each$n.treated)))
  }
  wins <- imputed_report(grade ~ arm, measure = "win_probability")
  odds <- imputed_report(grade ~ arm)
  expect_equal(c(effect_of(wins), wins$p.value), c(plogis(log(effect_of(odds))), odds$p.value))
})

test_that("a formula's interaction is the pooled difference of its rows", {
  each <- sapply(completed(), function(set) {
    rows <- tidy(model_report(y ~ arm, set, draws = 1))[2:3, ]
    c(diff(rows$estimate), sum(rows$std.error^2))
  })
  peer <- mice::pool.scalar(each[1, ], each[2, ])
  ours <- interactions(imputed_report(y ~ arm))[1, ]
  expect_equal(c(ours$estimate, ours$statistic), c(peer$qbar, peer$qbar^2 / peer$t))
})

test_that("a side and a margin are tested as asked, and harm gets no star", {
  two <- imputed_report(Surv(time, died) ~ arm)
  fewer <- imputed_report(Surv(time, died) ~ arm, alternative = "fewer_events")
  more <- imputed_report(Surv(time, died) ~ arm, alternative = "more_events")
  expect_equal(fewer$p.value, ifelse(two$estimate < 1, two$p.value / 2, 1 - two$p.value / 2))
  expect_equal(more$p.value, 1 - fewer$p.value)
  expect_true(any(fewer$rejected[-1]) && !any(more$rejected[-1]))
  plain <- imputed_report(y ~ arm)
  expect_equal(imputed_report(y ~ arm, null = plain$conf.low[2])$p.value[2], 0.05)
})

test_that("a row with no estimate in some imputations is NA, with the reason", {
  sets <- completed()
  sets[[2]]$event[sets[[2]]$sex == "M" & sets[[2]]$arm == "Drug"] <- 0
  sets[[1]]$stage[sets[[1]]$stage == 1] <- 2
  for (formula in list(event ~ arm, glm(event ~ arm, binomial, sets[[1]]))) {
    report <- imputed_report(formula, sets)
    expect_equal(which(is.na(report$estimate)), 3:4)
    expect_equal(report$rejected[3:4], c(FALSE, FALSE))
    expect_says(printed(report), "Not estimable for M (sex)", "in 1 of 6 imputations")
    expect_equal(interactions(report)$df, c(NA, 1))
  }
})

test_that("nothing in a report of imputations speaks of a randomization test", {
  set <- completed()[[1]]
  for (formula in list(y ~ arm, Surv(time, died) ~ arm, glm(event ~ arm + age, binomial, set))) {
    report <- imputed_report(formula, design = design_complete(~sex), shrink = TRUE)
    words <- c(printed(summary(report)), drawn_notes(report), glance(report)$method, names(report))
    expect_no_match(words, "exact|randomization test|dr[ae]w|seed|Monte|any patient", TRUE)
    expect_says(words[1], "pooled over 6 imputations", "imputation model", "Holm")
    expect_error(folds(report), "no randomization test")
  }
})

test_that("a report of imputations can be joined, updated and saved", {
  imputed <- imputed_trial()
  report <- subgroup_report(y ~ arm, imputed, ~sex, treated = "Drug")
  expect_equal(update(report, subgroups = ~ stage + sex)$estimate[5:6], report$estimate[2:3])
  both <- rbind(Imputed = report, Observed = model_report(y ~ arm, imputed$data))
  expect_says(printed(both), "Rubin's rules", "randomization tests")
  expect_identical(printed(unserialize(serialize(report, NULL))), printed(report))
  shown <- section_of(report, columns = "fmi")$cells[1, "fmi"]
  expect_equal(as.double(shown), round(100 * report$fmi[1]))
})

test_that("a small arm with no events gets no star for a difference, nor a finite NNT", {
  trial <- data.frame(arm = rep(c("Drug", "Placebo"), c(150, 50)), y = rep(1:0, c(7, 193)))
  trial$sex <- rep(c("F", "M"), 100)
  sets <- lapply(0:9, function(at) replace(trial, "y", list(replace(trial$y, 10, at %% 2))))
  report <- quietly(subgroup_report(y ~ arm, sets, ~sex, treated = "Drug", measure = "difference"))
  expect_gt(fisher.test(trial$y, trial$arm)$p.value, 0.1)
  expect_gt(min(report$p.value), 0.1)
  expect_lt(tidy(report, absolute = TRUE)$risk.difference.low[1], 0)
})

test_that("an arm's percentage is the average over the imputations", {
  percents <- vapply(completed(), function(set) 100 * mean(set$event[set$arm == "Drug"]), 0)
  expect_says(printed(imputed_report(event ~ arm)), sprintf("/120 (%.1f)", mean(percents)))
})

test_that("an outcome whose levels are in another order in some imputations is refused", {
  sets <- completed()
  sets[[3]]$grade <- ordered(sets[[3]]$grade, rev(levels(sets[[3]]$grade)))
  expect_error(imputed_report(grade ~ arm, sets), "order the levels of `grade` differently")
  expect_equal(imputed_report(y ~ arm, sets)$estimate, imputed_report(y ~ arm)$estimate)
})

test_that("imputations of the mean are refused", {
  means <- mice::mice(imputed_trial()$data[c("arm", "sex", "y")], 3, "mean", printFlag = FALSE)
  expect_error(imputed_report(y ~ arm, means, ~sex), "all the same")
})

test_that("the interaction of hazard ratios allows for pairs that its levels divide", {
  trial <- model_trial()
  trial <- transform(trial[order(trial$arm, trial$time), ], pair = 1:120)
  sets <- lapply(1:3, function(number) cbind(trial, unused = c(number, 1:239)))
  error <- function(data) {
    paired <- design_complete(~pair)
    report <- imputed_report(Surv(time, died) ~ arm, data, ~sex, design = paired)
    analysis_of(report, "report")$interactions$std.error
  }
  expect_equal(error(sets), error(trial))
})

test_that("a small arm in which all have the event gets no star for a risk ratio", {
  trial <- data.frame(arm = rep(c("Drug", "Placebo"), c(82, 14)), sex = c("F", "M"))
  sets <- lapply(13:15, function(failed) cbind(trial, event = as.double(seq_len(96) > failed)))
  for (formula in list(event ~ arm, glm(event ~ arm, poisson, sets[[1]]))) {
    expect_gt(min(imputed_report(formula, sets, ~sex)$p.value[-1]), 0.1)
  }
})

test_that("an outcome that nothing imputed is warned of", {
  sets <- lapply(completed(), function(set) replace(set, "y", imputed_trial()$data["y"]))
  said <- capture_warnings(suppressMessages(subgroup_report(y ~ arm, sets, ~sex, treated = "Drug")))
  expect_match(said, "No outcome was imputed", all = FALSE)
})
