# A new R process that runs AdaSplit once, against one that only starts Java.

source("bench/timing.R")

trial <- normalizePath(tempfile(fileext = ".rds"), "/", mustWork = FALSE)
saveRDS(synthetic_trial(500), trial)

scripts <- c(ours = tempfile(fileext = ".R"), java = tempfile(fileext = ".R"))
writeLines(c(
  "library(adasplit)",
  sprintf("trial <- readRDS(%s)", deparse(trial)),
  "fit <- adasplit(y ~ z, trial, ~subgroup, ~ x1 + x2 + x3 + x4 + x5, seed = 1)"
), scripts[["ours"]])
writeLines("rJava::.jinit()", scripts[["java"]])

process_seconds <- function(script) {
  rscript <- file.path(R.home("bin"), "Rscript")
  seconds(stopifnot(system2(rscript, shQuote(script)) == 0), runs = 1, warm = 0)
}

# In turns, so that a change in the machine's load falls on both.
times <- apply(replicate(15, vapply(scripts, process_seconds, 0)), 1, stats::median)

heading("Start-up", "adasplit (s)", "Java alone (s)", "Ratio")
report(
  "AdaSplit once on 500 units", times[["ours"]], times[["java"]], times[["ours"]] / times[["java"]],
  "at most 1.5"
)
