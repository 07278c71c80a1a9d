#' Find who gains, and test them exactly
#'
#' Searches baseline columns for a subgroup that gains from treatment, when none was specified. It
#' learns a rule from some patients' treatments, and tests it on the rule's patients whose
#' treatments it never saw. So the p-value is exact.
#' The method is this package's own, and is not peer reviewed.
#'
#' @section The search:
#' A rule is "everyone", one side of a cut near a decile, a level or the rest, or two such
#' conditions joined by "and" or "or", with cuts near tertiles. It holds at least a tenth of the
#' patients. A missing value falls on the larger side of a cut, and the rule says so. Before any
#' treatment is seen, columns that predict the outcome are taken as somewhat likelier to modify the
#' effect.
#'
#' The search reveals the treatments of 35% of the patients, picked by a hash of the blinded data.
#' In up to eight steps of 5% it then reveals those who seem to gain least. The seed plays no part,
#' but any change of the data or the candidates picks other patients. So fix the candidates before
#' unblinding, and search once: the best of several searches has no valid p-value.
#'
#' Clusters and matched pairs are revealed whole, and only a column that is constant within
#' clusters can define a rule. Patients who are identical but for treatment are revealed together,
#' so the search is weak if all candidates are categories and the outcome has few values.
#'
#' @section What the result means:
#' The null is that treatment changed the outcome of no tested patient. A rejection does not say
#' that every patient in the rule gains, that the others do not, or that the rule is the best one.
#' The estimate is that of the tested patients, not of the rule: they lean toward those who gain
#' most, and the printout says how they differ from the rule's others. An estimate that is reported
#' because it was starred is also too large on average.
#'
#' The verdict rests on one arbitrary split. Even renaming a column makes another, which changes the
#' verdict in some trials.
#'
#' `modifiers()`, `plot()` and `glance()$p.heterogeneity` use all patients, and are exploratory.
#' That p-value rests on large samples, and asks if the effect varies with any candidate on the
#' scale of `measure`.
#'
#' @inheritParams rt_subgroup
#' @param candidates A one-sided formula of up to 100 baseline columns, which also adjust the
#'   outcome. Numbers, dates and ordered factors are cut; write `factor(site)` for codes. `~ .`
#'   means every column not used as outcome, treatment or cluster. A date-time is cut by its day.
#' @param design How the trial was randomized: [design_complete()] or [design_bernoulli()].
#' @param alternative The direction of benefit, which has no default: `"greater"` or `"less"` for a
#'   number or a grade, and `"fewer_events"` or `"more_events"` for yes or no, counts and
#'   `Surv()`.
#' @param alpha The one-sided level of the test.
#' @param ... Not used.
#' @return `find_subgroup()`: a result of one row, with the columns and methods of [rt_subgroup()].
#'   `subgroup` is the rule, `n` and `n.treated` count its patients, and `n.inference` those who
#'   were tested. **A subgroup was found only if `rejected` is `TRUE`.** [folds()] lists the rule's
#'   patients, and says which were tested. `tidy()` adds the words `estimate.of` and `note`, and
#'   `rule.estimate`: the plain estimate in all the rule's patients, which choosing a rule inflates.
#' @examples
#' colon <- subset(survival::colon, etype == 1)
#' found <- find_subgroup(
#'   Surv(time, status) ~ rx, colon, ~ age + sex + nodes + extent + obstruct,
#'   alternative = "fewer_events", treated = "Lev+5FU", reference = "Obs",
#'   measure = "hazard_ratio", seed = 1
#' )
#' found
#' modifiers(found)
#' table(predict(found, colon))
#' plot(found)
#' @export
find_subgroup <- function(formula, data, candidates, design = design_complete(), alternative, ...,
                          treated = NULL, reference = NULL, measure = NULL, horizon = NULL,
                          mu = learner_linear(), studentize = FALSE, alpha = 0.05,
                          conf_level = 0.95, draws = "auto", seed = NULL, threads = NULL,
                          progress = interactive(), cause = NULL, censoring = NULL) {
  check_no_dots(...)
  force_arguments()
  if (missing(alternative) || length(alternative) != 1) {
    abort(
      "`alternative` is needed, to say which direction is a benefit.",
      "Use \"fewer_events\" or \"more_events\", or for a number or a grade \"greater\" or \"less\"."
    )
  }
  if (missing(candidates) || is.null(candidates)) {
    abort("`candidates` is needed: the baseline columns to search, such as `~ age + sex`.")
  }
  own <- mget(setdiff(names(formals()), c("formula", "data", "candidates", "...")))
  own$alternative <- check_choice(
    alternative, "alternative", c(alternatives[1:2], event_alternatives)
  )
  given <- c(own, list(
    covariates = check_one_sided(candidates, "candidates", "~ age + sex"), method = "adjusted",
    tau = learner_linear(), control = split_control(), null = 0, interval = "large_sample",
    robust = FALSE
  ))
  analysis <- in_words_of_search(search_trial(formula, data, given, read_settings(given)))
  found <- new_result(with_call(analysis, match.call()))
  # The stored row is that of the tested patients, and these two count all who meet the rule.
  found[c("n", "n.treated")] <- analysis$search[c("n", "n.treated")]
  class(found) <- c("adasplit_search", class(found))
  found
}

search_trial <- function(formula, data, given, settings) {
  force(settings)
  local_plain_numbers()
  if (!is.null(check_design(given$design)$replay)) {
    abort(
      "`find_subgroup()` is not valid under a replayed design.",
      "It holds some treatments fixed, which a replay cannot. Name subgroups in `rt_subgroup()`."
    )
  }
  trial <- read_trial(
    formula, data, NULL, given$covariates, given$design, given$treated,
    reference = given$reference, settings = settings
  )
  candidates <- read_candidates(trial)
  settings <- settle_direction(settings, trial)
  # The hash follows the order of the columns, which must not offer a choice of results.
  trial$x <- trial$x[order(enc2utf8(as.character(names(trial$x))), method = "radix")]
  settings$mu <- describe_mu(check_mu(given$mu, trial))
  settings$horizon <- check_horizon(given$horizon, trial)
  settings$time_unit <- trial$time_unit
  arrays <- numbered(lapply(candidates, `[[`, "values"), "candidate")
  arrays$nominal <- vapply(candidates, function(one) as.double(one$nominal), 0)
  request <- list(threads = check_threads(given$threads), candidates = length(candidates))
  run <- run_on_trials(
    "search", list(trial), c(settings, request), given$mu, arrays,
    check_flag(given$progress, "progress")
  )
  search <- describe_search(run, candidates)
  inside <- meets_rule(search, function(at) candidates[[at]]$values, length(trial$rows))
  trial$partitions[[1]]$label <- describe_rule(search)
  trial$partitions[[1]]$code <- as.integer(inside & is.na(run$revealed$step))
  settings <- settle(settings, run, list(trial), given$design, data)
  analysis <- new_analysis(run, list(trial), settings, data)
  give_search_notices(run, candidates, trial)
  give_notices(analysis, run, list(trial), given)

  analysis$search <- c(search, list(n = sum(inside), n.treated = sum(trial$z[inside] == 1)))
  analysis$search$differences <- describe_differences(candidates, inside, is.na(run$revealed$step))
  analysis$units[[1]]$codes[[1]] <- as.integer(inside)
  analysis$units[[1]]$details[[paste0(settings$alternative, ".step1")]] <- run$revealed$step
  analysis
}

describe_search <- function(run, candidates) {
  list(
    candidates = lapply(candidates, function(one) one[names(one) != "values"]),
    conditions = .mapply(list, c(list(), run$conditions), NULL), either = run$search$either == 1,
    revealed = sum(!is.na(run$revealed$step)), heterogeneity = run$search$heterogeneity,
    chances = run$candidates$probability, slices = list2DF(c(list(), run$slices)),
    in_rule = run$rule
  )
}

give_search_notices <- function(run, candidates, trial) {
  leaders <- match(trial$cluster, trial$cluster)
  varies <- function(one) !is.null(trial$cluster) && !identical(one$values, one$values[leaders])
  varying <- candidate_names(list(candidates = Filter(varies, candidates)))
  if (length(varying) > 0) {
    inform(sprintf(
      "No rule can use what varies within clusters, so %s will only adjust the outcome.",
      enumerate(backtick(varying))
    ))
  }
  if (isTRUE(run$search$lots < min(20, length(trial$rows) / 5))) {
    warn(
      "The patients could be revealed only in a few large groups, so the search is weak.",
      "Clusters go whole, and so do patients alike in every candidate if outcomes are tied.",
      "Add a finer baseline column, such as age, or name the subgroups in `subgroup_report()`.",
      subclass = "adasplit_coarse"
    )
  }
  if (run$cautions$censoring > 2.8 || run$search$censored == 1) {
    warn(
      "Censoring differs between the arms, and the search selects the patients.",
      "It can then reject although treatment changes only who drops out.",
      subclass = "adasplit_censoring"
    )
  }
}

# The readers that rt_subgroup() shares name its argument.
in_words_of_search <- function(code) {
  reworded <- function(condition) {
    text <- gsub("`covariates`", "`candidates`", conditionMessage(condition), fixed = TRUE)
    text <- sub("^The covariate ", "The candidate ", text)
    condition$message <- sub("^Covariates:", "Candidates:", text)
    condition
  }
  withCallingHandlers(
    code,
    adasplit_error = function(e) stop(reworded(e)),
    adasplit_warning = function(w) {
      warning(reworded(w))
      invokeRestart("muffleWarning")
    },
    adasplit_message = function(m) {
      message(reworded(m))
      invokeRestart("muffleMessage")
    }
  )
}
