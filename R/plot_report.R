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
#' Unless you set `better`, the event of a survival outcome with no competing risk is taken as bad,
#' and a one-sided `alternative` as the good direction. Where neither applies, or the two disagree,
#' the sides are labelled "Lower with" and "Higher with" the treated arm. For a time to a good
#' event, such as recovery, set `better = "higher"` for a hazard ratio and `"lower"` for a
#' restricted mean.
#'
#' @param x,object A result of [subgroup_report()].
#' @inheritParams print.adasplit_report
#' @param better Whether a `"lower"` or a `"higher"` estimate favours treatment. `"unknown"` gives
#'   neutral labels.
#' @param limits The two ends of the axis, on either side of no effect. `NULL` shows every estimate,
#'   and cuts only intervals that are far wider than the rest.
#' @param notes Whether to print the notes under the figure. They are brief, and `summary()` has
#'   the rest. Synthetic data are marked regardless.
#' @param colour The colour of the squares and diamonds.
#' @param font_size,font_family The text's size in points, where there is room, and its family.
#' @param margin One or two values on the scale of the estimates, such as a non-inferiority margin,
#'   to mark with a labelled line. The p-values do not test it. For a report of
#'   [several outcomes][rbind.adasplit_report], this, `limits` and `better` may be named lists.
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
                                 font_family = "", columns = NULL, margin = NULL) {
  figure <- draw(autoplot.adasplit_report(
    x, ..., p_values = p_values, better = better, limits = limits, digits = digits, notes = notes,
    colour = colour, font_size = font_size, font_family = font_family, columns = columns,
    margin = margin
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
                                     font_family = "", columns = NULL, margin = NULL) {
  check_no_dots(...)
  display <- report_display(object, p_values, digits, columns)
  if (!is.null(columns) && !"estimate" %in% columns) {
    abort("The figure draws the estimates.", "Add \"estimate\" to `columns`, where it should go.")
  }
  if (!is.character(font_family) || length(font_family) != 1 || is.na(font_family)) {
    abort_argument("font_family", "the name of a font, such as \"serif\"", font_family)
  }
  choices <- list(better = better, limits = limits, margin = margin)
  display$sections <- figure_sections(display, choices)
  panels <- lapply(table_panels(display$sections, c("scale", "sides")), function(panel) {
    c(panel, list(axis = report_axis(panel$lines, panel$scale)))
  })
  content <- list(
    panels = panels, above = c(display$notice, display$title),
    notes = if (check_flag(notes, "notes")) figure_notes(display),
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

# Each section with its `scale` and `sides`, and with what to draw on each of its lines.
figure_sections <- function(display, choices) {
  sections <- lapply(display$sections, function(section) {
    own <- Map(for_outcome, choices, names(choices), list(section), list(display))
    section$scale <- section_scale(section, own$limits, own$margin)
    section$sides <- side_labels(section, own$better)
    section$lines <- with_marks(section)
    section$brief <- TRUE
    settings <- section$report$settings
    section$presumed <- is.null(own$better) && settings$alternative == "two.sided" &&
      presumed_better(settings) != "unknown"
    section
  })
  scales <- unique(lapply(sections, function(section) section$scale$name))
  for (name in c("limits", "margin")) {
    if (length(scales) > 1 && !is.null(choices[[name]]) && is.null(names(choices[[name]]))) {
      abort(
        sprintf("The outcomes are on different scales, so `%s` must say which it is for.", name),
        sprintf("Write `%s = list(%s = ...)`.", name, quote_values(sections[[1]]$name))
      )
    }
  }
  sections
}

with_marks <- function(section) {
  rows <- section$report$rows
  marks <- shown_effects(section$x, section$report)
  marks[shrunk_columns] <- if ("shrunk" %in% section$shown) {
    shown_effects(section$x, section$report, shrunk_columns)
  } else {
    NA_real_
  }
  marks$side <- square_sides(rows$std.error, rows$term == 0)
  overall <- match(paste(rows$comparison, 0), paste(rows$comparison, rows$term))
  marks$overall <- marks$estimate[overall]
  marks <- do.call(data.frame, marks)[section$lines$row, ]
  marks[is_heading(section$lines), names(marks) != "overall"] <- NA
  marks$overall[section$lines$kind %in% c("outcome", "comparison")] <- NA
  cbind(section$lines, marks)
}

# Areas are in proportion to precision, down to a size that can still be seen.
square_sides <- function(errors, overall) {
  known <- is.finite(errors) & errors > 0 & !overall
  ifelse(known, pmax(0.28, 0.85 * min(errors[known], Inf) / errors), 0.28)
}

figure_notes <- function(display) {
  notes <- document_notes(display, function(section) {
    c(
      if (section$presumed) "The event is taken as bad.",
      if (any(section$lines$kind == "level")) "Larger squares are more precise.",
      if (!all(is.na(section$lines$overall))) "Dashed line: overall.",
      if (shows_tests(section) && !all(section$scale$margin %in% section$scale$null)) {
        "The P values do not test the margin."
      }
    )
  })
  # With a space after it, the star could end a line.
  gsub("(^|[.:] )[*] (Adjusted P|Subgroup's P)", "\\1*\\2", notes)
}

# The words left and right of the line of no effect.
side_labels <- function(section, better) {
  better <- if (is.null(better)) {
    presumed_better(section$report$settings)
  } else {
    check_choice(better, "better", c("lower", "higher", "unknown"))
  }
  arms <- section$arms
  if (length(unique(section$report$rows$comparison)) > 1) {
    arms[["treated"]] <- "treated arm"
  }
  switch(better,
    lower = paste("Favours", arms),
    higher = paste("Favours", rev(arms)),
    paste(c("Lower with", "Higher with"), arms[["treated"]])
  )
}

presumed_better <- function(settings) {
  if (identical(settings[["events"]], "more_events")) {
    # The event may be good, or harm may have been sought.
    "unknown"
  } else if (!outcome_of(settings)$timed) {
    c(greater = "higher", less = "lower", two.sided = "unknown")[[settings$alternative]]
  } else if (settings$alternative == "less") {
    # A test for shorter times may mean that the event is good, or that harm was sought.
    "unknown"
  } else if (outcome_of(settings)$good_or_bad && settings$alternative == "two.sided") {
    # The cause of interest is often good, such as response or discharge before death.
    "unknown"
  } else if (measure_of(settings)$falls) {
    "lower"
  } else {
    "higher"
  }
}
