library(testthat)
library(adasplit)

test_check("adasplit")
