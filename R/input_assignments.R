# Collects the assignments of a custom design, and packs them for the engine.

# Fewer cannot show the units' chances and clusters, on which the standard errors rest.
fewest_assignments <- 200

# `arms` has the treatment's values for the treated and the control arm.
list_assignments <- function(draw, data, arms, settings) {
  # Units that share their arm in the first draws are taken for a cluster by the checks for leaks.
  pattern <- rep(1, nrow(data))
  pack <- function(drawn) {
    treated <- as_assignments(drawn, nrow(data), arms)
    for (column in seq_len(ncol(treated))) {
      if (pattern[1] > 2^50) break
      pattern <<- 2 * pattern + treated[, column]
    }
    pack_assignments(treated)
  }
  if (is.function(draw)) {
    pieces <- list()
    count <- 0
    # The trial itself may have been drawn under the analysis's seed.
    seed <- with_optional_seed(settings$seed, resolve_seed(NULL))
    # A function in R is too slow to be asked for more as the tests go on.
    wanted <- if (is.numeric(settings$draws)) settings$draws else formals(rt_subgroup)$draws
    with_optional_seed(seed, while (count < max(wanted, fewest_assignments)) {
      piece <- pack(call_draw(draw, data))
      pieces[[length(pieces) + 1]] <- piece
      count <- count + ncol(piece)
    })
    packed <- matrix(unlist(pieces), ncol = count)
  } else {
    packed <- pack(draw)
  }
  list(
    settings = list(kind = "custom", arrivals = nrow(data)), arrays = list(listed = packed),
    order = seq_len(nrow(data)), draws = ncol(packed), cluster = pattern
  )
}

warn_of_few_assignments <- function(packed, treated) {
  few <- ncol(packed) < fewest_assignments
  if (few && all(colSums(packed != c(pack_assignments(matrix(treated)))) > 0)) {
    warn(
      sprintf("The design's matrix holds only %s.", count_of(ncol(packed), "assignment")),
      "That is too few to show any clusters or unequal chances, so the estimates may be wrong.",
      sprintf("Give at least %d, or all that the design allows.", fewest_assignments)
    )
  }
}

call_draw <- function(draw, data) {
  withCallingHandlers(draw(data), error = function(e) {
    abort("The design's function failed.", conditionMessage(e), hidden_columns_hint)
  })
}

hidden_columns_hint <- "A function gets `data` without the treatment and the outcome."

check_assignment_shape <- function(drawn, rows) {
  if (!is.atomic(drawn) || length(drawn) == 0 || length(dim(drawn)) > 2 || NROW(drawn) != rows) {
    found <- if (is.matrix(drawn)) paste("a matrix of", count_of(nrow(drawn), "row"))
    abort(
      sprintf(
        "An assignment needs a value for each of the %s of `data`, but the design gave %s.",
        count_of(rows, "row"), if (is.null(found)) describe(drawn) else found
      ),
      if (length(drawn) == 0) hidden_columns_hint
    )
  }
}

# A logical matrix with a column for each assignment.
as_assignments <- function(drawn, rows, arms) {
  check_assignment_shape(drawn, rows)
  values <- if (is.character(drawn) || is.factor(drawn)) tidy_text(drawn, blank_label) else drawn
  arm <- if (!is.logical(values)) match(values, arms)
  if (is.null(arm) || anyNA(arm)) {
    arm <- match(values, c(1, 0))
  }
  if (anyNA(arm)) {
    odd <- c(which(!values %in% c(arms, 0, 1)), which(is.na(arm)))[1]
    abort(sprintf(
      "An assignment must hold %s, but the design gave %s for row %d.",
      paste(unique(c(enumerate(quote_values(rev(arms))), "0 and 1")), collapse = ", or "),
      describe(values[odd]), (odd - 1) %% rows + 1
    ))
  }
  matrix(arm == 1, rows)
}

# 48 treatments to a number.
pack_assignments <- function(treated) {
  if (nrow(treated) %% 48 > 0) {
    treated <- rbind(treated, matrix(FALSE, 48 - nrow(treated) %% 48, ncol(treated)))
  }
  bytes <- matrix(as.integer(packBits(treated)), 6)
  matrix(256^(0:5) %*% bytes, ncol = ncol(treated))
}
