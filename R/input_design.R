# Reads a design's columns, and checks that the treatments could have come from it.

# Named lists of the columns behind `strata`, `clusters` and `prob`.
read_design <- function(design, read_term) {
  columns <- list()
  for (part in c("strata", "clusters", "prob")) {
    formula <- design[[part]]
    if (inherits(formula, "formula")) {
      variables <- if (part == "prob") list(formula[[2]]) else parse_terms(formula, part)$variables
      if (names_nothing(formula)) {
        abort(sprintf("`%s` names no column.", part))
      }
      columns[[part]] <- read_variables(variables, environment(formula), part, read_term)
    }
  }
  columns
}

# The engine's `stratum`, `cluster` and `prob` for the kept rows.
code_design <- function(design, columns, rows, z) {
  coded <- list(
    stratum = crossed_codes(columns$strata, rows),
    cluster = crossed_codes(columns$clusters, rows),
    prob = if (is.numeric(design$prob)) rep(design$prob, length(rows))
  )
  if (!is.null(columns$prob)) {
    coded$prob <- check_probabilities(columns$prob[[1]][rows], names(columns$prob), rows)
  }
  if (!is.null(coded$cluster)) {
    check_clusters(coded, z, columns$clusters, rows)
    first <- !duplicated(coded$cluster)
    check_treated_share(z[first], coded$prob[first], "cluster")
  } else {
    check_treated_share(z, coded$prob, "patient")
  }
  coded
}

crossed_codes <- function(columns, rows) {
  if (length(columns) > 0) {
    cross_codes(lapply(columns, function(column) value_codes(kept_values(column, rows))))
  }
}

check_probabilities <- function(values, name, rows) {
  wrong <- if (is.numeric(values)) which(values <= 0 | values >= 1) else 1
  if (length(wrong) > 0) {
    abort(sprintf(
      "The probability `%s` must be a number above 0 and below 1, but is %s in row %d.",
      name, describe(values[wrong[1]]), data_row(rows, wrong[1])
    ))
  }
  as.double(values)
}

check_clusters <- function(coded, z, columns, rows) {
  leader <- match(coded$cluster, coded$cluster)
  reused <- "If cluster numbers repeat across sites, cross them: `clusters = ~ site + number`."
  shared <- list(treatment = z, stratum = coded$stratum, probability = coded$prob)
  for (property in names(Filter(Negate(is.null), shared))) {
    differs <- which(shared[[property]] != shared[[property]][leader])
    if (length(differs) > 0) {
      first <- differs[1]
      members <- coded$cluster == coded$cluster[first]
      values <- vapply(columns, function(column) quote_values(column[rows[first]]), "")
      abort(
        sprintf(
          "The %s varies inside %s of %s. The first is %s, with %s treated of %s.",
          property, format_count(length(unique(coded$cluster[differs]))),
          count_of(max(coded$cluster), "cluster"),
          paste(backtick(names(values)), values, sep = " = ", collapse = ", "),
          format_count(sum(z[members], na.rm = TRUE)), count_of(sum(members), "patient")
        ),
        "If patients were randomized within these groups, they are `strata`, not `clusters`.",
        reused
      )
    }
  }
}

# With unequal probabilities the binomial at their mean has the heavier tails, so this errs safe.
check_treated_share <- function(z, prob, noun) {
  if (is.null(prob) || anyNA(z)) {
    return()
  }
  groups <- list(seq_along(z))
  if (min(prob) < max(prob)) {
    distinct <- unique(prob)
    by <- if (length(distinct) <= 20) match(prob, distinct) else prob < 0.5
    groups <- c(groups, split(seq_along(z), by))
  }
  for (members in groups) {
    treated <- sum(z[members])
    expected <- sum(prob[members]) / length(members)
    lower <- stats::pbinom(treated, length(members), expected)
    upper <- stats::pbinom(treated - 1, length(members), expected, lower.tail = FALSE)
    if (min(lower, upper) < 1e-6) {
      abort(
        sprintf(
          "%s of %s are treated, which a probability of %s cannot explain.",
          format_count(treated), count_of(length(members), noun),
          format_number(expected, digits = 3)
        ),
        "Check `prob` and `treated`, or use `design_complete()`, which needs no probability."
      )
    }
  }
}
