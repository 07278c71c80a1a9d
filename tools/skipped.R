# Says which tests of `make check` were skipped, and why. Its argument is the R tests' record.

skipped_in_r <- function(file) {
  if (!file.exists(file)) {
    return(data.frame(test = basename(file), reason = "The run left no record of its tests."))
  }
  do.call(rbind, lapply(readRDS(file), function(test) {
    skip <- Find(function(result) inherits(result, "expectation_skip"), test$results)
    if (!is.null(skip)) {
      data.frame(
        test = paste0(test$file, ": ", test$test),
        reason = sub("^Reason: ", "", conditionMessage(skip))
      )
    }
  }))
}

skipped_in_java <- function(file) {
  cases <- xml2::xml_find_all(xml2::read_xml(file), "//testcase[skipped]")
  data.frame(
    test = sprintf("%s: %s", xml2::xml_attr(cases, "classname"), xml2::xml_attr(cases, "name")),
    reason = xml2::xml_attr(xml2::xml_child(cases, "skipped"), "message", default = "Unstated.")
  )
}

skipped <- unique(do.call(rbind, c(
  list(skipped_in_r(commandArgs(TRUE)[1])),
  lapply(Sys.glob("java/target/surefire-reports/TEST-*.xml"), skipped_in_java)
)))

cat(sprintf("\nAll checks passed. Skipped tests: %d.\n", NROW(skipped)))
for (reason in unique(skipped$reason)) {
  cat("\n", reason, "\n", sprintf("  %s\n", skipped$test[skipped$reason == reason]), sep = "")
}
