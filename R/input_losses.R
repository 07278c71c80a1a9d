# Who was left out of each arm, and whether the arms lost more unequally than chance explains.

count_by_arm <- function(z) c(treated = sum(z %in% 1), control = sum(z %in% 0))

# `z` is the treatment of every row, NA outside the two arms. A list of the numbers `left_out` by
# arm, and of any `unequal_loss`: where it is, and each arm's share there.
count_losses <- function(z, rows, layout, groups) {
  lost <- !seq_along(z) %in% rows
  losses <- list(left_out = count_by_arm(z[lost]))
  if (sum(losses$left_out) == 0) {
    return(losses)
  }
  known <- which(!is.na(z))
  codes <- function(columns, otherwise) {
    keys <- do.call(paste, c(unname(lapply(columns, `[`, known)), sep = "\r"))
    if (length(columns) == 0) otherwise else match(keys, keys)
  }
  stratum <- codes(c(layout$strata, layout$prob), rep(1L, length(known)))
  if (!is.null(layout$prob) && length(unique(stratum)) > 20) {
    stratum <- findInterval(layout$prob[[1]][known], 1:19 / 20)
  }
  cluster <- codes(layout$clusters, known)
  places <- c(list(seq_along(known)), unlist(recursive = FALSE, unname(Map(function(values, name) {
    places <- split(seq_along(known), values[known], drop = TRUE)
    stats::setNames(places, sprintf("%s is %s", name, names(places)))
  }, groups$values, names(groups$values)))))
  chances <- vapply(places, function(at) {
    chance_of_imbalance(lost[known][at], z[known][at], stratum[at], cluster[at])
  }, 0)
  others <- length(places) - 1
  first <- which(chances < c(0.01, rep(min(0.01, 0.03 / others), others)))[1]
  if (!is.na(first)) {
    at <- known[places[[first]]]
    losses$unequal_loss <- list(
      where = if (first > 1) names(places)[first],
      shares = count_by_arm(z[at][lost[at]]) / count_by_arm(z[at])
    )
  }
  losses
}

# A model's `subset` may be those who kept to the protocol, whom treatment can have picked.
loss_to_subset <- function(read, given, arms) {
  all <- read$before_subset
  if (is.null(all)) {
    return(NULL)
  }
  read_term <- term_reader(all$data)
  arm <- as.character(try_reading(read_treatment(read$formula, read_term)))
  inside <- as.character(try_reading(read_treatment(read$formula, read$read_term)))
  z <- (2 - match(read$treatment, arms$values))[match(arm, inside)]
  # The rows outside the subset need not be readable.
  layout <- try_reading(read_design(read$design, read_term))
  groups <- try_reading(read_subgroups(given$subgroups, read_term))
  loss <- count_losses(z, all$kept, layout, groups)$unequal_loss
  if (!is.null(loss)) c(loss, fate = "are outside the model's subset")
}

# A two-sided t test on the clusters' totals, with the larger of its robust and pooled variances.
chance_of_imbalance <- function(lost, z, stratum, cluster) {
  e <- stats::ave(z, stratum)
  excess <- lost - stats::ave(as.double(lost), stratum)
  sizes <- stats::ave(as.double(!duplicated(cluster)), stratum, FUN = sum)
  scaled <- excess * sqrt(sizes / pmax(1, sizes - 1))
  totals <- rowsum(cbind(scaled * (z - e), scaled * sqrt(e * (1 - e))), cluster)
  square <- sum(excess * (z - e))^2 / max(colSums(totals^2), 1e-12)
  free <- nrow(totals) - length(unique(stratum))
  t <- sqrt(square * max(0, free - 1) / max(1e-12, free - square))
  2 * stats::pt(-t, max(1, free - 1))
}

# Earlier releases stored no counts by arm.
describe_by_arm <- function(counts) {
  if (length(counts) == 0) {
    return("")
  }
  sprintf(" (%s treated, %s control)", format_count(counts[[1]]), format_count(counts[[2]]))
}

# `by_arm` may have those counts for each of the `missing`.
describe_missing <- function(missing, by_arm = NULL, code = backtick) {
  zero <- endsWith(as.character(names(missing)), "` is zero")
  columns <- sub("^`(.*)` is zero$", "\\1", names(missing))
  causes <- paste(code(columns), "is", ifelse(zero, "zero", "missing"))
  arms <- if (is.null(by_arm)) "" else vapply(by_arm, describe_by_arm, "")
  enumerate(sprintf("%s in %s%s", causes, format_count(missing), arms), most = Inf)
}

describe_left_out <- function(left_out, total, missing, by_arm, noun = "row", code = backtick) {
  sprintf(
    "Left out %s of %s: %s.%s", format_count(left_out), count_of(total, noun),
    describe_missing(missing, code = code), by_arm_sentence(by_arm)
  )
}

by_arm_sentence <- function(counts) sub("^ [(](.*)[)]$", " By arm: \\1.", describe_by_arm(counts))
