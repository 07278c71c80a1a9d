# What every kind of outcome has. Each fills this in within a file of its own, and is registered in
# outcomes.R. Other code reads these fields, and never asks which kind it holds.

# - `claims` says whether it reads an `input`: the formula's left side as `values`, `term` and
#   `name`, with the `offset`, `cause` and `censoring`, and the `formula`, `data` and `read_term`.
# - `read` makes of that a list of `y`, and maybe of an `event`, more `columns` for the engine,
#   `names` for the printout, a `time_unit`, and `gaps` that leave rows out.
# - `narrows` says whether the complete values of another kind are a special case, this one.
# - `by_patient` turns rows into patients, and `keep` gives the engine's columns for some of them.
# - `takes` names its own arguments. `spells` says that its rows are intervals, `timed` that a
#   "greater" outcome is a later event, and `dated` that its times have a unit.
# - `events` is TRUE if it counts events, FALSE if it cannot, and NA if its values must show it.
#   `good_or_bad` says that the event is as often a good one, and `zero_one` that it is 0 or 1.
# - `words` complete "the outcome is", and `fixed` is what the null says was not changed.
# - `verbs` and `object` say what each direction of a test means, and `scores` what it sums.
# - `measures` are those that suit it, each with what it changes here or in `measure_table`.
new_outcome <- function(words, measures, claims = function(input) FALSE, read = NULL,
                        narrows = function(kind, y) FALSE,
                        by_patient = function(source, ...) source,
                        keep = function(outcome, rows) lapply(outcome$columns, `[`, rows),
                        takes = NULL, spells = FALSE, timed = FALSE, dated = timed, events = TRUE,
                        good_or_bad = FALSE, zero_one = FALSE, scores = NULL,
                        verbs = c(greater = "raises", less = "lowers"), object = "%s",
                        fixed = "outcome") {
  as.list(environment())
}

new_timed_outcome <- function(..., object = "the time to the event, %s",
                              scores = "Times were turned into log-rank scores within %s.") {
  new_outcome(
    ...,
    timed = TRUE, scores = scores, verbs = c(greater = "lengthens", less = "shortens"),
    object = object
  )
}

in_risks <- list(title = "Risk difference", estimand = "difference in risks", points = TRUE)

by_horizon <- function(curves) {
  list(
    horizon = TRUE, until = "by", columns = c("risk", "events", "n"), figures = "risk",
    source = paste(curves, "curves, with errors from their pseudo-values"),
    lacks = "no patients, too short a follow-up, or for a ratio no events",
    scores = "Times were turned into pseudo-values of that risk within %s, with the arms pooled.",
    verbs = c(greater = "lowers", less = "raises"), object = "the risk of the event, %s"
  )
}

# The value of its kind's `read`, with the name of that `kind`. Only a model gives the `values`.
read_outcome <- function(input) {
  term <- input$formula[[2]]
  if (is_call_to(term, "survival::Surv")) {
    term[[1]] <- quote(Surv)
  }
  # Among causes, a blank that comes first is censoring, as in plain R.
  read_term <- input$read_term
  if (!is.null(input$cause)) {
    read_term <- term_reader(input$data, flags = all.vars(term))
  }
  if (is.null(input$values)) {
    input$values <- read_term(term, environment(input$formula), "formula")
  }
  input[c("term", "name")] <- list(term, term_name(term))
  kind <- names(outcome_table)[Position(function(entry) entry$claims(input), outcome_table)]
  takes <- outcome_table[[kind]]$takes
  if (!is.null(input$cause) && !"cause" %in% takes) {
    abort(
      sprintf("`cause` does not apply to `%s`.", input$name),
      "It needs `Surv(time, status)`, where `status` is a factor."
    )
  }
  if (!is.null(input$offset) && !"offset" %in% takes) {
    abort(sprintf("An offset needs a count of events, and `%s` is none.", input$name))
  }
  utils::modifyList(list(kind = kind), outcome_table[[kind]]$read(input))
}

narrowest_kind <- function(kind, y) {
  c(names(Filter(function(entry) entry$narrows(kind, y), outcome_table)), kind)[1]
}

# Squares of smaller differences would underflow, and look like a constant outcome.
check_outcome_scale <- function(y, name, rows) {
  spread <- max(check_finite(y, name, rows)) - min(y)
  if (spread > 0 && spread < 1e-100) {
    shown <- format_number(spread, digits = 3)
    abort(sprintf("`%s` varies by only %s.", name, shown), "Rescale it.")
  }
  y
}

check_rows <- function(wrong, problem, name, advice = "Correct the values, or set them to NA.") {
  wrong <- which(wrong)
  if (length(wrong) > 0) {
    where <- sprintf("in %s; the first is row %d.", count_of(length(wrong), "row"), wrong[1])
    abort(paste(sprintf(problem, name), where), advice)
  }
}
