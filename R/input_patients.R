# From several rows for each patient to one.

# `patient` numbers them in order of appearance, and `who` names a row's. The columns that
# `formulas` use must not vary within one; in them, `.` stands for all but the `outcomes`.
one_row_each <- function(data, patient, formulas, outcomes, who) {
  first <- which(!duplicated(patient))
  others <- other_columns(data, outcomes)
  baseline <- names_in_formulas(lapply(formulas, without_dot, others), data)
  columns <- Map(function(column, header) {
    take_rows(column, if (header %in% baseline) known_rows(column, header, patient, who) else first)
  }, as.list(data), names(data))
  structure(columns, row.names = .set_row_names(length(first)), class = "data.frame")
}

name_patient <- function(ids, row) {
  values <- vapply(ids, function(id) quote_values(id[row]), "")
  paste(backtick(names(ids)), values, sep = " = ", collapse = ", ")
}

without_dot <- function(formula, others) {
  if (inherits(formula, "formula") && "." %in% all.vars(formula)) {
    formula[[2]] <- as.call(c(quote(list), parse_terms(formula, "covariates", others)$variables))
  }
  formula
}

# For each patient a row that holds the column's one value, which other rows may leave out.
known_rows <- function(column, header, patient, who) {
  values <- plain_column(column)
  if (!is.null(dim(values))) {
    values <- do.call(paste, as.data.frame(values))
  }
  first <- order(patient, is.na(values))
  first <- first[!duplicated(patient[first])]
  varies <- if (is.atomic(values)) which(values != values[first[patient]])
  if (length(varies) > 0) {
    abort(
      sprintf(
        "`%s` varies within %s. The first is %s.", header,
        count_of(length(unique(patient[varies])), "patient"), who(varies[1])
      ),
      "The treatment, subgroups, covariates and design take one value from before randomization."
    )
  }
  first
}

# Keeps labels and classes, which `[` drops unless their package is loaded.
take_rows <- function(column, rows) {
  if (length(dim(column)) == 2) {
    column[rows, , drop = FALSE]
  } else if (is.atomic(column)) {
    kept <- attributes(column)[setdiff(names(attributes(column)), c("names", "dim", "dimnames"))]
    `attributes<-`(.subset(column, rows), kept)
  } else {
    column[rows]
  }
}
