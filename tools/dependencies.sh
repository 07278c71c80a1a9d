#!/bin/sh
# Makes sure of what `run`, `build`, `check` or `bench` needs: installs it on Debian, names it
# elsewhere.
set -eu

# Each program, with the Debian package that holds it.
programs="javac:default-jdk-headless mvn:maven Rscript:r-base-core"
r_packages="cli future future.apply generics ggplot2 jsonlite parallelly progressr"
r_packages="$r_packages rJava survival withr"
case "$1" in
  build)
    programs="$programs pandoc:pandoc"
    r_packages="$r_packages knitr rmarkdown"
    ;;
  check)
    programs="$programs pandoc:pandoc qpdf:qpdf checkbashisms:devscripts"
    r_packages="$r_packages bit64 callr codetools coin data.table estimatr flextable haven"
    r_packages="$r_packages dplyr hms htmltools MASS sandwich emmeans nlme mitml"
    r_packages="$r_packages knitr lintr mice pkgdown remotes rmarkdown roxygen2 testthat tibble xml2"
    ;;
  bench)
    programs="$programs pandoc:pandoc xgboost:xgboost"
    r_packages="$r_packages coin knitr ranger rmarkdown"
    ;;
esac

absent_programs=""
debian_packages=""
for entry in $programs; do
  if ! command -v "${entry%:*}" >/dev/null 2>&1; then
    absent_programs="$absent_programs ${entry%:*}"
    debian_packages="$debian_packages ${entry#*:}"
  fi
done

absent_r_packages=$r_packages
if command -v Rscript >/dev/null 2>&1; then
  # shellcheck disable=SC2086
  absent_r_packages=$(Rscript -e 'cat(setdiff(commandArgs(TRUE), .packages(TRUE)))' $r_packages)
fi
for name in $absent_r_packages; do
  debian_packages="$debian_packages r-cran-$(echo "$name" | tr '[:upper:]' '[:lower:]')"
done
[ -n "$debian_packages" ] || exit 0

if [ ! -f /etc/debian_version ]; then
  echo "Please install these, then run make again." >&2
  [ -z "$absent_programs" ] || echo "  Programs (Java 17 and R 4.0, or newer):$absent_programs" >&2
  [ -z "$absent_r_packages" ] || echo "  R packages: $absent_r_packages" >&2
  exit 1
fi

as_root=""
if [ "$(id -u)" != 0 ]; then
  if ! command -v sudo >/dev/null 2>&1; then
    echo "As root, please run: apt-get install$debian_packages" >&2
    exit 1
  fi
  as_root=sudo
fi
echo "Installing with apt-get:$debian_packages"
$as_root apt-get update -qq
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-install-recommends $debian_packages >/dev/null
