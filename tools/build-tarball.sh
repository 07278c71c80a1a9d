#!/bin/sh
# Builds the release tarball in build/. It carries the jar, and no script for R to run: on Windows
# any would need Rtools. .Rbuildignore cannot drop them, as remotes needs them to build the jar.
set -eu
sh tools/build-engine.sh

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$stage/adasplit" build
for entry in .Rbuildignore *; do
  case "$entry" in
    configure* | cleanup* | tools | build | target) ;;
    *) cp -Rp "$entry" "$stage/adasplit" ;;
  esac
done
cd build
R CMD build "$stage/adasplit"
