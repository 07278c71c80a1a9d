#' Designs that are replayed: minimization, permuted blocks and your own
#'
#' Each draw runs the trial's own algorithm again, over everyone in order of arrival. `data` must
#' therefore hold **every randomized patient**. Those with a missing outcome or subgroup stay in the
#' replay, with no weight.
#'
#' A replay cannot hold some patients' treatments fixed, so each subgroup is tested on its own
#' outcomes alone. The methods are `"adjusted"`, `"unadjusted"` and `"scan"`, and the adjustments
#' `"union"` and `"holm"`. Treatments that the design could not have given are an error, and very
#' unlikely ones a warning.
#'
#' Large-sample intervals ignore the balance that the design enforced. They are conservative unless
#' `covariates` holds the factors or strata, so add those.
#'
#' @section Your own design:
#' A function gets `data` without its treatment and outcome, which no draw may depend on; so a
#' response-adaptive design cannot be replayed. The rows are in the order of `data`, so the function
#' must sort them by arrival itself. It must not set a seed: the analysis does, and calls it until
#' there are `draws` assignments, and at least 200. For `draws = "auto"` there are 10,000.
#'
#' All columns of a matrix are used, whatever `draws` is. If they are distinct and hold the actual
#' assignment, as after constrained randomization, they are taken as the whole design and the
#' p-value is exact. Each patient's chance of treatment, and any clusters, are read from the
#' assignments. `studentize = TRUE` cannot see what a custom design balances, so it makes no promise
#' about the average effect.
#'
#' @param factors A one-sided formula of the factors that were balanced.
#' @param order A one-sided formula for the order of arrival: numbers, dates or times, with no ties.
#'   Later variables break the ties of earlier ones. For blocks, ties between strata do not matter.
#' @param prob The probability of the arm that leaves less imbalance. A tie is settled by a fair
#'   coin. Minimization (Pocock and Simon 1975) is at 1:1 only, since other ratios need a variant
#'   that keeps each arrival's probability; use `design_custom()` for those.
#' @param weights One for each factor, in their order or by name. By default they are equal.
#' @param imbalance Whether a factor's imbalance is the absolute difference between the arms in the
#'   arrival's level (`"range"`), or its square (`"variance"`).
#' @param ... Not used.
#' @param sizes The sizes of a block, all equally likely. The last block may be unfinished.
#' @param strata A one-sided formula for the strata, each with its own blocks. Variables are
#'   crossed.
#' @param ratio Treated to control, in every block.
#' @param draw A `function(data)` that gives one assignment of its rows, using R's random numbers,
#'   or a matrix with a column for each assignment. The function may also return such a matrix. An
#'   assignment holds the treatment's own values, or else `TRUE` or 1 for the treated arm.
#' @return A design, for the `design` argument of [rt_subgroup()] and [subgroup_report()].
#' @seealso [allocate()], and [design] for complete and Bernoulli randomization.
#' @references
#' Pocock, S. J. and Simon, R. (1975). Sequential treatment assignment with balancing for prognostic
#' factors in the controlled clinical trial. *Biometrics*, 31, 103-115.
#' @examples
#' design_minimization(~ site + sex + I(age > 65), order = ~ entry)
#' design_blocks(c(4, 6), order = ~ entry, strata = ~ site)
#' design_custom(function(data) sample(rep_len(0:1, nrow(data))))
#' @name design_replayed
NULL

#' @rdname design_replayed
#' @export
design_minimization <- function(factors, order, prob = 0.8, weights = NULL,
                                imbalance = c("range", "variance"), ...) {
  if ("ratio" %in% dots_names(...)) {
    abort(
      "`design_minimization()` takes no `ratio`: it allocates 1:1.",
      "For another ratio, give the trial's own algorithm to `design_custom()`."
    )
  }
  check_no_dots(...)
  force_arguments()
  if (missing(factors) || !has_terms(factors, "factors", "~ sex")) {
    abort("`factors` is needed, as in `~ site + sex`.")
  }
  new_replay(
    "minimization", factors, check_order(order),
    prob = check_number(prob, "prob", 0.5, 1),
    weights = check_factor_weights(weights, names(factor_terms(factors))),
    imbalance = check_choice(imbalance, "imbalance", c("range", "variance"))
  )
}

#' @rdname design_replayed
#' @export
design_blocks <- function(sizes, order, strata = NULL, ratio = c(1, 1)) {
  force_arguments()
  is_whole <- function(x, most) is.numeric(x) && length(x) > 0 && all(x %in% seq_len(most))
  if (!is_whole(ratio, 1000) || length(ratio) != 2) {
    abort_argument("ratio", "two whole numbers, treated and control, such as `c(2, 1)`", ratio)
  }
  if (missing(sizes) || !is_whole(sizes, 1e5) || any((sizes * ratio[1]) %% sum(ratio) != 0)) {
    abort(sprintf(
      "`sizes` must be whole numbers that divide in the ratio %d:%d, such as %d.",
      ratio[1], ratio[2], 2 * sum(ratio)
    ))
  }
  new_replay(
    "blocks", if (has_terms(strata, "strata", "~ site")) strata, check_order(order),
    sizes = as.double(sizes), treated = ratio[[1]], controls = ratio[[2]]
  )
}

#' @rdname design_replayed
#' @export
design_custom <- function(draw) {
  force_arguments()
  if (missing(draw) || !(is.function(draw) || (is.matrix(draw) && length(draw) > 0))) {
    abort("`draw` must be a `function(data)`, or a matrix with a column for each assignment.")
  }
  new_replay("custom", NULL, NULL, draw = draw)
}

# `factors` are what the design balances: minimization's factors, or the strata of blocks.
new_replay <- function(kind, factors, order, ...) {
  structure(
    list(factors = factors, order = order, replay = list(kind = kind, ...)),
    class = "adasplit_design"
  )
}

has_terms <- function(formula, argument, example) {
  length(all.vars(check_one_sided(formula, argument, example))) > 0 &&
    length(parse_terms(formula, argument)$terms) > 0
}

check_order <- function(order) {
  if (missing(order) || !has_terms(order, "order", "~ entry")) {
    abort("`order` is needed: a column with the order of arrival, as in `order = ~ entry`.")
  }
  order
}

# For each term, named by it, the variables that it crosses.
factor_terms <- function(formula) {
  parsed <- parse_terms(formula, "factors")
  terms <- lapply(parsed$terms, function(term) parsed$variables[term])
  names(terms) <- vapply(terms, function(set) paste(vapply(set, term_name, ""), collapse = ":"), "")
  terms
}

check_factor_weights <- function(weights, factors) {
  if (is.null(weights)) {
    return(rep(1, length(factors)))
  }
  fits <- is.numeric(weights) && length(weights) == length(factors) &&
    (is.null(names(weights)) || setequal(names(weights), factors))
  if (!fits || !all(is.finite(weights) & weights > 0)) {
    expected <- paste("a number above 0 for each of", enumerate(backtick(factors)))
    abort_argument("weights", expected, weights)
  }
  as.double(if (is.null(names(weights))) weights else weights[factors])
}

format_replay <- function(design) {
  replay <- design$replay
  named <- function(formula) deparse1(formula[[2]])
  in_order <- function() sprintf(", in order of %s", named(design$order))
  switch(replay$kind,
    minimization = paste0(
      sprintf("minimization on %s (%s, ", named(design$factors), replay$imbalance),
      if (length(unique(replay$weights)) > 1) {
        sprintf("weights %s, ", enumerate(replay$weights, Inf))
      },
      sprintf("probability %s)", format_number(replay$prob, digits = 3)), in_order()
    ),
    blocks = paste0(
      sprintf(
        "permuted blocks of %s at %d:%d", enumerate(replay$sizes, Inf, "or"),
        replay$treated, replay$controls
      ),
      if (!is.null(design$factors)) sprintf(" within strata (%s)", named(design$factors)),
      in_order()
    ),
    custom = paste(
      "a custom design, given as a", if (is.function(replay$draw)) "function" else "matrix"
    )
  )
}
