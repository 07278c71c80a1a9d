# Recurrent events: `Surv(start, stop, event)`, with the patient as the design's `clusters`. The
# rest of the reader then sees one row for each patient.

# Takes and gives a `source`, as of read_source(). `formulas` name what must not vary in a patient.
spells_by_patient <- function(source, formula, formulas) {
  outcome <- source$outcome
  data <- source$data
  design <- source$design
  name <- term_name(formula[[2]])
  if (is.null(design$clusters)) {
    abort_refusal("recurrent_without_patients", c(
      sprintf("`%s` has intervals at risk, so the design must say whose they are.", name),
      "Name the patient, as in `design = design_complete(clusters = ~ id)`.",
      if (!is.null(design$replay)) "For a replayed design, count each patient's events instead."
    ))
  }
  ids <- read_design(design, source$read_term)$clusters
  check_rows(Reduce(`|`, lapply(ids, is.na)), "The patient `%s` is missing", names(ids)[1], NULL)
  code <- crossed_codes(ids, seq_len(nrow(data)))
  patient <- match(code, unique(code))
  rows <- which(!duplicated(patient))
  who <- function(row) name_patient(ids, row)
  spells <- usable_spells(outcome, patient, name, who)
  last <- !duplicated(spells$patient, fromLast = TRUE)
  patients <- one_row_each(data, patient, formulas, all.vars(formula[[2]]), who)
  design["clusters"] <- list(NULL)
  list(
    data = patients, rows = rows, design = design, read_term = term_reader(patients),
    outcome = list(
      kind = outcome$kind, spells = spells, time_unit = outcome$time_unit,
      y = spells$stop[last][match(seq_along(rows), spells$patient[last])],
      event = as.double(seq_along(rows) %in% spells$patient[spells$recurred == 1]),
      names = c(outcome$names, list(lost_intervals = nrow(data) - length(last))),
      unused = tabulate(patient) - tabulate(spells$patient, length(rows))
    )
  )
}

# In order of patient and time.
usable_spells <- function(outcome, patient, name, who) {
  spells <- list(
    patient = patient, start = outcome$start, stop = outcome$y, recurred = outcome$event
  )
  check_finite(spells$stop, name, seq_along(patient))
  tolerance <- time_tolerance(c(spells$start, spells$stop))
  lost <- !(spells$stop - spells$start > tolerance) %in% TRUE
  if (any(lost)) {
    events <- sum(spells$recurred[lost], na.rm = TRUE)
    (if (events > 0) warn else inform)(sprintf(
      "%s They hold %s, and the first is row %d.",
      describe_lost_intervals(sum(lost)), count_of(events, "event"), which(lost)[1]
    ))
  }
  kept <- which(!lost)[order(patient[!lost], spells$stop[!lost])]
  spells <- lapply(spells, `[`, kept)
  later <- which(duplicated(spells$patient))
  overlap <- later[spells$start[later] < spells$stop[later - 1] - tolerance]
  if (length(overlap) > 0) {
    abort(
      sprintf(
        "The intervals of `%s` overlap for %s. The first is %s, in rows %d and %d.", name,
        count_of(length(unique(spells$patient[overlap])), "patient"), who(kept[overlap[1]]),
        kept[overlap[1] - 1], kept[overlap[1]]
      ),
      "`clusters` must name the patient, and each interval start at or after the last one's stop."
    )
  }
  spells$start[later] <- pmax(spells$start[later], spells$stop[later - 1])
  spells
}

# Times this close differ by rounding alone. The engine ties times within a smaller distance, which
# it takes from their mean, so it finds no interval empty that is kept here.
time_tolerance <- function(times) sqrt(.Machine$double.eps) * max(0, times[is.finite(times)])

describe_lost_intervals <- function(count, by_arm = NULL) {
  if (isTRUE(count > 0)) {
    sprintf(
      "Left out %s with a missing value, or with no time from start to stop.%s",
      count_of(count, "interval"), by_arm_sentence(by_arm)
    )
  }
}

# The spells of the kept patients, who are numbered anew.
kept_spells <- function(outcome, rows) {
  spells <- outcome$spells
  spells$patient <- match(spells$patient, rows)
  lapply(spells, `[`, !is.na(spells$patient))
}

recurrent_outcome <- new_timed_outcome(
  "recurrent events",
  list(hazard_ratio = list(
    columns = c("rate", "n"), figures = "exposure",
    source = "the model of Lin, Wei, Yang and Ying (2000), with Efron's method for ties"
  )),
  claims = function(input) identical(attr(input$values, "type"), "counting"),
  read = function(input) read_survival(input), by_patient = spells_by_patient, keep = kept_spells,
  spells = TRUE, object = "the times between events, %s", fixed = "events or follow-up",
  scores = "Each patient's events were turned into a martingale residual within %s."
)
