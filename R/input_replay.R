# Reads a replayed design over all rows of the data, analysed or not.

# The engine's `settings` and `arrays` for the algorithm, and the rows in their `order` of arrival.
read_algorithm <- function(design, data, read_term) {
  replay <- design$replay
  factors <- read_balanced_factors(design, read_term)
  order <- read_arrival_order(design$order, if (replay$kind == "blocks") factors, read_term)
  list(
    settings = c(replay[!names(replay) %in% c("weights", "sizes")], arrivals = nrow(data)),
    arrays = c(
      numbered(lapply(factors, `[`, order), "factor"),
      list(weights = replay$weights, sizes = replay$sizes)
    ),
    order = order
  )
}

# The same for a trial, with the `arrival` of each analysed row and the `arms` of all arrivals.
read_replay <- function(design, data, read_term, treatment, arms, rows, hidden, settings) {
  check_known(treatment, "The treatment")
  replay <- if (design$replay$kind == "custom") {
    list_assignments(design$replay$draw, data[setdiff(names(data), hidden)], arms$values, settings)
  } else {
    read_algorithm(design, data, read_term)
  }
  replay$arrays$arms <- treatment[replay$order] == arms$values[1]
  if (design$replay$kind == "custom") {
    warn_of_few_assignments(replay$arrays$listed, replay$arrays$arms)
  }
  replay$arrays$arrival <- order(replay$order)[rows]
  replay
}

check_replayable <- function(design, compared) {
  if (!is.null(design$replay) && !all(compared)) {
    abort(
      "A replayed design takes only two arms, and this trial has more.",
      "For permuted blocks, give the blocks as the strata of `design_complete()`."
    )
  }
}

check_known <- function(values, subject) {
  if (anyNA(values)) {
    abort(
      sprintf("%s is missing in %s.", subject, list_rows(which(is.na(values)))),
      "A replay needs it for everyone who was randomized. Drop only those who never were."
    )
  }
  values
}

list_rows <- function(rows) paste(if (length(rows) > 1) "rows" else "row", enumerate(rows))

read_known <- function(variables, formula, argument, read_term) {
  values <- read_variables(variables, environment(formula), argument, read_term)
  Map(check_known, values, sprintf("`%s` in `%s`", names(values), argument))
}

# Codes for each factor; the strata of blocks are one.
read_balanced_factors <- function(design, read_term) {
  if (is.null(design$factors)) {
    return(list())
  }
  blocks <- design$replay$kind == "blocks"
  terms <- factor_terms(design$factors)
  lapply(if (blocks) list(unique(unlist(terms))) else terms, function(variables) {
    values <- read_known(variables, design$factors, if (blocks) "strata" else "factors", read_term)
    for (name in names(Filter(is_continuous, values))) {
      abort(
        sprintf("The design cannot have balanced `%s`, which is continuous.", name),
        "Use the bands that the trial used, with `cut()`, or `factor()` if the values are codes."
      )
    }
    crossed_codes(values, seq_along(values[[1]]))
  })
}

is_continuous <- function(values) {
  is.numeric(values) && any(values != round(values)) && length(unique(values)) > 12
}

read_arrival_order <- function(formula, strata, read_term) {
  values <- read_known(parse_terms(formula, "order")$variables, formula, "order", read_term)
  keys <- c(unname(Map(arrival_key, values, names(values))), strata)
  place <- cross_codes(lapply(keys, value_codes))
  if (anyDuplicated(place)) {
    abort(
      sprintf("`order` is tied in %s.", list_rows(which(place == place[anyDuplicated(place)]))),
      "A replay needs the exact order. Add what breaks the ties, as in `order = ~ date + number`."
    )
  }
  order(place)
}

# Text has a known order only as numbers, perhaps after one prefix, or as year-first dates.
arrival_key <- function(values, name) {
  if (is.ordered(values) || !(is.character(values) || is.factor(values))) {
    return(as.double(values))
  }
  text <- as.character(values)
  prefix <- unique(sub("[0-9.]+$", "", text))
  numbers <- if (length(prefix) == 1) spelled_numbers(substring(text, nchar(prefix) + 1))
  if (!is.null(numbers)) {
    numbers
  } else if (all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}([ T][0-9]{2}:[0-9:.]+)?$", text))) {
    chartr("T", " ", text)
  } else {
    abort(
      sprintf(
        "`%s` in `order` is text such as %s, whose order is unclear.", name, describe(text[1])
      ),
      "Convert it to numbers, or to dates with `as.Date()`."
    )
  }
}
