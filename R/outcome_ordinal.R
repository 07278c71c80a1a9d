# Grades: an ordered factor.

read_grades <- function(input) {
  values <- check_one_column(input$values, input$name)
  warn_of_alphabetical_grades(levels(values), input$name)
  warn_of_missing_words(levels(droplevels(values)), input$name)
  list(y = as.double(values), names = list(grades = levels(values)))
}

# Scales whose words are in their true order, which for some of them is also alphabetical.
known_scales <- list(
  c("absent", "none", "minimal", "mild", "moderate", "severe", "very severe"),
  c("better", "improved", "no change", "same", "stable", "unchanged", "worse", "worsened"),
  c("best", "better", "worse", "worst"), c("excellent", "good", "fair", "poor"),
  c("high", "intermediate", "low"), c("large", "medium", "small"), c("bad", "fair", "good"),
  c("complete", "partial", "none"), c("agree", "neutral", "disagree")
)

# ordered() sorts text alphabetically unless it is given levels, and says nothing.
warn_of_alphabetical_grades <- function(grades, name) {
  alphabetical <- !is.unsorted(grades) || identical(grades, sort(grades, method = "radix"))
  if (length(grades) > 2 && alphabetical && !has_evident_order(grades)) {
    warn(
      sprintf(
        "The grades of `%s` are in alphabetical order, which may be a slip: %s.",
        name, paste(grades, collapse = " < ")
      ),
      "Give `ordered()` the `levels`, lowest first. If this order is right, number the labels.",
      subclass = "adasplit_alphabetical"
    )
  }
}

has_evident_order <- function(grades) {
  words <- lower_case(grades)
  # "Grade II" is judged by its "II".
  while (length(unique(sub("[ _].*", "", words))) == 1 && all(grepl("[ _]", words))) {
    words <- sub("^[^ _]*[ _]", "", words)
  }
  lead <- sub("[^[:alnum:]].*", "", words)
  number <- "^(|.*?[^0-9.-]|.*?[[:alpha:]]-)(-?[0-9]+([.][0-9]+)?).*"
  numbers <- suppressWarnings(as.double(sub(number, "\\2", words, perl = TRUE)))
  numerals <- c("0", lower_case(paste(utils::as.roman(1:20))))
  ranks <- c(
    list(numbers - 1e-6 * startsWith(words, "<"), match(sub("[a-c]$", "", lead), numerals)),
    list(match(lead, letters)), lapply(known_scales, match, x = words)
  )
  any(vapply(ranks, function(rank) !anyNA(rank) && is_monotone(rank), TRUE))
}

ordinal_outcome <- new_outcome(
  "ordinal",
  list(win_odds = NULL, win_probability = NULL, odds_ratio = list(
    title = "Common odds ratio", estimand = "common odds ratio of a higher grade",
    source = "a proportional-odds model", columns = "n",
    lacks = "no patients, or if the arms' outcomes do not overlap"
  )),
  claims = function(input) is.ordered(input$values), read = read_grades, events = FALSE,
  scores = "Grades were turned into mid-ranks within %s."
)
