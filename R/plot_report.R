#' The forest plot of a trial report
#'
#' Draws the figure that journals print: counts by arm, a diamond for the overall effect, and for
#' each subgroup a square whose area grows with its precision. A solid line marks no effect, and a
#' dashed one the overall estimate. Ratios have a log axis. An arrow ends an interval that runs off
#' the axis. `plot()` draws, and `ggplot2::autoplot()` returns the same plot without drawing it.
#'
#' @section Size:
#' The plot's attribute `"height"` is the height in inches to save it at, for a width of 7 inches:
#' about 1.5 inches, plus 0.17 for each line of the table. The columns are laid out from the widths
#' of their text each time the plot is drawn. On a smaller device the text shrinks to fit, and
#' `plot()` says so if it becomes hard to read.
#'
#' Titles and captions can be added with [ggplot2::labs()]. Scales and themes do not reach inside
#' the figure; use the arguments here.
#'
#' R's `pdf()` device, which `ggsave()` uses for a PDF, draws only Latin-1 text. There this and the
#' package's other plots spell out other signs, as `>=` or `beta`. To keep them, save with
#' `device = cairo_pdf`.
#'
#' @section Which side favours treatment:
#' Unless you set `better`, the event of a survival outcome is taken as bad, and a one-sided
#' `alternative` as the good direction. Where neither applies, or the two disagree, the sides are
#' labelled "Lower with" and "Higher with" the treated arm. For a time to a good event, such as
#' recovery, set `better = "higher"` for a hazard ratio and `"lower"` for a restricted mean.
#'
#' @param x,object A result of [subgroup_report()].
#' @inheritParams print.adasplit_report
#' @param better Whether a `"lower"` or a `"higher"` estimate favours treatment. `"unknown"` gives
#'   neutral labels.
#' @param limits The two ends of the axis, on either side of no effect. `NULL` shows every estimate,
#'   and cuts only intervals that are far wider than the rest.
#' @param notes Whether to print the notes under the figure. Synthetic data are marked regardless.
#' @param colour The colour of the squares and diamonds.
#' @param font_size,font_family The text's size in points, where there is room, and its family.
#' @inherit plot.adasplit_result return
#' @seealso [print.adasplit_report()] for the table, and `vignette("report")`.
#' @examples
#' colon <- subset(survival::colon, etype == 1)
#' report <- subgroup_report(
#'   Surv(time, status) ~ rx, colon, ~ I(age > 60) + I(node4 == 1),
#'   treated = "Lev+5FU", reference = "Obs", seed = 1,
#'   labels = c(age = "Age (years)", node4 = "More than four nodes")
#' )
#' plot(report)
#'
#' figure <- ggplot2::autoplot(report, p_values = "interaction", limits = c(0.25, 2))
#' file <- tempfile(fileext = ".pdf")
#' ggplot2::ggsave(file, figure, width = 7, height = attr(figure, "height"))
#' unlink(file)
#' @export
plot.adasplit_report <- function(x, ..., p_values = TRUE, better = NULL, limits = NULL,
                                 digits = NULL, notes = TRUE, colour = "#00467F", font_size = 8,
                                 font_family = "") {
  figure <- draw(autoplot.adasplit_report(
    x, ..., p_values = p_values, better = better, limits = limits, digits = digits, notes = notes,
    colour = colour, font_size = font_size, font_family = font_family
  ))
  if (any(grDevices::dev.size("in") < 0.65 * c(journal_width, attr(figure, "height")))) {
    inform(
      "The device is small for this figure, so its text may have shrunk.",
      sprintf("Draw or save it %s inches wide and %s high.", journal_width, attr(figure, "height"))
    )
  }
  invisible(figure)
}

#' @rdname plot.adasplit_report
#' @exportS3Method ggplot2::autoplot
autoplot.adasplit_report <- function(object, ..., # nolint: object_name.
                                     p_values = TRUE, better = NULL, limits = NULL, digits = NULL,
                                     notes = TRUE, colour = "#00467F", font_size = 8,
                                     font_family = "") {
  check_no_dots(...)
  display <- report_display(object, p_values, digits)
  settings <- display$report$settings
  if (!is.character(font_family) || length(font_family) != 1 || is.na(font_family)) {
    abort_argument("font_family", "the name of a font, such as \"serif\"", font_family)
  }
  effects <- display$x[c("estimate", "conf.low", "conf.high")]
  content <- list(
    display = display, effects = effects, axis = report_axis(effects, settings, limits),
    sides = side_labels(display, better),
    notice = if (settings$synthetic) synthetic_notice,
    notes = if (check_flag(notes, "notes")) figure_notes(object, display),
    colour = check_colour(colour), family = font_family,
    size = check_number(font_size, "font_size", 4, 40)
  )
  figure <- ggplot2::ggplot(plain_data_frame(object)) +
    ggplot2::annotation_custom(grid::gTree(content = content, cl = "adasplit_forest")) +
    spell_symbols() +
    ggplot2::theme_void(content$size + 1, font_family) +
    ggplot2::theme(
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.margin = ggplot2::margin(figure_margin, figure_margin, figure_margin, figure_margin)
    )
  attr(figure, "height") <- advised_height(content)
  figure
}

check_colour <- function(colour) {
  known <- is.character(colour) && length(colour) == 1 && !is.na(colour) &&
    !inherits(try(grDevices::col2rgb(colour), silent = TRUE), "try-error")
  if (!known) {
    abort_argument("colour", "a colour such as \"black\" or \"#00467F\"", colour)
  }
  colour
}

figure_notes <- function(x, display) {
  settings <- display$report$settings
  notes <- c(
    sprintf("Outcome: %s.", display$report$trial$outcome),
    sprintf("%s.", describe_grades(display$report$trial)),
    if (any(display$lines$kind == "level")) "Larger squares are more precise.",
    if (any(display$lines$kind == "overall")) "The dashed line is the overall estimate.",
    if (settings$null != 0) sprintf("The dotted line is the null of %s.", format(settings$null)),
    report_notes(x, display, brief = TRUE),
    unique(unlist(lapply(
      display$report$trials[unique(display$report$rows$block)], describe_idle, settings
    )))
  )
  # With a space after it, the star could end a line.
  one_line(paste(sub("^[*] ", "*", notes), collapse = " "))
}

# The words left and right of the line of no effect.
side_labels <- function(display, better) {
  better <- if (is.null(better)) {
    presumed_better(display$report$settings)
  } else {
    check_choice(better, "better", c("lower", "higher", "unknown"))
  }
  arms <- display$arms
  if (length(unique(display$report$rows$block)) > 1) {
    arms[["treated"]] <- "treated arm"
  }
  switch(better,
    lower = paste("Favours", arms),
    higher = paste("Favours", rev(arms)),
    paste(c("Lower with", "Higher with"), arms[["treated"]])
  )
}

presumed_better <- function(settings) {
  if (!outcome_of(settings)$timed) {
    c(greater = "higher", less = "lower", two.sided = "unknown")[[settings$alternative]]
  } else if (settings$alternative == "less") {
    # A test for shorter times may mean that the event is good, or that harm was sought.
    "unknown"
  } else if (measure_of(settings)$falls) {
    "lower"
  } else {
    "higher"
  }
}
