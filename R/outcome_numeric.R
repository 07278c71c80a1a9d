# Measurements, and counts with no exposure.

read_numbers <- function(input) {
  values <- check_one_column(input$values, input$name)
  if (is_text(values)) {
    abort_text_outcome(values, input$term)
  }
  warn_of_lost_blanks(stats::setNames(list(values), input$name))
  y <- as.double(values)
  list(y = y, names = list(coding = read_coding(input$term, y, input$data, timed = FALSE)))
}

abort_text_outcome <- function(values, term) {
  found <- sorted_values(values)
  code <- deparse1(term, backtick = TRUE)
  abort(
    sprintf(
      "The outcome `%s` must be numeric or logical, but holds %s.",
      term_name(term), if (length(found) > 0) enumerate(quote_values(found), 5) else "no values"
    ),
    if (length(found) > 2 && !is.null(spelled_numbers(found))) {
      sprintf("If these are numbers, write `as.numeric(as.character(%s))`.", code)
    } else {
      yes <- found[grepl(yes_pattern, lower_case(found))]
      example <- quote_values(utils::tail(c("yes", found, yes), 1))
      sprintf("Say which value counts, as in `I(%s == %s)`.", code, example)
    },
    if (length(found) > 2) "If they are grades, make it an ordered factor, from lowest to highest."
  )
}

numeric_outcome <- new_outcome(
  "numeric",
  list(difference = list(columns = c("mean", "n")), rate_ratio = list(columns = c("mean", "n"))),
  claims = function(input) TRUE, read = read_numbers, events = NA
)
