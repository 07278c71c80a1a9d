# Chooses few cells that between them hold every allowed pair of choices.

# Asks the engine, and remembers for each endpoint the essence of a refusal: those choices that
# cannot be made plain without lifting it. The search then steers clear of these without asking.
new_oracle <- function(choices) {
  plain <- plainest_cell(choices)
  answers <- new.env()
  patterns <- list()
  refusal <- function(cell) {
    key <- cell_name(cell, choices)
    if (is.null(answers[[key]])) assign(key, c(ask_engine(cell), "")[1], answers)
    answers[[key]]
  }
  refused <- function(cell) nzchar(refusal(cell))
  learn <- function(cell) {
    for (name in setdiff(names(cell)[cell != plain], "endpoint")) {
      if (refused(replace(cell, name, plain[name]))) cell[name] <- plain[name]
    }
    essence <- replace(cell, cell == plain, NA)
    for (endpoint in choices$endpoint) {
      like <- replace(cell, "endpoint", endpoint)
      if (!matches(like) && refused(like)) {
        patterns[[endpoint]] <<- cbind(patterns[[endpoint]], replace(essence, "endpoint", NA))
      }
    }
  }
  matches <- function(cell) {
    known <- patterns[[cell[["endpoint"]]]]
    !is.null(known) && any(colSums(known != cell, na.rm = TRUE) == 0)
  }
  suspect <- function(cell) is_idle(cell) || matches(cell)
  allowed <- function(cell) {
    if (suspect(cell)) {
      return(FALSE)
    }
    if (refused(cell)) learn(cell)
    !refused(cell)
  }
  list(refused = refused, suspect = suspect, allowed = allowed, answers = answers)
}

# An endpoint also stands for its outcome and its measure.
value_keys <- function(cell) {
  endpoint <- cell[names(cell) == "endpoint"]
  c(
    paste(names(cell), cell), sprintf("outcome %s", outcome_in(endpoint)),
    sprintf("measure %s", measure_in(endpoint))
  )
}

# A matrix that marks the pairs of values of different choices. Unless `by_endpoint`, a pair is
# with an outcome or with a measure, and not with the two together.
all_pairs <- function(choices, by_endpoint) {
  values <- stats::setNames(unlist(choices), rep(names(choices), lengths(choices)))
  keys <- unique(value_keys(values))
  name <- sub(" .*", "", keys)
  wanted <- by_endpoint | name != "endpoint"
  structure(outer(name, name, `!=`) & outer(wanted, wanted), dimnames = list(keys, keys))
}

close_pairs <- function(open, cells) {
  for (keys in lapply(cells, value_keys)) open[keys, keys] <- FALSE
  open
}

# The plainest cells that hold a pair of `keys`: one for each endpoint that they admit.
plain_cells <- function(keys, choices) {
  pair <- stats::setNames(sub(".* ", "", keys), sub(" .*", "", keys))
  pair <- pair[names(pair) %in% names(choices)]
  cell <- replace(plainest_cell(choices), names(pair), pair)
  needs <- cell_needs(cell)
  cell[names(needs)] <- needs
  cells <- lapply(choices$endpoint, function(endpoint) replace(cell, "endpoint", endpoint))
  Filter(function(cell) all(keys %in% value_keys(cell)), cells)
}

# Changes one choice at a time, to the value that closes the most open pairs and keeps `keys`.
enrich_cell <- function(cell, keys, open, choices, oracle) {
  settled <- sub(" .*", "", keys)
  free <- sample(setdiff(names(choices), settled))
  for (name in c(free[order(-lengths(choices[free]))], free)) {
    values <- choices[[name]]
    others <- union(keys, value_keys(cell[names(cell) %in% setdiff(settled, name)]))
    gain <- vapply(values, function(value) {
      own <- if (name == "endpoint") value_keys(c(endpoint = value)) else paste(name, value)
      sum(open[own, c(others, own)])
    }, 0)
    for (value in values[order(-gain, values %in% slow_values, runif(length(gain)))]) {
      changed <- replace(cell, name, value)
      if (!oracle$suspect(changed) && (name != "endpoint" || all(keys %in% value_keys(changed)))) {
        cell <- changed
        break
      }
    }
    settled <- union(settled, name)
  }
  cell
}

# Adds to `cells` until no allowed pair is open.
cover_pairs <- function(cells, open, choices, oracle) {
  open <- close_pairs(open, cells)
  while (any(open)) {
    # The values with the most pairs still open go first.
    first <- which.max(rowSums(open))
    keys <- row.names(open)[c(first, which.max(open[first, ] * rowSums(open)))]
    starts <- Filter(Negate(oracle$suspect), plain_cells(keys, choices))
    if (length(starts) == 0) {
      open[keys, keys] <- FALSE
      next
    }
    tries <- lapply(sample(starts, 4, TRUE), enrich_cell, keys, open, choices, oracle)
    closed <- vapply(lapply(tries, value_keys), function(held) sum(open[held, held]), 0)
    cell <- tries[[which.max(closed)]]
    if (oracle$allowed(cell)) {
      open <- close_pairs(open, list(cell))
      cells <- c(cells, list(cell))
    }
  }
  cells
}

# Trusts nothing that the search inferred: the engine must refuse each pair that no cell holds.
verify_cover <- function(cells, wanted, choices, oracle) {
  open <- close_pairs(wanted, cells)
  left <- which(open & upper.tri(open), arr.ind = TRUE)
  for (i in seq_len(nrow(left))) {
    keys <- row.names(open)[left[i, ]]
    if (!is.null(Find(Negate(oracle$refused), plain_cells(keys, choices)))) {
      stop("The cover lacks the allowed pair ", toString(keys))
    }
  }
  c(covered = sum(wanted) / 2 - nrow(left), refused = nrow(left))
}

# Covering the pairs within each kind of data covers the triples. A last pass over all the kinds
# pairs each endpoint with every value. The `earlier` cells stay, if they are still allowed.
choose_cells <- function(choices, quick, earlier = NULL) {
  oracle <- new_oracle(choices)
  named <- c(
    hard_cells(choices, quick), search_cells(choices, quick), auto_cells(quick),
    model_cells(quick), imputed_cells(quick), whole_search_cells(choices, quick),
    curve_cells(choices, quick),
    if (!quick) c(shortcut_cells(choices), threshold_cells(), warning_cells(), pooled_cells())
  )
  cells <- Filter(oracle$allowed, lapply(earlier, parse_cell, choices))
  crossed <- crossed_choices(choices)
  counts <- 0
  for (kinds in c(if (!quick) crossed$data, list(crossed$data))) {
    some <- replace(crossed, "data", list(kinds))
    wanted <- all_pairs(some, by_endpoint = !quick && length(kinds) > 1)
    inside <- vapply(cells, function(cell) cell[["data"]] %in% kinds, TRUE)
    own <- withr::with_seed(1, cover_pairs(cells[inside], wanted, some, oracle))
    counts <- counts + verify_cover(own, wanted, some, oracle)
    cells <- c(cells[!inside], own)
  }
  cells <- vapply(cells, cell_name, "", choices)
  named <- Filter(function(name) !oracle$refused(parse_cell(name, choices)), named)
  answers <- unlist(as.list(oracle$answers, sorted = TRUE))
  answers <- answers[order(nchar(names(answers)))]
  answers <- answers[nzchar(answers) & !duplicated(answers)]
  # The plainest cell with each error is run, so that it counts as a miss.
  failing <- startsWith(answers, "error:")
  list(
    cells = unique(c(named, cells, names(answers)[failing])), crossed = cells, counts = counts,
    reasons = sort(unname(answers[!failing]))
  )
}
