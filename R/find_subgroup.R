#' Find who gains, and allow for the search
#'
#' Searches baseline columns for a subgroup that gains from treatment, when none was specified, and
#' gives a p-value that allows for the search. **Use `method = "simultaneous"`**, whose estimate
#' belongs to the rule that it prints. The default, `"split"`, is kept so that earlier scripts give
#' the same results. Both are this package's own, and are not peer reviewed.
#'
#' A rule is "everyone", one side of a cut near a decile, a level or the rest, or two such
#' conditions joined by "and" or "or", with cuts near tertiles. It holds at least a tenth of the
#' patients. A missing value falls on the larger side of a cut, and the rule says so. Before any
#' treatment is seen, columns that predict the outcome are taken as somewhat likelier to modify the
#' effect. Only a column that is constant within clusters can define a rule.
#'
#' Fix the candidates before unblinding, and search once: the best of several searches has no valid
#' p-value. A star does not say that every patient in the rule gains, that the others do not, or
#' that the rule is the best one.
#'
#' @section The simultaneous search:
#' Every rule is tested on all its patients. Each re-randomization gives its most striking rule, and
#' a rule's p-value is the share of those that are at least as striking. Of the rules that pass, the
#' one with the largest total gain is reported. If none passes, the best guess is the rule that
#' seems to gain most. Its p-value is its own, and another rule's may be smaller.
#'
#' The p-value is exact where treatment affects nobody. Where it affects only patients outside a
#' rule, it is exact under [design_bernoulli()], and otherwise holds in large samples.
#'
#' The estimate is corrected for the choice of the rule; that of "everyone" is not. The bound is a
#' one-sided confidence limit for the rule's average effect, which allows for the search. It rests
#' on large samples. Trust the bound more than the estimate: no correction can tell a lucky star
#' from a true one. Where rules are nearly tied, one patient more can change which is printed.
#'
#' @section The search with a split:
#' It learns a rule from the treatments of 35% to 75% of the patients, and tests it exactly on the
#' rule's other patients. The estimate is that of the tested patients, not of the rule: they lean
#' toward those who gain most. The patients to learn from are picked by a hash of the blinded data,
#' so one patient more, or another name for a column, can change the rule and the verdict.
#'
#' Clusters and matched pairs are revealed whole, and so are patients who are identical but for
#' treatment. So it is weak if all candidates are categories and the outcome has few values.
#'
#' @section Does the effect vary:
#' `modifiers()`, `plot()` and `glance()$p.heterogeneity` use all patients, and are exploratory.
#' That p-value rests on large samples, and asks if the effect varies with any candidate on the
#' scale of `measure`. The plot shows each number as [effect_curve()] does.
#'
#' @inheritParams rt_subgroup
#' @param candidates A one-sided formula of up to 100 baseline columns, which also adjust the
#'   outcome. Numbers, dates and ordered factors are cut; write `factor(site)` for codes. `~ .`
#'   means every column not used as outcome, treatment or cluster. A date-time is cut by its day.
#'   The simultaneous search takes a column whose values all have SPSS or Stata labels as
#'   categories; write `ordered(stage)` to cut it.
#' @param design How the trial was randomized: [design_complete()] or [design_bernoulli()].
#' @param alternative The direction of benefit, which has no default: `"greater"` or `"less"` for a
#'   number or a grade, and `"fewer_events"` or `"more_events"` for yes or no, counts and
#'   `Surv()`.
#' @param alpha The one-sided level of the test.
#' @param conf_level The level of intervals. For the simultaneous search's one-sided bound it is by
#'   default `1 - alpha`, so that the bound agrees with the test.
#' @param ... Not used.
#' @param measure See [outcomes]. For a time with no `horizon`, the
#'   simultaneous search takes the hazard ratio by default.
#' @param method `"simultaneous"` or `"split"`; see above.
#' @param studentize For the split, as in [rt_subgroup()]. The simultaneous search always does.
#' @param draws The number of re-randomizations. For the simultaneous search, `"auto"` is 50 over
#'   `alpha`, which leaves a p-value near 0.05 an error of 0.007. Plan more for a final analysis.
#' @return `find_subgroup()`: a result of one row, with the columns and methods of [rt_subgroup()].
#'   `subgroup` is the rule, and `n` and `n.treated` count its patients. **A subgroup was found only
#'   if `rejected` is `TRUE`.** [folds()] lists the rule's patients. `tidy()` adds the words
#'   `estimate.of` and `note`, and `rule.estimate`: the plain estimate in all the rule's patients,
#'   which choosing a rule inflates.
#'
#'   After the simultaneous search, `estimate` is the corrected one. One of `conf.low` and
#'   `conf.high` is the bound, and the other is the end of the scale. `tidy()` also has `bound`,
#'   `n.rest`, `rest.estimate` and `p.difference`, which asks if the rule's patients gain more than
#'   the rest; to allow for the search, it is never below `p.heterogeneity`. After the split, the
#'   estimate is that of the `n.inference` patients who were tested.
#' @examples
#' colon <- subset(survival::colon, etype == 1)
#' found <- find_subgroup(
#'   Surv(time, status) ~ rx, colon, ~ age + sex + nodes + extent + obstruct,
#'   alternative = "fewer_events", treated = "Lev+5FU", reference = "Obs",
#'   measure = "hazard_ratio", method = "simultaneous", seed = 1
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
                          at = NULL, method = c("split", "simultaneous")) {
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
  given$method <- NULL
  method <- check_choice(method, "method", c("split", "simultaneous"))
  # At another level, the bound could exclude no effect where the test does not.
  if (method == "simultaneous" && missing(conf_level)) {
    given$conf_level <- 1 - check_number(alpha, "alpha", 0, 1, open = TRUE)
  }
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
  new_search(with_call(analyse(paste0(method, "_search"), formula, data, given), match.call()))
}

# The stored row is that of the tested patients, and two columns count all who meet the rule.
new_search <- function(analysis) {
  found <- new_result(analysis)
  found[c("n", "n.treated")] <- analysis$search[c("n", "n.treated")]
  class(found) <- c("adasplit_search", class(found))
  found
}

prepare_search <- function(comparisons, settings) {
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

conclude_search <- function(job, run) {
  trial <- with_rule(job, run)
  inside <- trial$terms[[1]]$members == 1
  trial$also_estimated <- inside
  trial$search$differences <- describe_differences(job$candidates, inside, is.na(run$revealed$step))
  list(trial)
}

# The trial with the rule as its one subgroup, and with the `search` that found it.
with_rule <- function(job, run) {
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
  trial
}

describe_search <- function(run, candidates) {
  list(
    candidates = lapply(candidates, function(one) one[names(one) != "values"]),
    conditions = .mapply(list, c(list(), run$conditions), NULL), either = run$search$either == 1,
    revealed = sum(!is.na(run$revealed$step)), heterogeneity = run$search$heterogeneity,
    chances = run$candidates$probability, slices = list2DF(c(list(), run$slices)),
    in_rule = run$rule, pictured_horizon = run$search$pictured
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
