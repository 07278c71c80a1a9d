#!/bin/sh
# Installs the package outside the checkout as users do, and runs the examples from each copy.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/tarball" "$scratch/git" "$scratch/bin"

run_demo() {
  (cd "$scratch" && R_LIBS="$1:${R_LIBS:-}" Rscript "$1/adasplit/examples/colon.R") >"$1.txt"
  grep -q 'Adjusted P at most' "$1.txt"
}

echo "Checking that the tarball has the jar, and nothing that needs a shell or a compiler"
tar -tzf "$1" >"$scratch/contents"
grep -q '^adasplit/inst/java/adasplit[.]jar$' "$scratch/contents"
if grep -E '^adasplit/(configure|cleanup|src/)|[.]sh$' "$scratch/contents"; then
  echo "These would need Rtools on Windows." >&2
  exit 1
fi

echo "Installing the tarball, with a Maven that fails if it is called"
printf '#!/bin/sh\nexit 1\n' >"$scratch/bin/mvn"
chmod +x "$scratch/bin/mvn"
PATH="$scratch/bin:$PATH" R CMD INSTALL --library="$scratch/tarball" "$1"
run_demo "$scratch/tarball"

echo "Compiling and running the Java example"
jar="$scratch/tarball/adasplit/java/adasplit.jar"
javac -Xlint:all -Werror -cp "$jar" -d "$scratch" java/examples/Example.java
java -cp "$jar:$scratch" Example

if [ -e .git ]; then
  echo "Installing the last commit with remotes::install_git()"
  Rscript -e 'remotes::install_git(commandArgs(TRUE)[1], lib = commandArgs(TRUE)[2], git = "external", dependencies = FALSE)' \
    "file://$PWD" "$scratch/git"
  run_demo "$scratch/git"
fi
