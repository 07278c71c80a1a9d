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
                          progress = interactive(), cause = NULL, censoring = NULL,
                          robust = FALSE, time_unit = NULL, treatment = NULL, id = NULL,
                          at = NULL) {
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
  given <- given_arguments()
  given$alternative <- check_choice(
    alternative, "alternative", c(alternatives[1:2], event_alternatives)
  )
  given$covariates <- check_one_sided(candidates, "candidates", "~ age + sex")
  if (!is.null(check_design(design)$replay)) {
    abort(
      "`find_subgroup()` is not valid under a replayed design.",
      "It holds some treatments fixed, which a replay cannot. Name subgroups in `rt_subgroup()`."
    )
  }
  new_search(with_call(analyse("find_subgroup", formula, data, given), match.call()))
}

# The stored row is that of the tested patients, and two columns count all who meet the rule.
new_search <- function(analysis) {
  found <- new_result(analysis)
  found[c("n", "n.treated")] <- analysis$search[c("n", "n.treated")]
  class(found) <- c("adasplit_search", class(found))
  found
}

prepare_search <- function(comparisons) {
  trial <- comparisons[[1]]
  candidates <- read_candidates(trial)
  # The hash follows the order of the columns, which must not offer a choice of results.
  trial$x <- trial$x[order(enc2utf8(as.character(names(trial$x))), method = "radix")]
  arrays <- numbered(lapply(candidates, `[[`, "values"), "candidate")
  arrays$nominal <- vapply(candidates, function(one) as.double(one$nominal), 0)
  list(
    comparisons = list(trial), candidates = candidates, arrays = arrays,
    request = list(candidates = length(candidates))
  )
}

# The trial with the rule as its one subgroup, and with the `search` that found it.
conclude_search <- function(job, run) {
  trial <- job$comparisons[[1]]
  candidates <- job$candidates
  inform_of_varying(candidates, trial)
  search <- describe_search(run, candidates)
  inside <- meets_rule(search, function(at) candidates[[at]]$values, length(trial$rows))
  hidden <- is.na(run$revealed$step)
  trial$terms[[1]][c("label", "code", "members")] <- list(
    describe_rule(search), as.integer(inside & hidden), as.integer(inside)
  )
  trial$search <- c(search, list(n = sum(inside), n.treated = sum(trial$z[inside] == 1)))
  trial$search$differences <- describe_differences(candidates, inside, hidden)
  list(trial)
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

inform_of_varying <- function(candidates, trial) {
  leaders <- match(trial$cluster, trial$cluster)
  varies <- function(one) !is.null(trial$cluster) && !identical(one$values, one$values[leaders])
  varying <- candidate_names(list(candidates = Filter(varies, candidates)))
  if (length(varying) > 0) {
    inform(sprintf(
      "No rule can use what varies within clusters, so %s will only adjust the outcome.",
      enumerate(backtick(varying))
    ))
  }
}
