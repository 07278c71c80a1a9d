#' Plot the SPRINT reanalysis
#'
#' Draws the heat map of p-values across methods. For other plots, take one method's result from
#' `attr(x, "fits")`.
#'
#' @param x,object A result of [sprint_reanalysis()].
#' @param ... Not used.
#' @inherit plot.adasplit_result return
#' @examples
#' \donttest{
#' plot(sprint_reanalysis(simulate_sprint(seed = 1), seed = 1))
#' }
#' @export
plot.adasplit_sprint <- function(x, ...) draw(autoplot.adasplit_sprint(x, ...))

#' @rdname plot.adasplit_sprint
#' @exportS3Method ggplot2::autoplot
autoplot.adasplit_sprint <- function(object, ...) { # nolint: object_name.
  check_no_dots(...)
  fits <- sprint_fits(object)
  if (length(fits) == 0) {
    abort_argument("x", "a result of `sprint_reanalysis()` with all its columns", object)
  }
  heat_map(fits) + synthetic_title(analysis_of(fits[[1]])$settings$synthetic)
}
