# Whether a term's levels share one effect, judged by the estimates in their rows. One fit with an
# interaction term would make the levels share a baseline hazard, slopes or a variance. Where they
# do not, that test finds differences which the rows lack, and misses those that they have.

# A likelihood's error is too small, and too unsteady, where a fit has few patients for each
# coefficient. One row hardly shows that, but a test that adds up many does. The `spread` and `df`
# for that test.
allow_for_overfitting <- function(spread, df, members, refit, power) {
  known <- which(!is.na(diag(spread)) & power > 0)
  parts <- lapply(members[known], function(rows) refit(rows)$part)
  sizes <- vapply(parts, function(part) length(unique(part$patient)), 0)
  left <- pmax(1, sizes - vapply(parts, function(part) ncol(part$x), 0) + 1)
  growth <- (sizes / left)^(power / 2)
  spread[known, known] <- spread[known, known] * outer(growth, growth)
  list(spread = spread, df = replace(df, known, pmin(df[known], left)))
}

# The levels' fits are independent unless clusters span them.
level_covariance <- function(trial, members, rows, refit) {
  spread <- diag(rows$std.error^2, length(members))
  model <- trial$model
  known <- which(is.na(rows$reason))
  groups <- model$part[["cluster"]]
  level <- rep(known, lengths(members[known]))
  own <- groups[unlist(members[known])]
  spanned <- !is.null(model$adapter$influence) && varies_within(level, own)
  # Few clusters cannot show a covariance, and leaving it out errs on the safe side.
  if (!spanned || min(lengths(lapply(split(own, level), unique))) < many_clusters) {
    return(spread)
  }
  groups <- row_codes(groups)
  parts <- vapply(known, function(at) {
    fitted <- refit(members[[at]])
    contrast <- trial$compared$contrast(members[[at]])[fitted$kept]
    own <- as.matrix(model$adapter$influence(fitted$fit)) %*% contrast
    tapply(own, factor(groups[members[[at]]], unique(groups)), sum, default = 0)
  }, numeric(length(unique(groups))))
  spread[known, known] <- crossprod(parts)
  spread
}

# Wald's test, with Welch's (1951) allowance for estimated variances.
compare_levels <- function(rows, spread, ordered) {
  test <- replace(no_interaction, "spread", list(list(spread)))
  known <- which(is.na(rows$reason))
  count <- length(known)
  if (count < 2) {
    return(test)
  }
  values <- rows$value[known]
  spread <- spread[known, known]
  combine <- function(weights) {
    list(
      value = sum(weights * values), std.error = sqrt(drop(weights %*% spread %*% weights)),
      df = satterthwaite(weights^2 * diag(spread), rows$df[known])
    )
  }
  gaps <- cbind(-1, diag(count - 1))
  wald <- drop(crossprod(gaps %*% values, solve(gaps %*% spread %*% t(gaps), gaps %*% values)))
  welch <- welch_allowance(diag(spread), rows$df[known])
  ratio <- wald / (count - 1) / welch[["scale"]]
  test$statistic <- if (is.finite(welch[["df"]])) ratio else wald
  test$p.value <- stats::pf(ratio, count - 1, welch[["df"]], lower.tail = FALSE)
  if (count == 2) {
    test[c("value", "std.error", "df")] <- combine(c(-1, 1))
  } else if (ordered) {
    trend <- combine(trend_weights(known, rows$std.error[known]))
    test$p.trend <- 2 * stats::pt(-abs(trend$value / trend$std.error), trend$df)
  }
  test
}

# What to divide Wald's F by, and its degrees of freedom.
welch_allowance <- function(variances, freedoms) {
  count <- length(variances)
  noise <- sum((1 - proportions(1 / variances))^2 / freedoms) / (count^2 - 1)
  c(scale = 1 + 2 * (count - 2) * noise, df = 1 / (3 * noise))
}

# The degrees of freedom of a sum of independent variances.
satterthwaite <- function(variances, freedoms) sum(variances)^2 / sum(variances^2 / freedoms)
