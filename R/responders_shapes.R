# Puts the scan's shapes into the data's own words and units. The words select exactly the units
# that the shape weights.

# By form, whether it weights the values up to its lower threshold, between the two, and beyond.
shape_zones <- list(
  above = c(FALSE, TRUE), at_most = c(TRUE, FALSE),
  rising = c(FALSE, TRUE), falling = c(TRUE, FALSE), between = c(FALSE, TRUE, FALSE),
  outside = c(TRUE, FALSE, TRUE)
)

describe_responders <- function(run, comparisons, rows, data) {
  stack_rows(lapply(seq_along(comparisons), function(comparison) {
    own <- which(rows$comparison == comparison & rows$term > 0)
    found <- lapply(run$responders, `[`, run$responders$row %in% own)
    word_responders(found, comparisons[[comparison]], rows[own, ], match(found$row, own), data)
  }))
}

# `row` has each guess's number among the comparison's `rows`.
word_responders <- function(found, trial, rows, row, data) {
  field <- function(name) as.double(found[[name]])
  used <- setdiff(field("column"), 0)
  columns <- lapply(used, describe_column, trial, data)[match(field("column"), used)]
  members <- unlist(recursive = FALSE, lapply(trial$terms, function(term) {
    split(seq_along(term$code), factor(term$code, seq_along(term$label)))
  }))
  who <- Map(word_shape, found$form, field("low"), field("high"), columns, members[row])
  table <- list2DF(list(
    subgroup = rows$label[row], direction = rows$direction[row], who = as.character(who),
    covariate = vapply(columns, function(column) c(column$covariate, NA_character_)[1], ""),
    n = as.integer(field("units")), z = field("z"), share = field("share")
  ))
  # Ties in a covariate can make two shapes the same.
  key <- paste(row, field("units"), table$covariate, table$who)
  table$share <- stats::ave(table$share, key, FUN = sum)
  table[!duplicated(key), ]
}

# One of the engine's columns: its `values`, its `covariate` and a `name` to show. An indicator has
# `words` for 0 and for 1. Any other may have a flag for the `missing`, and its `original` values.
describe_column <- function(index, trial, data) {
  sources <- attr(trial$x, "sources")
  # Names can repeat between terms: level 1 of `x` is `x1`.
  siblings <- trial$x[sources == sources[index]]
  name <- names(trial$x)[index]
  encodings <- trial$recipe$encodings[trial$recipe$terms[[sources[index]]]]
  encoding <- encodings[[1]]
  column <- list(
    values = trial$x[[index]], name = name,
    covariate = paste(vapply(encodings, `[[`, "", "name"), collapse = ":")
  )
  if (length(encodings) > 1) {
    return(column)
  }
  label <- c(column_label(data[[encoding$name]]), encoding$name)[1]
  if (!is.null(encoding$levels)) {
    level <- encoding$coded[match(name, names(siblings))]
    return(c(column, list(words = word_level(label, level, encoding$levels))))
  }
  if (match(name, names(siblings)) > length(encoding$means)) {
    return(c(column, list(words = paste(label, "is", c("known", "missing")))))
  }
  column$missing <- siblings[[sprintf("is.na(%s)", name)]]
  if (length(encoding$means) == 1) {
    column$name <- label
    column$original <- original_values(encoding, trial$recipe$env, data)
    column$term <- without_wrapper(encoding$call)
  }
  column
}

original_values <- function(encoding, env, data) {
  if (is.name(encoding$call) && encoding$name %in% names(data)) {
    return(data[[encoding$name]])
  }
  # The term has been read once, and has had its say.
  withr::with_preserve_seed(suppressMessages(suppressWarnings(
    term_reader(data)(encoding$call, env, "covariates")
  )))
}

word_level <- function(name, level, levels) {
  is <- function(level, verb = "is") paste(name, verb, if (is.na(level)) "missing" else level)
  others <- setdiff(levels, level)
  rest <- if (length(others) == 1) {
    is(others)
  } else {
    paste0(is(level, "is not"), if (anyNA(others)) ", or missing")
  }
  c(rest, is(level))
}

word_shape <- function(form, low, high, column, members) {
  if (is.null(column)) {
    return(c(everyone = "everyone alike", borrowed = "as the other subgroups predict")[[form]])
  }
  if (!is.null(column$words)) {
    return(column$words[1 + form %in% c("above", "rising")])
  }
  values <- column$values[members]
  zone <- 1 + (values > low) + (!is.na(high) & values > high)
  weighted <- is.na(low) | shape_zones[[form]][zone]
  known <- if (is.null(column$missing)) TRUE else column$missing[members] == 0
  inside <- values[known & weighted]
  if (length(inside) == 0) {
    return(paste(column$name, "is missing"))
  }
  ends <- if (is_time(column$original)) c("later", "earlier") else c("higher", "lower")
  trend <- if (form %in% c("rising", "falling") && any(inside != inside[1])) {
    paste("more so the", ends[1 + (form == "falling")])
  }
  outside <- values[known & !weighted]
  range <- if (length(outside) > 0) {
    word_values(column, inside, outside)
  } else {
    sprintf(if (is.null(trend)) "%s is known" else "any %s", column$name)
  }
  paste(c(range, trend, if (any(weighted & !known)) "or missing"), collapse = ", ")
}

is_time <- function(values) inherits(values, c("Date", "POSIXt"))

# Tells the values `inside` a shape from those `outside`. Each lies in one or two ranges.
word_values <- function(column, inside, outside) {
  original <- column$original
  if (is.logical(original)) {
    is_true <- inside[1] == 1
    worded <- level_labels(is_true, is_true, column$term)
    return(if (is.call(column$term)) worded else paste(column$name, "is", is_true))
  }
  labels <- attr(original, "labels", exact = TRUE)
  # Labelled codes may have no order.
  if (!is.null(names(labels)) && all(inside %in% labels)) {
    names <- names(labels)[match(sort(unique(inside)), labels)]
    return(paste(column$name, "is", enumerate(names, Inf, last = "or")))
  }
  if (all(inside == inside[1]) && inside[1] == signif(inside[1], 7)) {
    return(paste(column$name, "is", show_cut(inside[1], Inf, original)))
  }
  paste(column$name, word_range(inside, outside, original))
}

word_range <- function(inside, outside, original) {
  cut <- function(lower, upper) show_cut(max(lower), min(upper), original)
  above <- if (is_time(original)) "after" else "above"
  if (min(inside) < min(outside) && max(inside) > max(outside)) {
    low <- inside < min(outside)
    return(paste("up to", cut(inside[low], outside), "or", above, cut(outside, inside[!low])))
  }
  low <- outside < min(inside)
  paste(collapse = " and ", c(
    if (any(low)) paste(above, cut(outside[low], inside)),
    if (!all(low)) paste("up to", cut(inside, outside[!low]))
  ))
}

# A value in its own units, rounded up only as far as leaves it below the one `beyond`.
show_cut <- function(value, beyond, original) {
  if (inherits(original, "Date")) {
    return(format(.Date(value)))
  }
  if (inherits(original, "POSIXt")) {
    time <- .POSIXct(ceiling(value), attr(original, "tzone")[1])
    return(format(time, "%Y-%m-%d %H:%M:%S"))
  }
  first <- if (value == round(value)) 0 else max(0, 2 - floor(log10(abs(value))))
  decimals <- first + 0:14
  nearest <- round(value, decimals)
  rounded <- round(nearest + (nearest < value) * 10^-decimals, decimals)
  fits <- rounded >= value & rounded < beyond & (is.finite(beyond) | rounded == value)
  text <- format(c(rounded[fits], value)[1], digits = 15, scientific = 4)
  paste(c(text, if (inherits(original, "difftime")) units(original)), collapse = " ")
}
