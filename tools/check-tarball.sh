#!/bin/sh
# R CMD check --as-cran, which also runs testthat. Any error, warning or note fails it.
set -eu
cd "$(dirname "$1")"

# These two checks need the internet, and the PDF manual needs LaTeX.
export _R_CHECK_CRAN_INCOMING_=false _R_CHECK_SYSTEM_CLOCK_=false
# Building the tarball has just run the vignettes.
R CMD check --as-cran --no-manual --ignore-vignettes "$(basename "$1")" || true
cat adasplit.Rcheck/tests/testthat.Rout*
grep -q '^Status: OK' adasplit.Rcheck/00check.log
