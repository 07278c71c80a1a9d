# Yes or no: numbers that are all 0 or 1.

binary_outcome <- new_outcome(
  "binary", list(risk_ratio = NULL, odds_ratio = NULL, difference = in_risks, rate_ratio = NULL),
  narrows = function(kind, y) kind == "numeric" && all(y == 0 | y == 1), zero_one = TRUE
)
