# Reading and reshaping stored reports. A row's name is its number in the report as it was made.

# The stored rest of a report, with the `rows` that are still in its table.
report_of <- function(x, name = "x") {
  if (!inherits(x, "adasplit_report")) {
    abort_argument(name, "a result of `subgroup_report()`, with all its columns", x)
  }
  if (!is_whole_report(x)) {
    abort(
      "The report's rows no longer match what is stored with them.",
      "When you edit a report, keep its row names, columns, counts and p-values."
    )
  }
  report <- check_format(attr(x, "report"))
  report$subgroups <- sum(report$rows$term > 0)
  report$rows <- report$rows[attr(x, "row.names"), ]
  report
}

is_whole_report <- function(x) {
  rows <- attr(x, "row.names")
  inherits(x, "adasplit_report") && is.list(attr(x, "report")) &&
    all(report_columns %in% names(x)) && is.integer(rows) &&
    identical(row_keys(x), attr(x, "report")$rows$key[rows])
}

# Resetting the row names after a sort would otherwise tie rows to the wrong stored ones.
row_keys <- function(table) table$n.treated + pi * table$n.control + table$p.value

#' @export
as.data.frame.adasplit_report <- function(x, ...) plain_data_frame(x)

#' @export
`[.adasplit_report` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    return(part)
  }
  attr(part, "report") <- attr(x, "report")
  if (is_whole_report(part)) part else plain_data_frame(part)
}

#' @export
rbind.adasplit_report <- function(...) rbind.adasplit_result(...)

#' Do the subgroups differ?
#'
#' For each term of a report, a Wald test that its levels share one effect on the scale of the
#' measure, which is the logarithm for a ratio. It allows for clusters that span the levels. Unlike
#' the report's other p-values, it rests on large samples, and is not adjusted for multiplicity.
#'
#' @param report A result of [subgroup_report()].
#' @return A data frame with a row for each term, and with several treated arms for each `arm`:
#' \describe{
#'   \item{`term`}{Its heading.}
#'   \item{`statistic`, `df`, `p.value`}{The chi-squared statistic and its degrees of freedom. Where
#'     the levels' intervals use Student's t, the p-value is from an F distribution.}
#'   \item{`contrast`, `estimate`, `conf.low`, `conf.high`}{For two levels, the difference between
#'     their effects or the ratio of their ratios.}
#'   \item{`note`}{The levels that were left out, since they have no estimate or no error.}
#' }
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' interactions(subgroup_report(y ~ z, synthetic, ~ I(x2 > 0) + subgroup, seed = 1))
#' @export
interactions <- function(report) {
  stored <- report_of(report, "report")
  terms <- length(stored$trials[[1]]$partitions)
  place <- ifelse(stored$rows$term > 0, (stored$rows$block - 1) * terms + stored$rows$term, NA)
  first <- which(!is.na(place) & !duplicated(place))
  tests <- stored$interactions[place[first], ]
  tests$term <- report$term[first]
  row.names(tests) <- NULL
  tests
}
