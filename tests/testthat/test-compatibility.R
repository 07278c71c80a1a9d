# What goes with what. Every cell is run, and gives p-values (y) or a refusal in R's words (-).
# "split" is the random split, "ada" is AdaSplit, and "times" is a survival outcome.
compatibility <- utils::read.table(header = TRUE, row.names = 1, na.strings = ".", text = "
  case          adjusted unadjusted split ada borrow scan  binary ordinal times
  complete      y        y          y     y   y      y     y      y       y
  bernoulli     y        y          y     y   y      y     y      y       y
  strata        y        y          y     y   y      y     y      y       y
  pairs         y        y          y     y   y      y     y      y       y
  clusters      y        y          y     y   y      y     y      y       y
  spanning      y        y          -     -   -      y     y      y       y
  minimization  y        y          -     -   -      y     y      y       y
  blocks        y        y          -     -   -      y     y      y       y
  custom        y        y          -     -   -      y     y      y       y
  overlap       y        y          y     y   y      y     y      y       y
  binary        y        y          y     y   y      y     .      .       .
  ordinal       y        y          y     y   y      y     .      .       .
  times         y        y          y     y   y      y     .      .       .
  studentize    y        y          -     -   -      -     y      y       y
  rank          y        y          y     y   y      y     y      y       -
  null          y        y          y     y   y      y     -      -       -
  interval      y        y          -     -   -      -     -      -       -
")

# "many" is 11 subgroups, and "most" is 201.
adjustable <- utils::read.table(header = TRUE, row.names = 1, text = "
  case          fisher simes gamma BH union holm none  studentize rank null interval
  complete      y      y     y     y  y     y    y     y          y    y    y
  bernoulli     y      y     y     y  y     y    y     y          y    y    y
  strata        y      y     y     y  y     y    y     y          y    y    y
  pairs         y      y     y     y  y     y    y     y          y    y    y
  clusters      y      y     y     y  y     y    y     y          y    y    y
  spanning      -      -     -     -  y     y    y     y          y    y    y
  minimization  -      -     -     -  y     y    y     y          y    y    y
  blocks        -      -     -     -  y     y    y     y          y    y    y
  custom        -      -     -     -  y     y    y     y          y    y    y
  overlap       -      -     -     -  y     y    y     y          y    y    y
  unadjusted    y      y     y     y  y     y    y     .          .    .    .
  split         y      y     y     y  y     y    y     .          .    .    .
  ada           y      y     y     y  y     y    y     .          .    .    .
  borrow        y      y     y     -  y     y    y     .          .    .    .
  scan          y      y     y     -  y     y    y     .          .    .    .
  borrow+many   -      -     -     -  y     y    y     .          .    .    .
  scan+many     -      -     -     -  y     y    y     .          .    .    .
  most          y      y     y     y  -     y    y     .          .    .    .
  binary        y      y     y     y  y     y    y     .          .    .    .
  ordinal       y      y     y     y  y     y    y     .          .    .    .
  times         y      y     y     y  y     y    y     .          .    .    .
  studentize    y      y     y     y  y     y    y     .          y    y    y
  rank          y      y     y     y  y     y    y     .          .    y    y
  null          y      y     y     y  y     y    y     .          .    .    y
  interval      y      y     y     y  y     y    y     .          .    .    .
", na.strings = ".")

one_each <- function(name, values) {
  lapply(stats::setNames(nm = values), function(value) stats::setNames(list(value), name))
}

arguments_of <- c(
  one_each("method", test_methods), one_each("multiplicity", adjustments),
  lapply(list(
    complete = design_complete(), bernoulli = design_bernoulli(0.4),
    strata = design_complete(~site), pairs = design_complete(~pair),
    clusters = design_complete(clusters = ~pair), spanning = design_complete(clusters = ~ward),
    minimization = design_minimization(~site, ~entry), blocks = design_blocks(4, ~entry, ~site),
    custom = design_custom(function(data) replicate(199, sample(rep_len(0:1, nrow(data)))))
  ), function(design) list(design = design)),
  list(
    split = list(method = "random_split"), ada = list(method = "adasplit"),
    overlap = list(subgroups = ~ half + site), many = list(subgroups = ~ factor(pair %% 11)),
    most = list(subgroups = ~ factor(entry %% 201)),
    binary = list(formula = I(y > 1) ~ z), ordinal = list(formula = ordered(round(y)) ~ z),
    times = list(formula = Surv(exp(y), seen) ~ z),
    studentize = list(studentize = TRUE), rank = list(scores = "rank"), null = list(null = 0.5),
    interval = list(interval = "randomization")
  )
)

# Runs a synthetic trial with a clear benefit, which was randomized as its design says.
run_cell <- function(parts) {
  withr::local_seed(1)
  arguments <- list(formula = y ~ z, subgroups = ~half, design = design_complete())
  for (part in parts) arguments[names(arguments_of[[part]])] <- arguments_of[[part]]
  n <- if (any(c("many", "most") %in% parts)) 2412 else 160
  trial <- data.frame(
    entry = seq_len(n), half = gl(2, n / 2), site = gl(2, 2, n), pair = rep(1:(n / 2), each = 2),
    ward = rep_len(1:40, n), x = runif(n), seen = runif(n) < 0.8
  )
  trial$z <- allocate(arguments$design, trial)
  trial$y <- trial$x + rnorm(n) + 2 * trial$z
  fixed <- list(data = trial, covariates = ~x, draws = 199, seed = 1, threads = 1)
  quietly(do.call(rt_subgroup, c(arguments, fixed)))
}

read_cell <- function(parts) {
  tryCatch(
    {
      fit <- run_cell(parts)
      ordered <- fit$p.value > 0 & fit$p.value <= fit$adj.p.value + 1e-12 & fit$adj.p.value <= 1
      if (isTRUE(all(ordered) && min(fit$p.value) < 0.05)) "y" else "wrong p-values"
    },
    # R's words name an argument, and then say what to do.
    adasplit_refusal = function(refusal) {
      if (grepl("`.+\n.", conditionMessage(refusal))) "-" else conditionMessage(refusal)
    }
  )
}

test_that("each cell gives p-values that find the benefit, or a worded refusal", {
  for (table in list(compatibility, adjustable)) {
    found <- table
    for (row in rownames(table)) {
      for (column in names(table)[!is.na(table[row, ])]) {
        found[row, column] <- read_cell(c(strsplit(row, "+", fixed = TRUE)[[1]], column))
      }
    }
    expect_equal(found, table)
  }
})

test_that("the tables hold every method and adjustment", {
  chosen <- function(table, name) unlist(lapply(arguments_of[names(table)], `[[`, name))
  expect_setequal(chosen(compatibility, "method"), test_methods)
  expect_setequal(chosen(adjustable, "multiplicity"), adjustments)
})

test_that("a refused adjustment suggests only those that would run", {
  for (parts in list(c("borrow", "many", "BH"), c("scan", "BH"), c("most", "spanning", "gamma"))) {
    hint <- sub(".*\n", "", tryCatch(run_cell(parts), adasplit_refusal = conditionMessage))
    suggested <- Filter(function(name) grepl(sprintf("\"%s\"", name), hint), adjustments)
    expect_gt(length(suggested), 0)
    for (name in suggested) expect_s3_class(run_cell(c(parts, name)), "adasplit_result")
  }
})
