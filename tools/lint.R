# Lints all R code, and checks that the help pages and NAMESPACE match their roxygen comments.

# lintr finds what the tests, benchmarks and validation share on the search path.
library(adasplit)
library(testthat)
for (file in c(Sys.glob("tests/testthat/helper-*.R"), "bench/timing.R", "validation/load.R")) {
  source(file)
}

lints <- lintr::lint_dir(pattern = "[.](R|Rmd)$")
print(lints)

# Of two definitions with one name, R silently keeps the later file's.
defined <- unlist(lapply(Sys.glob("R/*.R"), function(file) {
  is_assignment <- function(call) is.call(call) && identical(call[[1]], quote(`<-`))
  vapply(Filter(is_assignment, as.list(parse(file))), function(call) deparse1(call[[2]]), "")
}))
if (anyDuplicated(defined)) {
  message("Defined twice in R/: ", toString(defined[duplicated(defined)]))
}

generated <- function(root) {
  files <- c("NAMESPACE", file.path("man", dir(file.path(root, "man"), "[.]Rd$")))
  lapply(stats::setNames(file.path(root, files), files), readLines)
}
copy <- tempfile()
dir.create(copy)
invisible(file.copy(c("DESCRIPTION", "NAMESPACE", "R", "inst"), copy, recursive = TRUE))
suppressMessages(roxygen2::roxygenise(copy))
same_roxygen <- read.dcf("DESCRIPTION", "RoxygenNote") == as.character(packageVersion("roxygen2"))
stale <- same_roxygen && !identical(generated(copy), generated("."))
if (stale) {
  message("man/ or NAMESPACE is out of date; run `make format`.")
}

quit(status = as.integer(length(lints) > 0 || stale || anyDuplicated(defined) > 0))
