# bit64's layout, for whole numbers from 0 to 2^52.
as_integer64 <- function(x) structure(x * 2^-537 * 2^-537, class = "integer64")

# Each stores whole numbers as some package or function does.
column_stores <- function() {
  list(
    tapply = function(x) tapply(x, seq_along(x), sum),
    table = function(x) as.table(array(x)),
    matrix = function(x) scale(x, center = 0, scale = 1),
    as_is = I,
    hmisc = function(x) structure(x, label = "A", units = "Day", class = c("labelled", "numeric")),
    imputed = function(x) structure(x, imputed = 1, class = "impute"),
    sas = function(x) structure(x, label = "A", format.sas = "BEST"),
    haven = function(x) haven::labelled(x, c(Refused = -1), "A"),
    spss = function(x) haven::labelled_spss(x, na_values = -1),
    integer64 = as_integer64,
    itime = function(x) data.table::as.ITime(x),
    hms = function(x) hms::hms(x),
    difftime = function(x) as.difftime(x, units = "days"),
    idate = function(x) data.table::as.IDate(x, origin = "1970-01-01"),
    date = function(x) .Date(array(x)),
    posixct = function(x) .POSIXct(x, "UTC"),
    posixlt = function(x) as.POSIXlt(.POSIXct(x, "UTC"))
  )
}

counted_trial <- function() {
  trial <- small_trial()
  trial <- transform(
    trial, y = round(10 * trial$y), event = rep(c(1, 1, 0, 1, 0), 12),
    sex = rep(1:2, each = 30), pair = rep(1:30, 2), entry = 1:60
  )
  data.frame(lapply(trial[names(trial) != "stage"], as.double))
}

# By the column whose class varies, the arguments that give it its role.
column_roles <- list(
  y = list(), z = list(treated = 1), sex = list(), age = list(covariates = ~age),
  y = list(formula = Surv(y, event) ~ z), event = list(formula = Surv(y, event) ~ z),
  y = list(formula = I(y > 130) ~ z), event = list(formula = Surv(y, event == 1) ~ z),
  age = list(subgroups = ~ I(age > 60)), age = list(covariates = ~ sex * age),
  site = list(design = design_complete(~site)), site = list(covariates = ~ factor(site)),
  site = list(formula = Surv(y, event) ~ z + strata(site)),
  pair = list(design = design_complete(clusters = ~pair)),
  entry = list(design = design_blocks(2, ~entry))
)

numbers_in_role <- function(trial, role) {
  numbers_of(quietly(do.call(analyse_small, c(list(trial), role))))
}

test_that("every class of column gives the same result in every role", {
  for (package in c("data.table", "haven", "hms")) skip_if_not_installed(package)
  trial <- counted_trial()
  stores <- column_stores()
  # As in plain R, a date is no length of time, and neither is an arm or an event.
  dates <- c("idate", "date", "posixct", "posixlt")
  for (at in seq_along(column_roles)) {
    name <- names(column_roles)[at]
    role <- column_roles[[at]]
    expected <- numbers_in_role(trial, role)
    senseless <- c(
      if (name %in% c("z", "event")) c(dates, "itime", "hms", "difftime"),
      if (name == "y" && "Surv" %in% all.names(role$formula)) dates
    )
    for (store in setdiff(names(stores), senseless)) {
      stored <- trial
      stored[[name]] <- stores[[store]](trial[[name]])
      expect_equal(numbers_in_role(stored, role), expected, info = paste(store, "in role", at))
    }
  }
})

test_that("text may be an array, a matrix or labelled", {
  trial <- small_trial()
  run <- function(data) analyse_small(data, covariates = ~stage, design = design_complete(~stage))
  labelled <- function(x) structure(x, label = "A", class = c("labelled", class(x)))
  for (store in c(array, as.matrix, labelled, function(x) labelled(factor(x)))) {
    stored <- trial
    stored$sex <- store(trial$sex)
    stored$stage <- store(trial$stage)
    expect_equal(as.data.frame(run(stored)), as.data.frame(run(trial)))
  }
})

test_that("every class of data frame gives the same result in every role", {
  for (package in c("data.table", "tibble")) skip_if_not_installed(package)
  trial <- counted_trial()
  groups <- tibble::as_tibble(list(sex = c(1, 2), .rows = list(1:30, 31:60)))
  grouped <- tibble::new_tibble(trial, groups = groups, nrow = 60, class = "grouped_df")
  for (role in column_roles) {
    expected <- numbers_in_role(trial, role)
    for (data in list(tibble::as_tibble(trial), grouped, data.table::as.data.table(trial))) {
      expect_equal(numbers_in_role(data, role), expected)
    }
  }
})

test_that("udca1, whose columns are arrays, gives coxph()'s hazard ratio", {
  formula <- survival::Surv(futime, status) ~ trt
  report <- quietly(subgroup_report(formula, survival::udca1, ~stage, draws = 200, seed = 1))
  cox <- survival::coxph(formula, survival::udca1)
  expect_equal(report$estimate[1], exp(coef(cox))[[1]], tolerance = 1e-6)
})

test_that("64-bit integers are read as bit64 reads them, and long ones stay distinct", {
  skip_if_not_installed("bit64")
  numbers <- c(0, 1, -1, 2^31, -2^31, 2^32, -2^32, 5e9, -5e9, 2^53 - 1, NA)
  expect_identical(plain_column(bit64::as.integer64(numbers)), numbers)
  long <- c("9007199254740992", "9007199254740993", "9223372036854775807", NA)
  expect_identical(plain_column(bit64::as.integer64(long)), long)
})

test_that("64-bit integers need no bit64", {
  trial <- counted_trial()
  stored <- trial
  stored$age <- as_integer64(1e8 * trial$age)
  found <- in_new_session(function(data) {
    adasplit::rt_subgroup(y ~ z, data, ~ I(age > 6e9), draws = 100, seed = 1)$n
  }, list(stored))
  expect_equal(found, as.vector(table(trial$age > 60)))
})

test_that("only a difftime's units are a unit of time", {
  trial <- counted_trial()[c("y", "z", "sex", "event")]
  horizon <- as.difftime(19, units = "weeks")
  for (unit in c("Month", "days")) {
    trial$time <- structure(trial$y, units = unit)
    expect_error(analyse_small(trial, Surv(time, event) ~ z, horizon = horizon), "has no unit")
  }
  trial$stored <- survival::Surv(structure(trial$y, units = "Month"), trial$event)
  expect_error(analyse_small(trial, stored ~ z, horizon = horizon), "has no unit")
})

test_that("an accent is one value, whether it is stored as one letter or two", {
  trial <- data.frame(z = 0:1, y = sin(1:60), sex = c("Var\u00f3n", "Varo\u0301n", "Mujer"))
  for (sex in list(trial$sex, factor(trial$sex))) {
    trial$sex <- sex
    expect_equal(quietly(rt_subgroup(y ~ z, trial, ~sex, draws = 9))$n, c(20, 40))
  }
})
