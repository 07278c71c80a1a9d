#!/bin/sh
# Installs the tarball in conda-forge's current R, with current packages, and runs the R tests there.
set -eu
if ! command -v micromamba >/dev/null 2>&1; then
  echo "micromamba was not found, so the tests were NOT run on a current R."
  exit 0
fi

prefix=${CURRENT_R:-${XDG_CACHE_HOME:-$HOME/.cache}/adasplit/current-r}
packages=$(Rscript -e 'fields <- read.dcf("DESCRIPTION", c("Imports", "Suggests"))' \
  -e 'names <- trimws(sub("[(].*", "", unlist(strsplit(fields, ","))))' \
  -e 'base <- rownames(installed.packages(priority = "base"))' \
  -e 'cat(paste0("r-", tolower(setdiff(names, base))))')
[ -d "$prefix" ] && action=install || action=create
# shellcheck disable=SC2086
micromamba "$action" -q -y -p "$prefix" -c conda-forge 'r-base>=4.5' $packages

# The tests write beside themselves, so they run from a copy.
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
tar -xzf "$1" -C "$stage"
mkdir "$stage/library"
unset JAVA_HOME R_LIBS_USER R_LIBS_SITE
export R_LIBS="$stage/library"
micromamba run -p "$prefix" R CMD INSTALL --library="$R_LIBS" "$stage/adasplit"
cd "$stage/adasplit/tests"
micromamba run -p "$prefix" Rscript -e 'cat(R.version.string, "\n")' -e 'source("testthat.R")'
