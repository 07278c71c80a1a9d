# The choices that make up a cell. The first of each is the plainest, which refuses least.

outcome_in <- function(endpoint) sub(":.*", "", endpoint)

measure_in <- function(endpoint) sub(".*:", "", endpoint)

# Methods and adjustments need no generator: each is passed on by name, and held to every check.
cell_choices <- function(engine = adasplit:::engine_catalogue()) {
  measures <- engine$outcomes
  offered <- paste0(rep(names(measures), lengths(measures)), ":", unlist(measures))
  parts <- c("outcomes", "methods", "adjustments", "designs", "scores", "intervals", "remarks")
  unknown <- c(
    setdiff(offered, names(endpoints)),
    setdiff(engine$designs, vapply(trial_layouts, `[[`, "", "engine")),
    setdiff(engine$scores, names(endpoints[[1]]$tested)),
    setdiff(engine$intervals, c("large_sample", "randomization")),
    setdiff(names(engine), parts),
    setdiff(names(formals(rt_subgroup)), c(varied_arguments, fixed_arguments))
  )
  if (length(unknown) > 0) {
    stop("The package offers what the validation cannot generate: ", toString(unknown))
  }
  list(
    data = names(data_kinds), endpoint = union("numeric:difference", offered),
    design = names(trial_layouts), method = union("adjusted", engine$methods),
    adjustment = union("holm", engine$adjustments), truth = names(truths), mu = names(mu_arguments),
    alternative = c("greater", "less", "two.sided"),
    call = c("report", "result", "search", "shortcut", "simultaneous", "curve"),
    terms = c("disjoint", "overlapping"), studentize = c("no", "yes"),
    scores = union("raw", engine$scores), null = c("zero", "shifted"),
    interval = union("large_sample", engine$intervals), strata = c("no", "yes"),
    robust = c("no", "yes"), shrink = c("no", "yes"), trend = c("no", "yes"),
    arms = c("two", "three", "pooled"), draws = c("fixed", "auto"),
    model = c("none", "fitted", "crossed", "clustered", "visits", "dropout", "mmrm"),
    imputed = c("no", "yes"),
    size = c("own", 34, 38, 100, 116, 198, 398, 600, 4398)
  )
}

varied_arguments <- c(
  "formula", "data", "subgroups", "covariates", "method", "design", "alternative", "treated", "mu",
  "multiplicity", "studentize", "null", "scores", "interval", "reference", "measure", "robust",
  "cause", "draws", "at"
)

fixed_arguments <- c(
  "tau", "control", "alpha", "conf_level", "horizon", "seed", "threads", "progress", "...",
  "censoring", "time_unit", "treatment", "id"
)

# What a cell must also choose, or it would hold its pairs and check nothing of them: only a
# studentized test promises anything of an average, and a method needs covariates to learn from.
cell_needs <- function(cell) {
  c(
    character(),
    if (cell[["truth"]] == "average") c(studentize = "yes"),
    if (cell[["mu"]] == "none" && !endsWith(cell[["method"]], "adjusted")) c(mu = "linear")
  )
}

is_idle <- function(cell) {
  needs <- cell_needs(cell)
  any(cell[names(needs)] != needs)
}

# The cover leaves some values to cells that name them.
crossed_choices <- function(choices) {
  choices$data <- names(Filter(function(kind) kind$crossed, data_kinds))
  choices[c("size", "model", "imputed")] <- list("own", "none", "no")
  choices$call <- c("report", "result")
  lapply(choices, setdiff, c("some_harmed", "common", "auto", "pooled"))
}

# The cover takes these only where it needs them.
slow_values <- c("three", "boost", "function", "scan", "borrow", "adasplit", "union")

# Cells that once missed, or nearly did. They are run beside the cover, unless they are refused.
hard_cells <- function(choices, quick = FALSE) {
  c(
    "data=tied,truth=margin,alternative=less,studentize=yes,scores=rank",
    "data=tied,method=scan,truth=margin,mu=linear,alternative=less,call=result",
    "data=tied,truth=harm,scores=rank,interval=randomization",
    "data=bimodal,endpoint=ordinal:win_odds,truth=average,alternative=two.sided,studentize=yes",
    "data=censored,endpoint=survival:rmst,method=scan,mu=linear,call=result",
    "data=crossing,endpoint=survival:hazard_ratio,truth=average,studentize=yes,robust=yes",
    "data=halves,design=blocks,truth=others,mu=vector,studentize=yes",
    "data=small,endpoint=binary:difference,terms=overlapping",
    "data=unequal,design=paired_clusters,mu=linear,terms=overlapping,trend=yes",
    "data=few_clusters,design=clusters,truth=average,alternative=two.sided,studentize=yes",
    "data=skewed,truth=average,alternative=two.sided,studentize=yes",
    "data=tiny,design=bernoulli,mu=linear,call=result,studentize=yes,interval=randomization",
    if (!quick) paste0("data=rare,truth=margin,call=result,studentize=", choices$studentize),
    if (!quick) "data=small,endpoint=ordinal:odds_ratio,truth=others,mu=linear,terms=overlapping",
    if (!quick) "data=unequal,endpoint=survival:hazard_ratio,design=clusters,truth=harm,strata=yes",
    if (!quick) "data=responsive,endpoint=binary:risk_ratio",
    if (!quick) paste0("data=sites,terms=overlapping,endpoint=", choices$endpoint)
  )
}

# Just below each size at which the engine changes its ways. A subgroup is half of the trial: 17
# patients are enumerated, an arm of 9 has exact limits, ranks steady 50, and 58 get no tilt.
threshold_cells <- function() {
  paste0("data=halves,", c(
    "size=34,draws=auto,call=result", "size=38,endpoint=binary:difference,truth=harm",
    "size=38,endpoint=survival:rmst,truth=harm", "size=100,endpoint=ordinal:win_odds,truth=harm",
    "size=116,draws=auto,adjustment=union,terms=overlapping,truth=others",
    "size=116,truth=average,studentize=yes,design=bernoulli"
  ))
}

# Sound trials on which a warning must be quiet, and faulty ones on which it must speak.
warning_cells <- function() {
  c(
    "data=costs,truth=harm", "data=costs,endpoint=count:rate_ratio,truth=harm", "data=stays",
    "data=dozen_clusters,design=clusters,endpoint=binary:risk_ratio",
    "data=dozen_clusters,design=clusters,endpoint=count:rate_ratio",
    paste0("data=lost,alternative=two.sided,", c("studentize=yes", "method=scan,mu=linear")),
    paste0(
      "data=leaving,alternative=two.sided,studentize=yes,endpoint=",
      c("count:rate_ratio", "survival:hazard_ratio", "recurrent:hazard_ratio")
    )
  )
}

# A block of both doses beside one of each.
pooled_cells <- function() {
  paste0("arms=pooled,alternative=two.sided,studentize=yes,", c(
    "data=sorted,adjustment=gamma", "data=halves,truth=harm,endpoint=survival:hazard_ratio",
    "data=unequal,truth=others,design=strata,endpoint=binary:risk_ratio", "data=tied",
    "data=skewed,truth=others"
  ))
}

# Automatic draws change only how a p-value is read, and are slow beside the cover's few.
auto_cells <- function(quick) {
  cells <- paste0("draws=auto,", c(
    "adjustment=union,truth=others,terms=overlapping,alternative=two.sided,studentize=yes",
    "data=sorted,endpoint=binary:risk_ratio,adjustment=union,terms=overlapping",
    "data=unequal,design=strata,adjustment=union,truth=others,terms=overlapping,studentize=yes",
    "data=skewed,adjustment=union,truth=others,terms=overlapping,studentize=yes",
    "data=tied,adjustment=union,truth=others,terms=overlapping",
    "data=skewed,design=strata,adjustment=gamma,truth=others",
    "data=tied,design=pairs,adjustment=fisher,truth=harm",
    "data=rare,endpoint=survival:hazard_ratio,design=bernoulli",
    "data=unequal,design=clusters,adjustment=simes",
    "data=halves,method=scan,adjustment=gamma,mu=linear,call=result",
    "data=halves,design=blocks", "data=halves,truth=harm,interval=randomization"
  ))
  if (quick) cells[1] else cells
}

plainest_cell <- function(choices) vapply(choices, `[[`, "", 1)

# A cell's name lists the choices that differ from the plainest; the `full` name lists them all.
cell_name <- function(cell, choices, full = FALSE) {
  shown <- full | cell != plainest_cell(choices)
  shown[1] <- shown[1] || !any(shown)
  paste0(names(cell)[shown], "=", cell[shown], collapse = ",")
}

parse_cell <- function(name, choices) {
  cell <- plainest_cell(choices)
  for (part in strsplit(strsplit(name, ",")[[1]], "=")) {
    if (!part[2] %in% choices[[part[1]]]) stop("No such choice: ", paste(part, collapse = "="))
    cell[part[1]] <- part[2]
  }
  cell
}
