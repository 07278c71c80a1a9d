# A report's numbers as text, and text fitted to a width.

# Three decimals, or as many more as keep a p-value on its own side of `alpha`.
format_report_p <- function(p, alpha, absent = "") {
  fewest <- as.integer(max(3, ceiling(-log10(alpha) - 1e-9)))
  vapply(p, function(value) {
    if (is.na(value)) {
      return(absent)
    }
    if (value < 10^-fewest) {
      return(sprintf("<%.*f", fewest, 10^-fewest))
    }
    # Just under `alpha` by floating-point error alone, it is rejected as `alpha` itself is.
    side <- if (value <= alpha && value > alpha * (1 - 1e-12)) 0 else sign(value - alpha)
    texts <- sprintf("%.*f", fewest + 0:17, value)
    texts[c(which(sign(as.double(texts) - alpha) == side), 1)[1]]
  }, "", USE.NAMES = FALSE)
}

# Means are as precise as their differences.
mean_decimals <- function(x, settings) {
  differences <- !measure_of(settings)$ratio && any(is.finite(x$estimate))
  typical_decimals(unlist(x[if (differences) effect_columns else by_arm("mean")]))
}

median_decimals <- function(x) {
  medians <- unlist(x[by_arm("median")])
  max(typical_decimals(medians), all(medians < 100, na.rm = TRUE))
}

# Three significant digits for a value that starts with 1, and otherwise two.
typical_decimals <- function(values) {
  size <- stats::median(abs(values[is.finite(values) & values != 0]))
  if (is.na(size)) 2 else 1 - floor(log10(size / 2))
}

format_fixed <- function(values, decimals) {
  extreme <- abs(decimals) > 7
  text <- sub("^-([0.]+)$", "\\1", sprintf("%.*f", as.integer(pmax(0, decimals)), values))
  ifelse(rep_len(extreme, length(values)), sprintf("%.2e", values), text)
}

# A function that gives the decimals of some values.
effect_decimals <- function(effects, measure, digits) {
  digits <- c(digits, measure$decimals)[1]
  if (is.null(digits) && !measure$ratio) {
    digits <- max(typical_decimals(unlist(effects)), if (measure$points) 1)
  }
  function(values) {
    # A small ratio must not read as 0.
    small <- is.finite(log(abs(values))) & values < 0.1
    if (is.null(digits)) ifelse(small, 1 - floor(log10(values)), 2 * (values < 100)) else digits
  }
}

# The fewest further decimals, up to three, at which no limit reads as the `null` that it excludes.
decimals_to_exclude <- function(x, null, decimals) {
  excluded <- (x$conf.low > null | x$conf.high < null) %in% TRUE
  nearer <- ifelse(excluded, ifelse(x$conf.low > null, x$conf.low, x$conf.high), NA)
  more <- numeric(length(nearer))
  for (step in 0:2) {
    more <- more + (round(nearer, pmax(0, decimals + step)) == null) %in% TRUE
  }
  more
}

format_estimates <- function(x, measure, decimals, null = NA) {
  more <- decimals_to_exclude(x, null, decimals(measure$none))
  number <- function(values) {
    values[is.na(values)] <- 1
    places <- decimals(replace(values, is.infinite(values), 1))
    text <- format_fixed(values, ifelse(more > 0, pmax(0, places) + more, places))
    if (measure$ratio) replace(text, values == 0, "0") else text
  }
  interval <- ifelse(
    is.na(x$conf.low) | is.na(x$conf.high), "no interval",
    paste(number(x$conf.low), "to", number(x$conf.high))
  )
  text <- sprintf("%s (%s)", ifelse(is.na(x$estimate), "NE", number(x$estimate)), interval)
  ifelse(is.na(x$estimate) & is.na(x$conf.low), "not estimable", text)
}

text_columns <- function(text) nchar(text, "width")

# The lines of one text, none wider than `width` by `measure`. Only a word that is wider is split.
wrap_text <- function(text, width, measure = text_columns) {
  if (measure(text) <= width) {
    return(text)
  }
  # A count of missing values stays with its word.
  words <- strsplit(text, " (?!missing[)]$)", perl = TRUE)[[1]]
  words <- unlist(lapply(words, split_word, width, measure))
  lines <- words[1]
  for (word in words[-1]) {
    longer <- paste(lines[length(lines)], word)
    if (measure(longer) <= width) lines[length(lines)] <- longer else lines <- c(lines, word)
  }
  lines
}

split_word <- function(word, width, measure) {
  if (nchar(word) < 2 || measure(word) <= width) {
    return(word)
  }
  fits <- max(1, sum(measure(substring(word, 1, seq_len(nchar(word)))) <= width))
  joints <- gregexpr(word_joint, substr(word, 1, fits), perl = TRUE)[[1]]
  if (max(joints) > 0) {
    fits <- max(joints)
  }
  c(substr(word, 1, fits), split_word(substring(word, fits + 1), width, measure))
}

# Where a combination of drugs may be divided.
word_joint <- "(?<=[[:alpha:]]{3})[/+-]"

# What a column's head must keep on one line. Hardly a drug has a name of over 24 letters.
head_words <- function(title) {
  substr(words_of(gsub(paste0("(", word_joint, ")"), "\\1 ", title, perl = TRUE)), 1, 25)
}

words_of <- function(text) unlist(strsplit(text, " ", fixed = TRUE))
