#' @rdname find_subgroup
#' @param type `"modifiers"` for the effect along the rule's columns and the likeliest others, or a
#'   type of [plot.adasplit_result()].
#' @export
plot.adasplit_search <- function(x, type = "modifiers", ...) {
  draw(autoplot.adasplit_search(x, type, ...))
}

#' @exportS3Method ggplot2::autoplot
autoplot.adasplit_search <- function(object, type = "modifiers", ...) { # nolint: object_name.
  analysis <- search_of(object, "object")
  type <- check_choice(type, "type", c("modifiers", "forest", "reference"))
  check_no_dots(...)
  if (type == "modifiers") {
    return(modifier_plot(analysis) + synthetic_title(analysis$settings$synthetic))
  }
  if (is_whole_search(analysis$search)) {
    abort(sprintf("The simultaneous search has no plot of type \"%s\".", type))
  }
  object$n <- object$n.inference
  autoplot.adasplit_result(object, type) + ggplot2::labs(subtitle = sprintf(
    "From the %s of a rule that a search chose",
    count_of(analysis$family$n.inference, "tested patient")
  ))
}

modifier_plot <- function(analysis) {
  search <- analysis$search
  measure <- measure_of(analysis$settings)
  if (!any(is.finite(search$slices$estimate))) {
    abort("There is no effect to plot: no candidate divides the patients, or too few have data.")
  }
  shown <- unique(search$slices$candidate)
  panels <- Map(lay_out_panel, shown, 3 * seq_along(shown), list(search))
  part <- function(name) do.call(rbind, lapply(panels, `[[`, name))
  slices <- part("slices")
  known <- is.finite(slices$estimate) & is.finite(slices$conf.low)
  blank <- any(!known & !slices$lacking)
  slices <- slices[known, ]
  # The few who lack a value would otherwise set the scale.
  span <- range(measure$none, slices$estimate, unlist(slices[!slices$lacking, effect_columns]))
  limits <- ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high)
  blue <- plot_colours[["blue"]]
  widths <- vapply(panels, function(one) nrow(one$ticks) * min(12, max(nchar(one$ticks$label))), 0)
  crowded <- max(widths) * length(panels) > 85
  ggplot2::ggplot(slices, ggplot2::aes(.data$x, .data$estimate)) +
    ggplot2::geom_hline(yintercept = measure$none, colour = plot_colours[["grey"]]) +
    ggplot2::geom_blank(ggplot2::aes(y = measure$none), part("ends")) +
    ggplot2::geom_ribbon(limits, slices[slices$window, ], fill = blue, alpha = 0.2) +
    ggplot2::geom_line(data = slices[slices$window, ], colour = blue) +
    ggplot2::geom_pointrange(limits, slices[!slices$window, ], colour = blue) +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$x), part("cuts"),
      colour = plot_colours[["vermilion"]], linetype = "dashed"
    ) +
    ggplot2::facet_wrap(~panel, nrow = 1, scales = "free_x", labeller = wrapping_labeller(30)) +
    ggplot2::scale_x_continuous(
      breaks = part("ticks")$x, labels = wrap_labels(part("ticks")$label, 12, 2),
      guide = ggplot2::guide_axis(angle = if (crowded) 90)
    ) +
    (if (measure$ratio) ratio_axis()) +
    ggplot2::coord_cartesian(ylim = span) +
    ggplot2::labs(
      x = NULL,
      y = toString(c(measure$title, if (measure$in_time) analysis$settings[["time_unit"]])),
      subtitle = wrap_labels(paste(
        if (analysis$family$rejected) {
          sprintf("Found that treatment %s, in", describe_alternative(analysis))
        } else {
          "Nothing was found. Best guess:"
        },
        if (is_everyone(search)) "the trial as a whole" else analysis$family$label
      ), 80),
      caption = wrap_labels(paste(collapse = " ", c(
        "Exploratory: all patients, and columns picked for standing out, so differences look",
        "larger than they are.", describe_slices(analysis),
        if (!is.null(analysis$settings$model)) "These estimates do not use the model.",
        if (blank) "Groups with too little data are blank.",
        if (nrow(part("cuts")) > 0) "Dashed: the rule's cut."
      )), 100, 5)
    ) +
    plot_theme()
}

# Before format 4, a curve joined windows.
describe_slices <- function(analysis) {
  level <- describe_level(analysis$settings$conf_level)
  if (analysis$format < 4) {
    sprintf("Curves join overlapping windows of patients, with pointwise %s intervals.", level)
  } else {
    horizon <- analysis$search$pictured_horizon
    slices <- analysis$search$slices
    points <- table(slices$candidate[slices$window == 1])
    paste(collapse = " ", c(
      sprintf("Bars are %s intervals.", level),
      if (any(points > 2)) "Each band holds for a whole smooth curve, but not beside a step.",
      if (any(points == 2)) "Where data are too few for a curve, a line joins the two halves.",
      if (isTRUE(horizon > 0)) sprintf("The horizon is %s.", format_number(horizon))
    ))
  }
}

# Panels share one scale, so each takes a stretch of it, from `offset`, with ticks of its own.
lay_out_panel <- function(at, offset, search) {
  candidate <- search$candidates[[at]]
  slices <- search$slices[search$slices$candidate == at, ]
  own <- Filter(function(one) one$candidate == at && !candidate$nominal, search$conditions)
  cuts <- as.double(stats::na.omit(vapply(own, `[[`, 0, "value")))
  known <- sort(unique(slices$value))
  windows <- any(slices$window == 1)
  if (!is.null(candidate$levels) || !windows) {
    ticks <- known
    place <- function(values) (match(values, known) - 0.5) / length(known)
    cuts <- findInterval(cuts, known) / length(known)
  } else {
    span <- range(known, cuts)
    ticks <- pretty(if (candidate$date) .Date(span) else span, 4)
    ticks <- as.double(ticks[ticks >= span[1] & ticks <= span[2]])
    place <- function(values) (values - span[1]) / max(diff(span), 1e-300)
    cuts <- place(cuts)
  }
  gap <- if (any(is.na(slices$value) & is.finite(slices$estimate + slices$conf.low))) 1.25
  name <- sprintf("%s (probability %.2f)", candidate$name, min(0.99, search$chances[at]))
  followed <- candidate_names(search)[c(search[["follows"]][at], NA_integer_)[1]]
  if (!is.na(followed)) name <- sprintf("%s (follows %s)", candidate$name, followed)
  located <- function(x, ...) data.frame(panel = factor(rep(name, length(x))), x = offset + x, ...)
  list(
    slices = located(
      replace(place(slices$value), is.na(slices$value), 1.25), slices[effect_columns],
      window = slices$window == 1, lacking = is.na(slices$value)
    ),
    ends = located(c(0, 1, gap + 0.15)), cuts = located(cuts),
    ticks = located(
      c(place(ticks), gap),
      label = c(describe_values(ticks, candidate), if (!is.null(gap)) "missing")
    )
  )
}
