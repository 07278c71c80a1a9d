#!/bin/sh
# R CMD check --as-cran, which also runs testthat. Any error, warning or note fails it.
set -eu
cd "$(dirname "$1")"

# These two checks need the internet, and the PDF manual needs LaTeX.
export _R_CHECK_CRAN_INCOMING_=false _R_CHECK_SYSTEM_CLOCK_=false
# Debian has no mmrm. Its tests run in `make current-r`.
export _R_CHECK_FORCE_SUGGESTS_=false
# R would ask CRAN whether that absent package is orphaned, so it gets an empty list to look in.
mkdir -p offline/web/packages
Rscript -e 'none <- data.frame(Package = character(), Maintainer = character())' \
  -e 'saveRDS(none, "offline/web/packages/packages.rds")'
export R_CRAN_WEB="file://$PWD/offline"
# Building the tarball has just run the vignettes.
R CMD check --as-cran --no-manual --ignore-vignettes "$(basename "$1")" || true
cat adasplit.Rcheck/tests/testthat.Rout*
log=adasplit.Rcheck/00check.log
grep -q '^Status: OK' $log || {
  grep -q '^Status: 1 NOTE$' $log &&
    grep -q '^Package suggested but not available for checking: [^ ]*mmrm[^ ]*$' $log
}
