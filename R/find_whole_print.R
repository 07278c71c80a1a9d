# What the search with no split found, in a few lines.

print_whole_search <- function(x, analysis, digits, ...) {
  search <- analysis$search
  write_wrapped(c("", describe_whole_verdict(analysis), ""))
  withr::with_options(list(width = 10000), {
    print(whole_search_table(x, analysis, digits), row.names = FALSE, ...)
  })
  write_wrapped(c(
    "", describe_bound(analysis, digits), describe_difference(analysis),
    describe_correction(analysis), describe_proxies(search),
    sprintf("P-value: one-sided; %s; seed %d.", describe_draws(analysis), analysis$settings$seed)
  ))
}

is_everyone <- function(search) length(search$conditions) == 0

with_p <- function(p) sub("= <", "< ", paste("P =", format_report_p(p, 0.05)))

describe_whole_verdict <- function(analysis) {
  row <- analysis$family
  effect <- paste("treatment", describe_alternative(analysis))
  # No draw reached it, so the p-value is only as small as their number allows.
  p <- with_p(row$p.value)
  if (!row$exact && row$p.value * (analysis$settings$draws + 1) < 1 + 1e-9) {
    p <- sub("=", "<=", p, fixed = TRUE)
  }
  p <- sprintf("(%s, allowing for the search)", p)
  if (!row$rejected) {
    sprintf("Nothing was found. The best guess, %s, may well be chance %s.", row$label, p)
  } else if (is_everyone(analysis$search)) {
    narrower <- "No narrower rule that passed has a larger predicted gain."
    sprintf("Found, in the whole trial: %s %s. %s", effect, p, narrower)
  } else {
    sprintf("Found: %s in patients with %s %s.", effect, row$label, p)
  }
}

# The corrected and plain estimates and the bound share their decimals.
format_whole_search <- function(analysis, digits, estimate = analysis$family$estimate) {
  search <- analysis$search
  measure <- measure_of(analysis$settings)
  values <- c(
    rule = estimate, rest = search$others$estimate, plain = search$in_rule$estimate,
    plain_rest = search$others$plain, bound = search$bound
  ) * shown_scale(analysis$settings)
  effects <- list(estimate = values, conf.low = values, conf.high = values)
  stats::setNames(format_effects(effects, digits, measure$none)$estimate, names(values))
}

whole_search_table <- function(x, analysis, digits) {
  search <- analysis$search
  settings <- analysis$settings
  measure <- measure_of(settings)
  rows <- seq_len(1 + !is_everyone(search))
  sizes <- rbind(c(x$n.treated, x$n - x$n.treated), search$rest)[rows, , drop = FALSE]
  patients <- c(paste0(x$subgroup, mark_idle(analysis$family, analysis)), "the rest")
  table <- list(patients = format(patients[rows]), n = rowSums(sizes))
  if (has_events(analysis$family)) {
    events <- lapply(stats::setNames(nm = by_arm("events")), function(name) {
      c(analysis$family[[name]], search$others[[name]])
    })
    shown <- format_events(list(n = table$n, n.treated = sizes[, 1]), events, settings)
    table[paste("events,", names(shown))] <- shown
  }
  title <- paste0(lower_case(substr(measure$title, 1, 1)), substring(measure$title, 2))
  if (grepl("^[A-Z]{2}", measure$title)) title <- measure$title
  estimates <- format_whole_search(analysis, digits, x$estimate)
  title <- paste0(title, if (measure$points) ", points")
  table[[title]] <- unname(estimates[if (is_everyone(search)) "rule" else c("plain", "plain_rest")])
  if (!is_everyone(search)) table$corrected <- unname(estimates[c("rule", "rest")])
  more <- plain_data_frame(x)[setdiff(names(x), result_columns)]
  list2DF(c(table, lapply(more, function(column) column[rows])))
}

describe_bound <- function(analysis, digits) {
  settings <- analysis$settings
  search <- analysis$search
  if (is.finite(search$bound)) {
    sprintf(
      "With %s confidence, allowing for the search, the %s %s is %s%s or %s.",
      describe_level(settings$conf_level), describe_estimand(settings),
      if (is_everyone(search)) "overall" else "in the rule's patients",
      format_whole_search(analysis, digits)[["bound"]],
      if (measure_of(settings)$points) " percentage points" else "",
      if (estimate_direction(settings$alternative, settings) > 0) "higher" else "lower"
    )
  }
}

describe_difference <- function(analysis) {
  search <- analysis$search
  p <- if (is_everyone(search)) search$heterogeneity else search$others$p.difference
  if (is.na(p)) {
    return(NULL)
  }
  clear <- p <= analysis$settings$alpha
  words <- if (is_everyone(search)) {
    leader <- rank_modifiers(search)$covariate[1]
    c(
      "There is no clear sign that the effect varies with any candidate",
      paste("The size of the effect does seem to vary, most likely with", leader)
    )
  } else {
    c(
      "There is no clear sign that these patients' effect exceeds that of the rest",
      if (analysis$family$rejected) {
        "These patients' effect seems to exceed that of the rest"
      } else {
        "Yet they do seem to differ from the rest, in whom treatment may act the other way"
      }
    )
  }
  sprintf("%s (%s).", words[1 + clear], with_p(p))
}

describe_correction <- function(analysis) {
  c(
    if (!is_everyone(analysis$search)) {
      if (analysis$family$rejected) {
        "Corrected estimates allow for picking the best rule, and need not average to the trial's."
      } else {
        "With nothing found, even the corrected effect may be all luck."
      }
    },
    if (!is.null(analysis$settings$model)) {
      sprintf("Estimates: %s.", describe_model_estimand(analysis))
    } else {
      "Estimates are adjusted for the candidates."
    }
  )
}

describe_proxies <- function(search) {
  names <- candidate_names(search)
  proxies <- split(names, names[search$follows])
  sprintf(
    "The effect also differs by %s, which may be because %s %s.", vapply(proxies, enumerate, "", 4),
    ifelse(lengths(proxies) > 1, "they follow", "it follows"), as.character(names(proxies))
  )
}

whole_search_meaning <- paste(
  "A star says that treatment moved the outcome of some of the rule's patients, with evidence in",
  "the tested direction. The bound speaks of their average."
)

describe_whole_search <- function(analysis) {
  settings <- analysis$settings
  c(
    "We tested every rule of one or two conditions on all its patients, by a studentized sum, and",
    "adjusted by the largest weighted statistic over all rules (Westfall and Young's single step).",
    sprintf(
      "The tests were one-sided at level %s, and re-drew the treatments under %s (%s, seed %d).",
      format_number(settings$alpha), settings$design, describe_draws(analysis), settings$seed
    ),
    if (is.null(settings$model)) {
      describe_outcome_model(settings, "the candidates")
    } else {
      describe_model_scores(analysis)
    },
    sprintf(
      "We report the rule with the largest predicted gain%s (%s).",
      if (analysis$family$rejected) " of those that passed" else ", although none passed",
      analysis$family$label
    ),
    describe_estimates(analysis),
    if (!is_everyone(analysis$search)) "We then corrected them for the choice of the rule.",
    "The one-sided confidence bound allows for all the rules, and rests on large samples."
  )
}
