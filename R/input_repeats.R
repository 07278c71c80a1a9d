# Notices several rows for each patient, which would pass for that many patients.

# Names that say that a column identifies someone, or a group that can be randomized.
identifier_names <- paste0(
  "(?i:(^|[^a-z])(id|pid|pt|ptno)($|[^a-z])|subj|patient|^pat(id|no|num)|participant|person|",
  "^(rand|study|case|record)[._ ]?(id|no|num)|cluster|school|village|household|family)|[a-z]I[Dd]$"
)

# `z` and `cluster` are those of the kept `rows`, and `skipped` names the columns that have a role.
warn_of_repeated_units <- function(data, rows, z, cluster, skipped) {
  if (!is.null(cluster)) {
    leaders <- !duplicated(cluster)
    rows <- rows[leaders]
    z <- z[leaders]
  }
  headers <- names(data)
  named <- grepl(identifier_names, headers, perl = TRUE)
  # Each arm may have doses of its own.
  candidates <- which(!headers %in% skipped & (named | !grepl("dose|dosage", headers, TRUE)))
  samples <- lapply(unique(pmin(c(40, 3000, Inf), length(z))), spread_over, units = seq_along(z))
  counts <- vapply(candidates, function(at) {
    count_repeated_units(.subset2(data, at), rows, z, samples, named[at])
  }, 0)
  if (any(counts > 0)) {
    best <- order(!(named[candidates] & counts > 0), -counts)[1]
    name <- headers[candidates[best]]
    warn(
      sprintf(
        "`%s` has %s for %s, and each value has one arm. It looks like what was randomized.",
        name, count_of(counts[best], "value"),
        count_of(length(z), if (is.null(cluster)) "row" else "cluster")
      ),
      "If so, the p-values and intervals are wrong. If the rows are a patient's visits, keep the",
      "visit of interest, or one summary of them. If whole groups were randomized, use",
      sprintf("`design_complete(clusters = ~ %s)`.", as_code(name)),
      subclass = "adasplit_repeated_units"
    )
  }
}

# The number of values in a column that looks like a repeated identifier, or else 0. Most columns
# are cleared by the first and smallest of the `samples`.
count_repeated_units <- function(column, rows, z, samples, named) {
  if (!is.atomic(column) || length(column) != NROW(column)) {
    return(0)
  }
  if (inherits(column, "integer64")) {
    column <- from_integer64(column)
  }
  for (sample in samples) {
    values <- unclass(.subset(column, rows[sample]))
    is_measured <- !named && is.double(values) && any(values != trunc(values), na.rm = TRUE)
    groups <- if (!is_measured) groups_of_one_arm(values, z[sample])
    if (is.null(groups)) {
      return(0)
    }
  }
  if (is_beyond_chance(groups$sizes, groups$arm, named)) length(groups$sizes) else 0
}

# Each value's number of rows and its arm; none if no value repeats, and NULL if one has both arms.
groups_of_one_arm <- function(values, z) {
  if (!anyDuplicated.default(values)) {
    return(list())
  }
  known <- if (is.character(values)) !values %in% c("", NA) else !is.na(values)
  arm <- z[known]
  first <- match(values[known], values[known])
  if (all(arm == arm[first])) {
    sizes <- tabulate(first, length(first))
    list(sizes = sizes[sizes > 0], arm = arm[sizes > 0])
  }
}

# Recodings of the arm have few values, or one large one.
is_beyond_chance <- function(sizes, arm, named) {
  fewest <- min(sum(arm), sum(1 - arm))
  many <- if (named) fewest >= 2 else fewest >= 6 && length(sizes) >= 20
  if (!many || max(sizes) > sum(sizes) * (if (named) 0.4 else 0.15)) {
    return(FALSE)
  }
  share <- sum(sizes * arm) / sum(sizes)
  sum(log(share^sizes + (1 - share)^sizes)) < log(if (named) 1e-2 else 1e-8)
}

# Copies of a trial, one under another, repeat its treatments in order and most of its outcomes.
warn_of_stacked_copies <- function(y, z) {
  n <- length(z)
  for (copies in (200:2)[n %% 200:2 == 0 & n >= 20 * 200:2]) {
    first <- seq_len(n / copies)
    own <- y[first]
    agreement <- mean(own == y[first + n / copies])
    if (agreement < 0.4 || any(z != z[first])) next
    chance <- sum(proportions(table(own, z[first]), 2)^2 %*% table(z[first])) / length(own)
    excess <- (agreement - chance) / (1 - chance)
    # Tables typed by hand repeat too, but have no random order and few values.
    varied <- length(unique(own)) >= 20 || looks_random(z[first])
    if (varied && isTRUE(excess > max(0.4, 6 / sqrt(length(own))))) {
      return(warn(
        sprintf("`data` looks like %d copies of one trial, as of stacked imputations.", copies),
        "If so, the p-values and intervals are wrong. Give `subgroup_report()` them as a list.",
        subclass = "adasplit_repeated_units"
      ))
    }
  }
}

looks_random <- function(z) {
  runs <- rle(z)$lengths
  length(runs) >= 10 && length(unique(runs)) >= 3
}
