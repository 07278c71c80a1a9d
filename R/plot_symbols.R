# Spells out what a PDF or PostScript device cannot draw. It happens as a plot is drawn, since the
# same plot keeps its signs on other devices.

# Added to a plot with `+`.
spell_symbols <- function() structure(list(), class = "adasplit_spelling")

#' @exportS3Method ggplot2::ggplot_add
ggplot_add.adasplit_spelling <- function(object, plot, ...) { # nolint: object_name.
  class(plot) <- union("adasplit_plot", class(plot))
  plot
}

#' @exportS3Method ggplot2::ggplot_build
ggplot_build.adasplit_plot <- function(plot, ...) { # nolint: object_name.
  class(plot) <- setdiff(class(plot), "adasplit_plot")
  if (has_few_symbols()) {
    spell <- device_speller()
    plot$data <- spell(plot$data)
    plot$labels <- spell(plot$labels)
    plot$layers <- lapply(plot$layers, spell_fields, c("data", "aes_params"), spell)
    scales <- plot$scales$clone()
    scales$scales <- lapply(scales$scales, spell_fields, c("labels", "limits", "breaks"), spell)
    plot$scales <- scales
  }
  ggplot2::ggplot_build(plot, ...)
}

# Layers and scales are shared with the user's plot, so a child of each takes the changes.
spell_fields <- function(parent, fields, spell) {
  child <- ggplot2::ggproto(NULL, parent)
  for (field in fields) {
    if (is.character(parent[[field]]) || is.list(parent[[field]])) {
      child[[field]] <- spell(parent[[field]])
    }
  }
  child
}

has_few_symbols <- function() names(grDevices::dev.cur()) %in% c("pdf", "postscript")

# Returns a function that respells all the text in a vector or list for the present device.
device_speller <- function(family = "") {
  spelled <- character()
  spell_one <- function(character) {
    if (is.na(spelled[character])) {
      spelled[character] <<- if (can_draw(character, family)) character else plain_symbol(character)
      if (spelled[character] == code_point(character) && sum(startsWith(spelled, "<U+")) == 1) {
        warn(
          sprintf("This device lacks some letters, and shows codes like %s.", spelled[character]),
          "Save the plot with `device = cairo_pdf`, or as a PNG."
        )
      }
    }
    spelled[[character]]
  }
  spell <- function(x) {
    if (is.factor(x)) {
      attr(x, "levels") <- make.unique(respell(levels(x), spell_one), " ")
    } else if (is.character(x)) {
      x <- respell(x, spell_one)
    } else if (is.list(x)) {
      x <- `attributes<-`(lapply(unclass(x), spell), attributes(x))
    }
    x
  }
  spell
}

# The device's encoding follows the locale and the font, so it is asked. Older versions of R warn of
# a letter that it lacks. Newer ones put a dot or a near spelling in its place, as its width shows.
can_draw <- function(character, family) {
  width_of <- function(text) {
    width <- grid::grobWidth(grid::textGrob(text, gp = grid::gpar(fontfamily = family)))
    grid::convertWidth(width, "points", valueOnly = TRUE)
  }
  width <- tryCatch(width_of(character), warning = function(w) NA, error = function(e) NA)
  stand_ins <- c(".", "?", iconv(plain_symbol(character), "UTF-8", "ASCII", "."))
  replaced <- utf8ToInt(character) > 255 && width %in% vapply(stand_ins, width_of, 0)
  !is.na(width) && !replaced
}
