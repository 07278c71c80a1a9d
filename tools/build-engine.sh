#!/bin/sh
# Puts the engine's jar in inst/java, unless the one there was built from these sources.
set -eu

jar=inst/java/adasplit.jar
stamp=inst/java/sources.cksum

# A checksum, because R CMD build and git reset the files' dates.
sources=$(find java/pom.xml java/src/main -type f | LC_ALL=C sort | xargs cat | cksum)
if [ -f "$jar" ] && [ -f "$stamp" ] && [ "$(cat "$stamp")" = "$sources" ]; then
  exit 0
fi

if ! command -v mvn >/dev/null 2>&1; then
  echo "adasplit: building from a git checkout needs Maven and a JDK, version 17 or newer." >&2
  echo "Install them, or install a release tarball, which carries the built engine." >&2
  exit 1
fi

echo "adasplit: building the Java engine"
if ! mvn -B -q -f java/pom.xml -Dmaven.test.skip=true package; then
  echo "adasplit: Maven failed. Check that 'mvn -version' names a JDK, version 17 or newer." >&2
  exit 1
fi
mkdir -p inst/java
cp java/target/adasplit.jar "$jar"
echo "$sources" >"$stamp"
