# Opens what earlier releases stored, as an analysis of the present format.

check_format <- function(stored) {
  if (stored$format > result_format) {
    abort(
      sprintf("This result was saved by adasplit %s, in a newer format.", stored$version),
      "Update adasplit."
    )
  }
  stored
}

# `x` is the table that it was stored with.
upgrade_analysis <- function(stored, x) {
  if (stored$format >= 4) {
    return(stored)
  }
  analysis <- if (stored$format < 3) upgrade_to_format_3(stored, x) else stored
  renamed <- function(x, old, new) stats::setNames(x, replace(names(x), names(x) == old, new))
  analysis$trials <- lapply(analysis$trials, renamed, "partitions", "terms")
  analysis$rows <- renamed(analysis$rows, "block", "comparison")
  renamed(analysis, "trials", "comparisons")
}

upgrade_to_format_3 <- function(stored, x) {
  is_report <- inherits(x, "adasplit_report")
  analysis <- if (is_report) upgrade_report(stored, x) else upgrade_result(stored)
  design <- analysis$settings$design
  said <- function(words) grepl(words, design)
  replayed <- isTRUE(analysis$settings$replayed)
  stratified <- said("within strata") && !replayed
  analysis$settings$traits <- list(
    replayed = replayed, custom = said("^a custom design"), stratified = stratified,
    clustered = said("of clusters"),
    weighted = stratified || said("unit probabilities|^a custom design")
  )
  analysis$settings$interaction <- "Wald"
  analysis
}

upgrade_result <- function(old) {
  # Format 1 had no choice of these.
  if (old$format < 2) {
    old$settings[c("null", "interval", "scores", "studentize", "measure")] <- list(
      0, "large_sample", "raw", FALSE, if (is.null(old$settings$horizon)) "difference" else "rmst"
    )
    old$trial$other_arms <- 0L
  }
  known <- c("numeric", "binary", "ordinal", "survival")
  kinds <- Filter(function(kind) old$settings$measure %in% measures_for(kind), known)
  old$settings$kind <- if (!is.null(old$events) && "binary" %in% kinds) "binary" else kinds[1]
  labels <- lapply(old$trial$partitions, `[[`, "label")
  rows <- list(label = unlist(labels), term = rep(seq_along(labels), lengths(labels)))
  old$tests$row <- match(old$tests$subgroup, rows$label)
  by_row <- function(values, summary) unname(vapply(split(values, old$tests$row), summary, 0))
  rows$block <- rep(1L, length(rows$label))
  rows$exact <- by_row(old$tests$exact, min) == 1
  rows$p.value <- pmin(1, by_row(old$tests$p.value, function(p) length(p) * min(p)))
  rows$events.treated <- old$events$treated
  rows$events.control <- old$events$control
  old[c("trials", "rows", "units")] <- list(list(old$trial), list2DF(rows), list(old$units))
  old[setdiff(names(old), c("trial", "events"))]
}

# Format 2 knew a report's row by a number made of its counts and p-value, and kept no names.
upgrade_report <- function(old, x) {
  rows <- old$rows
  keys <- x$n.treated + pi * x$n.control + if (is.numeric(x$p.value)) x$p.value else NA
  at <- rep(NA_integer_, nrow(x))
  for (row in seq_along(at)) {
    gaps <- replace(abs(rows$key - keys[row]), at, Inf)
    near <- which(gaps <= min(gaps, 0.005))
    at[row] <- c(intersect(attr(x, "row.names")[row], near), near)[1]
  }
  shown <- match(seq_len(nrow(rows)), at)
  columns <- c(heading = "term", level = "level", stats::setNames(nm = c(by_arm("n"), "p.value")))
  rows[names(columns)] <- lapply(unclass(x)[columns], `[`, shown)
  old$settings$kind <- old$kind
  upward <- estimate_direction("greater", old$settings)
  rows$direction <- ifelse(rows$direction == upward, "greater", "less")
  old$rows <- rows
  old
}

scale_before_format_4 <- function(settings) {
  linear <- list(difference = "identity", rmst = "identity", win_probability = "logit")
  link <- c(linear[[settings$measure]], "log")[1]
  falls <- outcome_table[[settings$kind]]$timed && settings$measure != "rmst"
  list(link = link, none = c(identity = 0, logit = 0.5, log = 1)[[link]], direction = 1 - 2 * falls)
}
