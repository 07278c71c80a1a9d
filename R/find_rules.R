# A search's candidates as numbers, and its rule in words and on new data.

most_candidates <- 100

# In order of name. Categories are coded by their place in `levels`.
read_candidates <- function(trial) {
  data <- trial$source$data
  recipe <- trial$recipe
  for (term in recipe$variables) {
    wrapped <- is_call_to(term, c("factor", "as.factor", "ordered", "scale")) && length(term) == 2
    if (!is.name(if (wrapped) term[[2]] else term)) {
      abort(
        sprintf("`candidates` takes columns, not `%s`.", term_name(term)),
        "The search makes its own cuts. Store anything else as a column first."
      )
    }
  }
  if (any(lengths(recipe$terms) > 1)) {
    abort("`candidates` takes columns joined by `+`.", "The search tries their pairs by itself.")
  }
  usable <- !vapply(recipe$encodings, function(encoding) isTRUE(encoding$identifier), TRUE)
  if (!any(usable) || sum(usable) > most_candidates) {
    abort(sprintf("`candidates` must hold 1 to %d columns, not %d.", most_candidates, sum(usable)))
  }
  read_term <- term_reader(data, as.character(recipe$flags))
  candidates <- Map(function(term, encoding) {
    # A cut is the same on any scale, and is best shown on the column's own.
    if (is_call_to(term, "scale")) term <- term[[2]]
    column <- check_one_column(read_term(term, recipe$env, "candidates"), term_name(term))
    if (inherits(column, "POSIXt")) {
      inform(sprintf(
        "`%1$s` is cut by its day. For finer cuts, store `as.numeric(%1$s)`.", term_name(term)
      ))
    }
    zone <- attr(column, "tzone")[1]
    column <- as_printed(by_day(column[trial$source$rows], zone))
    one <- describe_candidate(column, is.null(encoding$levels), all.vars(term), data)
    one$zone <- zone
    c(one, list(flag = one$name %in% recipe$flags, values = code_candidate(column, one)))
  }, recipe$variables[usable], recipe$encodings[usable])
  tell_of_useless(candidates)
  names <- candidate_names(list(candidates = candidates))
  candidates[order(enc2utf8(names), method = "radix")]
}

tell_of_useless <- function(candidates) {
  names <- candidate_names(list(candidates = candidates))
  constant <- vapply(candidates, `[[`, TRUE, "constant")
  if (any(constant)) {
    inform(sprintf(
      "No rule can use a column that is constant or empty: %s.",
      enumerate(backtick(names[constant]))
    ))
  }
  fine <- vapply(candidates, function(one) {
    one$nominal && 10 * max(table(one$values, useNA = "ifany")) < length(one$values)
  }, TRUE)
  if (any(fine)) {
    warn(
      sprintf("No rule can use %s: no level holds a tenth.", enumerate(backtick(names[fine]))),
      "Merge levels. If they are numbers or dates stored as text, convert them.",
      subclass = "adasplit_reading"
    )
  }
}

by_day <- function(column, zone) {
  if (inherits(column, "POSIXt")) as.Date(format(column, "%Y-%m-%d", c(zone, "")[1])) else column
}

describe_candidate <- function(column, numeric, name, data) {
  if (numeric && is.character(column)) column <- spelled_numbers(column)
  levels <- if (is.ordered(column)) levels(droplevels(column)) else sorted_values(column)
  date <- inherits(column, "Date")
  coded <- !numeric || (length(levels) <= 2 && !date && !inherits(column, "difftime"))
  list(
    name = name, nominal = coded && (!is.ordered(column) || length(levels) <= 2), date = date,
    levels = if (coded) as.character(levels), gaps = anyNA(column),
    constant = length(unique(column)) == 1,
    labels = if (coded) value_names(levels, as.name(name), data),
    unit = if (inherits(column, "difftime")) units(column)
  )
}

code_candidate <- function(column, candidate) {
  if (!is.null(candidate$levels)) {
    codes <- match_printed(as.character(column), candidate$levels)
    unseen <- unique(as.character(column)[is.na(codes) & !is.na(column)])
    if (length(unseen) > 0) {
      abort(sprintf(
        "`%s` holds %s, which the search never saw.", candidate$name,
        enumerate(quote_values(unseen))
      ))
    }
    return(as.double(codes))
  }
  if (inherits(column, "difftime") && !is.null(candidate$unit)) {
    # Rounded, so that the conversion moves no value across a cut.
    column <- signif(as.double(column, units = candidate$unit), 12)
  }
  numbers <- if (is_text(column)) spelled_numbers(as.character(column)) else column
  if (!all(is.na(column)) && (is.null(numbers) || inherits(column, "Date") != candidate$date)) {
    kind <- if (candidate$date) "dates" else "numbers"
    abort(sprintf("`%s` must hold %s, as it did in the search.", candidate$name, kind))
  }
  if (is.null(numbers)) rep(NA_real_, length(column)) else as.double(numbers)
}

candidate_names <- function(search) vapply(search$candidates, `[[`, "", "name")

searched_names <- function(search) {
  candidate_names(search)[!vapply(search$candidates, function(one) isTRUE(one$constant), TRUE)]
}

# The candidates on which the rule's tested patients differ most clearly from its others.
describe_differences <- function(candidates, inside, tested) {
  contrast <- function(values, words) {
    sides <- split(values[inside], factor(tested[inside], c(TRUE, FALSE)))
    sides <- lapply(sides, stats::na.omit)
    means <- vapply(sides, mean, 0)
    error <- stats::sd(unlist(sides)) * sqrt(sum(1 / lengths(sides)))
    list(z = abs(means[[1]] - means[[2]]) / error, means = means, words = words)
  }
  found <- unlist(recursive = FALSE, lapply(candidates, function(one) {
    if (is.null(one$levels)) {
      return(list(contrast(one$values, function(means) {
        shown <- if (one$date) round(means) else round(means, 1 - floor(log10(abs(diff(means)))))
        sprintf("mean %s %s", one$name, paste(describe_values(shown, one), collapse = " against "))
      })))
    }
    levels <- lapply(seq_along(one$levels), function(level) {
      contrast(one$values == level, function(means) {
        shares <- paste(describe_level(round(means, 2)), collapse = " against ")
        sprintf("%s = %s in %s", one$name, one$labels[level], shares)
      })
    })
    levels[which.max(vapply(levels, `[[`, 0, "z"))]
  }))
  z <- vapply(found, `[[`, 0, "z")
  clear <- utils::head(intersect(order(-z), which(z > 3)), 3)
  vapply(found[clear], function(one) one$words(one$means), "")
}

# `values_of` gives a candidate's coded values, by its number.
meets_rule <- function(search, values_of, count) {
  met <- lapply(search$conditions, function(condition) {
    values <- values_of(condition$candidate)
    same <- values %in% condition$value
    met <- switch(condition$relation,
      above = values > condition$value, at_most = values <= condition$value,
      is = same, is_not = !same
    )
    # The rule says nothing of a missing value in a column that had none.
    gaps <- search$candidates[[condition$candidate]]$gaps
    replace(met, is.na(values), if (gaps) condition$missing == 1 else NA)
  })
  Reduce(if (search$either) `|` else `&`, met, rep(!search$either, count))
}

describe_rule <- function(search) {
  words <- vapply(search$conditions, function(condition) {
    describe_condition(condition, search$candidates[[condition$candidate]])
  }, "")
  joint <- if (search$either) " or " else " and "
  if (length(words) == 0) "everyone" else paste(words, collapse = joint)
}

describe_condition <- function(condition, candidate) {
  relation <- condition$relation
  value <- condition$value
  if (is.na(value)) {
    return(paste(candidate$name, if (relation == "is") "is missing" else "is not missing"))
  }
  if (relation == "is_not" && length(candidate$levels) == 2) {
    relation <- "is"
    value <- 3 - value
  }
  if (relation == "above" && !is.null(candidate$levels)) {
    relation <- "at_least"
    value <- value + 1
  }
  signs <- c(above = ">", at_least = ">=", at_most = "<=", is = "=", is_not = "is not")
  paste(collapse = " ", c(
    candidate$name, signs[[relation]], describe_values(value, candidate),
    if (candidate$gaps) if (condition$missing == 1) "(or missing)" else "(not missing)"
  ))
}

describe_values <- function(values, candidate) {
  if (!is.null(candidate$levels)) {
    candidate$labels[floor(values)]
  } else if (candidate$date) {
    format(.Date(values))
  } else {
    text <- vapply(values, format, "", digits = 15, scientific = 8, decimal.mark = ".")
    if (is.null(candidate$unit)) text else sprintf("%s %s", text, candidate$unit)
  }
}

search_of <- function(found, name) {
  if (!inherits(found, "adasplit_search")) {
    abort_argument(name, "a result of `find_subgroup()`, with all its columns", found)
  }
  analysis_of(found, name)
}

#' @rdname find_subgroup
#' @param object,found,x A result of `find_subgroup()`.
#' @param newdata A data frame with the columns that the rule names.
#' @return `predict()`: whether each row of `newdata` meets the rule; `NA` if that depends on a
#'   value that is missing there, but never was in the trial.
#' @export
predict.adasplit_search <- function(object, newdata, ...) {
  check_no_dots(...)
  search <- search_of(object, "object")$search
  if (missing(newdata) || !is.data.frame(newdata)) {
    abort("`newdata` must be a data frame, since a result does not keep its data.")
  }
  meets_rule(search, function(at) {
    candidate <- search$candidates[[at]]
    if (!candidate$name %in% names(newdata)) {
      abort(sprintf("The rule needs `%s`, which is not a column of `newdata`.", candidate$name))
    }
    read_term <- term_reader(newdata, candidate$name[candidate$flag])
    column <- read_term(as.name(candidate$name), emptyenv(), "newdata")
    column <- check_one_column(column, candidate$name)
    # Labels count before codes, which another file may give out differently.
    values <- unique(column)
    labels <- value_names(values, as.name(candidate$name), newdata)
    by_label <- match(labels, candidate$labels)[match(column, values)]
    if (!is.null(candidate$labels) && !anyNA(by_label[!is.na(column)])) {
      return(as.double(replace(by_label, is.na(column), NA)))
    }
    code_candidate(by_day(column, c(candidate$zone, attr(column, "tzone"))[1]), candidate)
  }, nrow(newdata))
}

#' @rdname find_subgroup
#' @return `modifiers()`: each `covariate` with its posterior `probability` of modifying the effect,
#'   largest first. The prior gives one half to no heterogeneity. After the simultaneous search,
#'   `follows` names the likely modifier for which a column may merely stand in.
#' @export
modifiers <- function(found) rank_modifiers(search_of(found, "found")$search)

rank_modifiers <- function(search) {
  order <- order(search$chances, decreasing = TRUE)
  names <- candidate_names(search)
  table <- data.frame(covariate = names[order], probability = search$chances[order])
  table$follows <- if (is_whole_search(search)) names[search$follows[order]]
  table
}
