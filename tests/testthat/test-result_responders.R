words_for <- function(covariates, data = scan_patients(), ...) {
  responders(scan_of(data, covariates, ...), top = 10)
}

# Reads a description of a number or a date back as a condition, and counts who meets it.
count_described <- function(who, values) {
  code <- sub(", more so the [a-z]+", "", who)
  with_missing <- grepl("(or|is) missing$", code)
  replacements <- c(
    ", or missing" = "", "^x is missing" = "FALSE", "^(x is known|any x)" = "TRUE", "^x " = "",
    "(above|after) " = "x > ", "up to " = "x <= ", "^is " = "x == ", " or " = " | ",
    " and " = " & ", "([0-9]{4}-[0-9-]{5})" = "as.Date('\\1')"
  )
  for (pattern in names(replacements)) {
    code <- gsub(pattern, replacements[[pattern]], code)
  }
  sum(ifelse(is.na(values), with_missing, eval(str2lang(code), list(x = values))))
}

test_that("the units that gain come first, in the data's own units", {
  trial <- scan_patients(900)
  found <- responders(scan_of(trial, ~ age + marker + stage + smoker, ~sex))
  expect_named(
    found, c("subgroup", "rejected", "direction", "who", "covariate", "n", "z", "share")
  )
  expect_equal(found$subgroup, rep(c("F", "M"), each = 3))
  expect_match(found$who[c(1, 4)], "^age above (69|70|71)$")
  expect_equal(found$covariate[c(1, 4)], c("age", "age"))
  expect_true(all(found$rejected) && all(tapply(found$share, found$subgroup, sum) <= 1))
})

test_that("each description selects exactly the units that its shape weights", {
  trial <- scan_patients()
  kinds <- with(trial, list(
    age, marker, -marker, 1 + marker / 1e6, 1e7 * marker, falls, visit, 3 * smoker
  ))
  for (values in kinds) {
    for (gaps in list(0, 1:70)) {
      trial$x <- replace(values, gaps, NA)
      found <- words_for(~x, trial, ~sex)
      found <- found[!is.na(found$covariate), ]
      counts <- Map(count_described, found$who, split(trial$x, trial$sex)[found$subgroup])
      expect_gte(nrow(found), 4)
      expect_equal(unname(unlist(counts)), found$n)
    }
  }
})

test_that("levels, conditions, labels and units have their own words", {
  trial <- scan_patients()
  expect_words <- function(covariates, ...) {
    found <- words_for(covariates, trial)
    expect_equal(found$n[match(names(c(...)), found$who)], unname(c(...)))
  }
  with(trial, {
    expect_words(~stage, "stage is II" = sum(stage == "II"), "stage is not I" = sum(stage != "I"))
    expect_words(~ sex + smoker, "sex is F" = sum(sex == "F"), "smoker is TRUE" = sum(smoker))
    expect_words(~ I(age > 70), "age > 70" = sum(age > 70), "age <= 70" = sum(age <= 70))
    expect_words(~ sex:smoker, "sexM:smoker is 1" = sum(sex == "M" & smoker))
  })
  trial$smoker[1:50] <- trial$stage[1:50] <- NA
  with(trial, {
    expect_words(~smoker, "smoker is FALSE, or missing" = sum(!smoker %in% TRUE))
    expect_words(~stage, "stage is not I, or missing" = sum(!stage %in% "I"))
    expect_words(~stage, "stage is missing" = 50)
  })
  trial$race <- structure(rep(1:3, 100), labels = c(A = 1, B = 2, C = 3), label = "Race")
  expect_words(~race, "Race is A or C" = 200, "Race is B" = 100)
  trial$stay <- as.difftime(rep(1:6, each = 50), units = "weeks")
  expect_words(~stay, "stay above 4 weeks" = 100)
  expect_words(~ log(as.double(stay)), "log(as.double(stay)) above 1.39" = 100)
  trial$day <- sprintf("2020-03-0%d", rep(1:6, each = 50))
  expect_words(~ as.Date(day), "as.Date(day) after 2020-03-04" = 100)
})

test_that("a level is not taken for another covariate with its name", {
  trial <- transform(scan_patients(), x = factor(1 + smoker), x2 = age)
  found <- words_for(~ x + x2, trial)
  expect_match(found$who[1], "^x2 above")
  expect_equal(found$covariate[1], "x2")
})

test_that("a harm is never shown without its direction", {
  trial <- transform(scan_patients(), y = noise + 2 * z * (age > 70) * ifelse(sex == "F", 1, -1))
  both <- words_for(~age, trial, ~sex, alternative = "two.sided")
  expect_equal(both$direction, ifelse(both$subgroup == "F", "greater", "less"))
  expect_output(print(both), "sex = M +TRUE +less")
  less <- words_for(~age, trial, ~sex, alternative = "less")
  expect_equal(less[less$subgroup == "M", -2], both[both$subgroup == "M", -2], ignore_attr = TRUE)
  expect_gt(less$z[less$subgroup == "M"][1], 3)
  expect_output(print(less), "treatment lowers y")
  expect_match(ggplot2::autoplot(less)$labels$caption, "treatment lowers y")
  expect_equal(levels(ggplot2::autoplot(both)$data$panel), c("sex = F (greater)", "sex = M (less)"))
})

test_that("overlapping subgroups, and the rows kept of a result, get their own words", {
  trial <- transform(scan_patients(), x = age, stage = replace(stage, 1:20, NA))
  fit <- scan_of(trial, ~x, ~ stage + sex)
  found <- responders(fit[c(5, 2), ])
  found <- found[!is.na(found$covariate), ]
  found <- found[!duplicated(found$subgroup), ]
  expect_equal(found$subgroup, c("sex = M", "stage = II"))
  members <- with(trial, list(x[sex == "M"], x[stage %in% "II"]))
  expect_equal(unname(mapply(count_described, found$who, members)), found$n)
})

test_that("the printout and the plot say that they are exploratory", {
  found <- responders(scan_of(scan_patients(), ~ age + stage, ~sex), top = 2)
  expect_snapshot(found)
  expect_output(print(found[c("who", "z")]), "Exploratory")
  figure <- ggplot2::autoplot(found)
  withr::local_pdf(NULL)
  expect_silent(plot(found))
  expect_match(figure$labels$caption, "Exploratory")
  built <- ggplot2::ggplot_build(figure)
  expect_equal(built$data[[1]]$xmax, found$share)
  expect_equal(built$layout$panel_params[[2]]$y$get_labels(), found$who[4:3], ignore_attr = TRUE)
})

test_that("a subgroup with nothing to test has no responders", {
  trial <- transform(scan_patients(), y = y * (sex == "F"))
  expect_equal(unique(words_for(~age, trial, ~sex)$subgroup), "F")
  none <- words_for(~age, transform(trial, y = 1), ~sex)
  expect_output(print(none), "no guess")
  expect_error(plot(none), "no guess", class = "adasplit_error")
})

test_that("only a scan has responders", {
  expect_error(responders(quietly(analyse_small())), "\"adjusted\"", class = "adasplit_error")
  expect_error(responders(scan_patients()), "a result or a report", class = "adasplit_error")
  expect_error(responders(scan_of(scan_patients(), ~age), 11), "`top`", class = "adasplit_error")
})

test_that("a saved result gives its responders without Java", {
  fit <- scan_of(scan_patients(), ~ age + visit, ~sex)
  path <- withr::local_tempfile(fileext = ".rds")
  saveRDS(fit, path)
  opened <- in_new_session(function(path) {
    list(found = adasplit::responders(readRDS(path)), java = isNamespaceLoaded("rJava"))
  }, list(path))
  expect_identical(opened, list(found = responders(fit), java = FALSE))
})
