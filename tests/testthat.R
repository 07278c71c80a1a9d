library(testthat)
library(adasplit)

results <- test_check("adasplit")

# `make check` lists the skipped tests from this file.
if (nzchar(Sys.getenv("ADASPLIT_TEST_RESULTS"))) {
  saveRDS(results, Sys.getenv("ADASPLIT_TEST_RESULTS"))
}
