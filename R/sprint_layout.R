# The columns of SPRINT's two files, and the checks of their values.

sprint_baseline_columns <- c(
  "MASKID", "INTENSIVE", "NEWSITEID", "RISK10YRS", "INCLUSIONFRS", "SBP", "DBP", "N_AGENTS",
  "NOAGENTS", "SMOKE_3CAT", "ASPIRIN", "EGFR", "SCREAT", "SUB_CKD", "RACE_BLACK", "AGE", "FEMALE",
  "SUB_CVD", "SUB_CLINICALCVD", "SUB_SUBCLINICALCVD", "SUB_SENIOR", "RACE4", "CHR", "GLUR", "HDL",
  "TRR", "UMALCR", "BMI", "STATIN", "SBPTERTILE"
)

sprint_outcome_columns <- c("EVENT_PRIMARY", "T_PRIMARY")

sprint_columns <- c(sprint_baseline_columns, sprint_outcome_columns)

sprint_required_baseline <- c(
  "MASKID", "INTENSIVE", "NEWSITEID", "RISK10YRS", "SBP", "DBP", "N_AGENTS", "SMOKE_3CAT",
  "ASPIRIN", "EGFR", "SCREAT", "AGE", "FEMALE", "RACE4", "CHR", "GLUR", "HDL", "TRR", "UMALCR",
  "BMI", "STATIN"
)

sprint_flag_columns <- c(
  "INTENSIVE", "INCLUSIONFRS", "NOAGENTS", "ASPIRIN", "SUB_CKD", "RACE_BLACK", "FEMALE", "SUB_CVD",
  "SUB_CLINICALCVD", "SUB_SUBCLINICALCVD", "SUB_SENIOR", "STATIN", "EVENT_PRIMARY"
)

sprint_number_columns <- setdiff(sprint_columns, c("MASKID", "NEWSITEID", "RACE4"))

sprint_races <- c("WHITE", "BLACK", "HISPANIC", "OTHER")

is_sprint_outcome <- function(names) grepl("^(EVENT|T)_", names)

# Checks a table and gives its columns their types. A data frame's other columns stay as they are.
parse_sprint_table <- function(table, required, guess_others) {
  check_sprint_columns(table, required)
  known <- intersect(names(table$columns), sprint_columns)
  for (name in known) {
    table$columns[[name]] <- text_or_number_column(table, name)
  }
  numbers_as_text <- Filter(is.character, table$columns[intersect(known, sprint_number_columns)])
  mark <- find_decimal_mark(unlist(numbers_as_text, use.names = FALSE), table$delimiter)
  for (name in if (guess_others) names(table$columns) else known) {
    table$columns[[name]] <- parse_sprint_column(table, name, mark)
  }
  table
}

check_sprint_columns <- function(table, required) {
  found <- names(table$columns)
  absent <- setdiff(required, found)
  if (length(absent) > 0) {
    other_table <- setdiff(c("RISK10YRS", "EVENT_PRIMARY"), required)
    looks_swapped <- other_table %in% found && sum(required %in% found) <= length(required) / 2
    abort(
      sprintf("%s has no column %s.", table$label, enumerate(backtick(absent), last = "or")),
      sprintf("Its columns are %s.", enumerate(backtick(found))),
      if (looks_swapped) "Give the baseline table first and the outcomes second."
    )
  }
}

text_or_number_column <- function(table, name) {
  values <- table$columns[[name]]
  if (is.factor(values) || is.character(values)) {
    return(clean_cells(if (is.factor(values)) values else unclass(values)))
  }
  if (!(is.numeric(values) || is.logical(values)) || !is.null(dim(values))) {
    abort(sprintf(
      "Column `%s` of %s must hold numbers or text, not values of class %s.",
      name, table$label, class(values)[1]
    ))
  }
  as.double(if (inherits(values, "haven_labelled")) unclass(values) else values)
}

parse_sprint_column <- function(table, name, mark) {
  values <- table$columns[[name]]
  if (name %in% c("MASKID", "INTENSIVE", sprint_outcome_columns)) {
    check_cells(table, name, is.na(values), "a value in every row", "Fill it in or remove the row.")
  }
  if (name == "MASKID") {
    parse_sprint_ids(table)
  } else if (name == "RACE4") {
    check_codes(table, name, upper_case(values), sprint_races)
  } else if (name %in% sprint_flag_columns) {
    check_codes(table, name, parse_flags(values, mark), c(0, 1))
  } else if (name == "SMOKE_3CAT") {
    check_codes(table, name, as_numbers(values, mark), 1:4)
  } else if (name %in% sprint_number_columns) {
    parse_measurements(table, name, mark)
  } else if (is.character(values)) {
    numbers_if_possible(values, mark)
  } else {
    values
  }
}

parse_sprint_ids <- function(table) {
  ids <- table$columns$MASKID
  ids <- if (is.character(ids)) upper_case(ids) else sprintf("%.15g", ids)
  repeated <- anyDuplicated(ids)
  if (repeated > 0) {
    abort(
      sprintf(
        "Column `MASKID` of %s has %s more than once, in rows %s.", table$label,
        quote_values(ids[repeated]), enumerate(table$rows[ids == ids[repeated]])
      ),
      "Each participant must have exactly one row."
    )
  }
  ids
}

as_numbers <- function(values, mark) {
  if (is.character(values)) parse_numbers(values, mark) else values
}

parse_flags <- function(values, mark) {
  flags <- as_numbers(values, mark)
  ifelse(is.na(flags), match(upper_case(values), c("FALSE", "TRUE")) - 1, flags)
}

parse_measurements <- function(table, name, mark) {
  values <- table$columns[[name]]
  numbers <- as_numbers(values, mark)
  unreadable <- !is.finite(numbers) & !is.na(values)
  check_cells(table, name, unreadable, "numbers", decimal_mark_hint(values[unreadable][1], mark))
  if (name == "T_PRIMARY") {
    check_cells(table, name, numbers < 0, "days of follow-up, 0 or more")
  }
  numbers
}

check_codes <- function(table, name, parsed, codes) {
  unknown <- !parsed %in% codes & !is.na(table$columns[[name]])
  check_cells(table, name, unknown, enumerate(quote_values(codes), last = "or"))
  parsed
}

check_cells <- function(table, name, wrong, expected, hint = NULL) {
  wrong <- which(wrong)
  if (length(wrong) > 0) {
    value <- table$columns[[name]][wrong[1]]
    abort(
      sprintf(
        "Column `%s` of %s must hold %s, but row %d has %s.", name, table$label, expected,
        table$rows[wrong[1]], if (is.na(value)) "none" else quote_values(value)
      ),
      if (length(wrong) > 1) sprintf("Rows to correct: %s.", enumerate(table$rows[wrong])),
      hint
    )
  }
}
