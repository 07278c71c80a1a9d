#' Read the files of the SPRINT trial
#'
#' Reads `baseline.csv` and `outcomes.csv` of the Systolic Blood Pressure Intervention Trial,
#' checks them and joins them by participant. The data are not part of this package: NHLBI's
#' BioLINCC releases them on application. [simulate_sprint()] makes a synthetic stand-in.
#'
#' Public analysis code finds the two files in the folder `SPRINT-POP/data`, so look there first.
#'
#' @section Columns:
#' The layout comes from public analysis code and has never been checked against the real files.
#' Only the columns that the reanalysis needs are therefore required; any others are kept.
#'
#' | Table | Column | Values |
#' |---|---|---|
#' | both | `MASKID` | participant id, once in each table |
#' | baseline | `INTENSIVE` | 1 for intensive treatment, 0 for standard |
#' | baseline | `NEWSITEID` | site |
#' | baseline | `ASPIRIN`, `FEMALE`, `STATIN` | 0 or 1 |
#' | baseline | `SMOKE_3CAT` | 1 never, 2 former, 3 current, 4 not known |
#' | baseline | `RACE4` | `WHITE`, `BLACK`, `HISPANIC` or `OTHER` |
#' | baseline | `RISK10YRS`, `SBP`, `DBP`, `N_AGENTS`, `AGE`, `BMI` | numbers |
#' | baseline | `EGFR`, `SCREAT`, `CHR`, `GLUR`, `HDL`, `TRR`, `UMALCR` | numbers |
#' | outcomes | `EVENT_PRIMARY` | 1 for a primary event, otherwise 0 |
#' | outcomes | `T_PRIMARY` | days to that event or to the end of follow-up |
#'
#' Where present, `INCLUSIONFRS`, `NOAGENTS`, `RACE_BLACK`, `SUB_CKD`, `SUB_CVD`,
#' `SUB_CLINICALCVD`, `SUB_SUBCLINICALCVD` and `SUB_SENIOR` must be 0 or 1, and `SBPTERTILE` a
#' number. The id, the treatment and the two outcome columns must be complete. Elsewhere an empty
#' cell, `.`, `NA`, `N/A`, `#N/A`, `NaN` or `NULL` becomes `NA`.
#'
#' A column of this layout that is in both tables must agree between them. If any other column
#' differs, the outcomes' copy is kept under a name that ends in `_OUTCOMES`.
#'
#' @section Files saved by a spreadsheet:
#' Files may be UTF-8 or UTF-16, separated by commas, semicolons, tabs or vertical bars, with
#' decimal points or decimal commas. Rows above the header, empty rows, padding and the letter
#' case of column names, ids and `RACE4` make no difference. A name may be written as words, such as
#' `Event primary`. What could be read in two ways, such as `1,234` in a file with no other
#' decimals, is an error. Errors count a file's rows from its top, header included, as a spreadsheet
#' does.
#'
#' @param baseline The path of the baseline file, or a data frame. If `outcomes` is left out: the
#'   folder that holds `baseline.csv` and `outcomes.csv` (in any letter case), or one file or data
#'   frame with the columns of both.
#' @param outcomes The path of the outcomes file, or a data frame.
#' @return A data frame with one row per participant, sorted by `MASKID`, with upper-case column
#'   names. Data that carry a mark of [simulate_sprint()], its `SYNTHETIC` column or its ids, come
#'   back with that column and the class `adasplit_synthetic`.
#' @seealso [write_sprint()]
#' @export
#' @examples
#' # Synthetic files stand in for the real ones.
#' folder <- tempfile("synthetic-sprint")
#' write_sprint(simulate_sprint(seed = 1), folder)
#'
#' trial <- read_sprint(folder)
#' trial[1:3, c("MASKID", "INTENSIVE", "AGE", "EVENT_PRIMARY", "T_PRIMARY")]
#'
#' same <- read_sprint(file.path(folder, "baseline.csv"), file.path(folder, "outcomes.csv"))
#' identical(same, trial)
#' unlink(folder, recursive = TRUE)
read_sprint <- function(baseline, outcomes = NULL) {
  if (missing(baseline)) {
    abort("`baseline` is missing.", "Give the paths of the two files, or of their folder.")
  }
  if (is.null(outcomes) && is_path(baseline) && dir.exists(baseline)) {
    outcomes <- find_sprint_file(baseline, "outcomes.csv")
    baseline <- find_sprint_file(baseline, "baseline.csv")
  }
  columns <- if (is.null(outcomes)) {
    read_joined_sprint(baseline, "baseline")
  } else {
    join_sprint_tables(
      load_sprint_table(baseline, "baseline", sprint_required_baseline),
      load_sprint_table(outcomes, "outcomes", c("MASKID", sprint_outcome_columns))
    )
  }
  new_sprint(columns, synthetic = is_synthetic(baseline) || is_synthetic(outcomes))
}

is_path <- function(value) {
  is.character(value) && length(value) == 1 && !is.na(value) && nzchar(value)
}

files_named <- function(folder, names) {
  files <- list.files(folder)
  pattern <- sprintf("^(%s)$", paste(gsub(".", "[.]", names, fixed = TRUE), collapse = "|"))
  sort(files[grepl(pattern, files, ignore.case = TRUE, useBytes = TRUE)], method = "radix")
}

find_sprint_file <- function(folder, name) {
  found <- files_named(folder, name)
  if (length(found) != 1) {
    problem <- if (length(found) == 0) {
      paste("no file", quote_values(name))
    } else {
      paste("both", enumerate(quote_values(found)))
    }
    abort(
      sprintf("The folder %s has %s.", quote_values(folder), problem),
      "Give the paths of the two files as `baseline` and `outcomes`."
    )
  }
  file.path(folder, found)
}

load_sprint_table <- function(source, argument, required) {
  if (is.data.frame(source)) {
    table <- new_table(as.list(source), seq_len(nrow(source)), backtick(argument))
    return(parse_sprint_table(table, required, guess_others = FALSE))
  }
  if (!is_path(source)) {
    abort_argument(argument, "a path or a data frame", source)
  }
  if (dir.exists(source)) {
    abort(
      sprintf("`%s` is a folder, %s.", argument, quote_values(source)),
      "Give a folder as the only argument, or give the paths of both files."
    )
  }
  if (!file.exists(source)) {
    abort(sprintf("`%s` is %s, which does not exist.", argument, quote_values(source)))
  }
  parse_sprint_table(read_table_file(source, "MASKID"), required, guess_others = TRUE)
}

read_joined_sprint <- function(source, argument) {
  table <- load_sprint_table(source, argument, sprint_required_baseline)
  absent <- setdiff(sprint_outcome_columns, names(table$columns))
  if (length(absent) > 0) {
    abort(
      sprintf("%s has no column %s.", table$label, enumerate(backtick(absent), last = "or")),
      "Join it to the outcomes with `read_sprint(baseline, outcomes)`."
    )
  }
  table$columns
}

join_sprint_tables <- function(baseline, outcomes) {
  unmatched <- c(describe_unmatched(baseline, outcomes), describe_unmatched(outcomes, baseline))
  if (length(unmatched) > 0) {
    abort(
      unmatched,
      "Both tables must list the same participants. Check that they come from the same release."
    )
  }
  position <- match(baseline$columns$MASKID, outcomes$columns$MASKID)
  columns <- baseline$columns
  for (name in names(outcomes$columns)) {
    values <- take_rows(outcomes$columns[[name]], position)
    if (!name %in% names(columns)) {
      columns[[name]] <- values
    } else if (name %in% sprint_columns) {
      check_tables_agree(baseline, outcomes, name, position)
    } else if (!identical(columns[[name]], values)) {
      columns <- c(columns, stats::setNames(list(values), paste0(name, "_OUTCOMES")))
    }
  }
  stats::setNames(columns, make.unique(names(columns), sep = "_"))
}

describe_unmatched <- function(table, other) {
  ids <- table$columns$MASKID
  unmatched <- which(!ids %in% other$columns$MASKID)
  if (length(unmatched) > 0) {
    places <- sprintf("%s (row %d)", quote_values(ids[unmatched]), table$rows[unmatched])
    sprintf(
      "Column `MASKID` of %s has %s that %s lacks: %s.", table$label,
      count_of(length(unmatched), "id"), other$label, enumerate(places, most = 3)
    )
  }
}

check_tables_agree <- function(baseline, outcomes, name, position) {
  first <- baseline$columns[[name]]
  second <- outcomes$columns[[name]][position]
  row <- which(first != second | is.na(first) != is.na(second))[1]
  if (!is.na(row)) {
    abort(
      sprintf(
        "Column `%s` is %s in row %d of %s, but %s in row %d of %s.", name,
        quote_values(first[row]), baseline$rows[row], baseline$label,
        quote_values(second[row]), outcomes$rows[position[row]], outcomes$label
      ),
      sprintf(
        "Both rows are participant %s. Correct one, or remove the column from one table.",
        quote_values(baseline$columns$MASKID[row])
      )
    )
  }
}

# Rows and columns get a fixed order, so that results do not depend on how the files were sorted.
new_sprint <- function(columns, synthetic) {
  ids <- columns$MASKID
  synthetic <- synthetic || has_synthetic_mark(columns) || any(is_synthetic_id(ids))
  others <- setdiff(names(columns), sprint_columns)
  others <- others[order(others == "SYNTHETIC", is_sprint_outcome(others))]
  columns <- columns[c(intersect(sprint_columns, names(columns)), others)]
  rows <- order(if (all(grepl("^[0-9]+$", ids))) as.numeric(ids) else ids, ids, method = "radix")
  data <- structure(
    lapply(columns, take_rows, rows),
    class = "data.frame", row.names = c(NA, -length(ids))
  )
  if (synthetic) mark_synthetic(data) else data
}
