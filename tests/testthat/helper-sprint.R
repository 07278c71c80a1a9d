# Four made-up participants, with the required columns only.
tiny_baseline <- function() {
  data.frame(
    MASKID = c("P1", "P2", "P3", "P4"), INTENSIVE = c(1, 0, 0, 1), NEWSITEID = c(7, 7, 12, 12),
    RISK10YRS = c(12.5, 30.125, 18, 9.75), SBP = c(140, 131, 155, 128), DBP = c(80, 71, 90, 66),
    N_AGENTS = c(2, 0, 1, 3), SMOKE_3CAT = c(1, 2, 3, 4), ASPIRIN = c(0, 1, 1, 0),
    EGFR = c(70.25, 55.5, 81, 64), SCREAT = c(1.1, 1.25, 0.8, 0.95), AGE = c(61, 78, 55, 90),
    FEMALE = c(0, 1, 0, 1), RACE4 = c("WHITE", "BLACK", "HISPANIC", "OTHER"),
    CHR = c(190, 170, 220, 205), GLUR = c(99, 104, 88, 93), HDL = c(50, 61, 38, 72),
    TRR = c(120, 85, 240, 101), UMALCR = c(9.5, NA, 1250.5, 4), BMI = c(29.5, 24.25, 33, 27.1),
    STATIN = c(1, NA, 0, 0)
  )
}

tiny_outcomes <- function() {
  data.frame(
    MASKID = c("P1", "P2", "P3", "P4"), EVENT_PRIMARY = c(0, 1, 0, 0),
    T_PRIMARY = c(1200, 431, 1095, 0)
  )
}

tiny_trial <- function() cbind(tiny_baseline(), tiny_outcomes()[-1])

with_cell <- function(data, column, row, value) {
  data[[column]][row] <- value
  data
}

as_lines <- function(data, sep = ",", dec = ".", quote = FALSE) {
  utils::capture.output(
    utils::write.table(data, sep = sep, dec = dec, quote = quote, na = "", row.names = FALSE)
  )
}

as_bytes <- function(lines, encoding = "UTF-8", eol = "\n") {
  iconv(enc2utf8(paste0(lines, eol, collapse = "")), "UTF-8", encoding, toRaw = TRUE)[[1]]
}

# Each table is given as lines or as bytes.
local_sprint_folder <- function(baseline = as_lines(tiny_baseline()),
                                outcomes = as_lines(tiny_outcomes()), env = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = env)
  contents <- list(baseline.csv = baseline, outcomes.csv = outcomes)
  for (name in names(contents)) {
    content <- contents[[name]]
    writeBin(if (is.raw(content)) content else as_bytes(content), file.path(folder, name))
  }
  folder
}

read_saved <- function(...) read_sprint(local_sprint_folder(...))
