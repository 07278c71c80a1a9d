#' Do the subgroups differ?
#'
#' For each variable of a report, a score test that its levels share one effect on the scale of the
#' measure, which is the logarithm for a ratio. It allows for clusters that span the levels. Unlike
#' the report's other p-values, it rests on large samples. It rejects too seldom where an arm of a
#' level has under five events, or for rates under ten patients with any; and where a level
#' has only a few pairs or clusters. With a dozen pairs of very unequal clusters in each level, it
#' rejects a little too often.
#'
#' A report of a [fitted model][fitted_models] or of imputations compares its rows' estimates by a
#' Wald test instead.
#'
#' Among ten variables that change nothing, one has `p.value` under 0.05 in four trials out of ten.
#' `adj.p.value` allows for that. To see how much of an odd row may be noise, use
#' `subgroup_report(shrink = TRUE)`.
#'
#' @param report A result of [subgroup_report()].
#' @return A data frame with a row for each variable, and with several treated arms for each `arm`:
#' \describe{
#'   \item{`term`}{Its heading.}
#'   \item{`statistic`, `df`, `p.value`}{The chi-squared statistic and its degrees of freedom. The
#'     p-value allows for the lighter tail that the statistic has where levels are small. With
#'     imputations, or any model but Poisson's for counts, it is an F statistic.}
#'   \item{`contrast`, `estimate`, `conf.low`, `conf.high`}{For two levels, the difference between
#'     their effects or the ratio of their ratios.}
#'   \item{`note`}{The levels that were left out, since they say nothing of the effect: they have
#'     one arm, or for a ratio no event in either.}
#'   \item{`adj.p.value`}{`p.value` by Holm's method, over all the variables and arms that were
#'     tested, even if rows of the report have since been dropped.}
#'   \item{`p.trend`}{For three or more levels in order, from an ordered factor or [cut()]: a test
#'     with one degree of freedom against an effect that changes by equal steps from each level
#'     that has patients to the next. It is not adjusted. Choose it or `p.value` in advance.}
#' }
#' The last two are `NA` in a report that was saved by version 0.2.0.
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' interactions(subgroup_report(y ~ z, synthetic, ~ I(x2 > 0) + cut(x1, 4), seed = 1))
#' @export
interactions <- function(report) {
  analysis <- report_of(report, "report")
  numbers <- interaction_numbers(analysis)
  first <- which(!is.na(numbers) & !duplicated(numbers))
  tests <- analysis$interactions[numbers[first], ]
  tests$term <- report$term[first]
  # Format 2 had neither.
  tests[setdiff(c("adj.p.value", "p.trend"), names(tests))] <- list(rep(NA_real_, nrow(tests)))
  row.names(tests) <- NULL
  tests
}

# By row, the line of its term among the interactions.
interaction_numbers <- function(analysis) {
  rows <- analysis$rows
  terms <- length(analysis$comparisons[[1]]$terms)
  ifelse(rows$term > 0, (rows$comparison - 1) * terms + rows$term, NA)
}

# The engine's table, with the words for its terms and contrasts.
name_interactions <- function(analysis, headings) {
  tests <- analysis$interactions
  rows <- analysis$rows
  number <- factor(interaction_numbers(analysis), seq_len(nrow(tests)))
  levels_of <- function(chosen) unname(split(rows$level[chosen], number[chosen]))
  used <- levels_of(which(rows$compared))
  joint <- if (measure_of(analysis$settings)$ratio) " over " else " minus "
  named <- list(
    term = rep_len(headings, nrow(tests)), statistic = tests$statistic,
    df = replace(lengths(used) - 1L, lengths(used) < 2, NA), p.value = tests$p.value,
    contrast = vapply(used, function(levels) {
      if (length(levels) == 2) paste(rev(levels), collapse = joint) else NA_character_
    }, ""),
    estimate = tests$estimate, conf.low = tests$conf.low, conf.high = tests$conf.high,
    note = vapply(levels_of(which(!rows$compared)), function(levels) {
      if (length(levels) == 0) NA_character_ else paste("Left out:", enumerate(levels, Inf))
    }, "")
  )
  named$arm <- rows[["arm"]][match(levels(number), number)]
  named$adj.p.value <- tests$adj.p.value
  in_order <- vapply(analysis$comparisons[[1]]$terms, function(term) {
    length(term$cells) == 1 && is.ordered(term$cells[[1]])
  }, TRUE)
  named$p.trend <- replace(tests$p.trend, !in_order, NA)
  list2DF(named)
}
