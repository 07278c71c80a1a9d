# Runs the linters and JUnit, and checks the tarball that users install.
name: R CMD check

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # Debian's lintr and roxygen2 are the versions that the project is kept clean for.
  lint-and-junit:
    runs-on: ubuntu-latest
    container: debian:bookworm
    steps:
      - run: apt-get update -qq && apt-get install -y -qq git make
      - uses: actions/checkout@v5
      - run: make lint java-test

  tarball:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with: {distribution: temurin, java-version: 17, cache: maven}
      - uses: r-lib/actions/setup-pandoc@v2
      - uses: r-lib/actions/setup-r@v2
        with: {use-public-rspm: true}
      - run: sudo --preserve-env=JAVA_HOME "$(command -v R)" CMD javareconf
      - uses: r-lib/actions/setup-r-dependencies@v2
      - run: make tarball
      - uses: actions/upload-artifact@v7
        with: {name: tarball, path: build/adasplit_*.tar.gz, if-no-files-found: error}

  check:
    needs: tarball
    name: ${{ matrix.os }}, R ${{ matrix.r }}
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: ubuntu-latest, r: release}
          - {os: ubuntu-latest, r: devel}
          - {os: windows-latest, r: release}
          - {os: macos-latest, r: release}
    steps:
      # The checkout is only for the dependencies in DESCRIPTION.
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with: {name: tarball, path: build}
      - uses: actions/setup-java@v5
        with: {distribution: temurin, java-version: 17}
      - uses: r-lib/actions/setup-pandoc@v2
      - uses: r-lib/actions/setup-r@v2
        with: {r-version: "${{ matrix.r }}", use-public-rspm: true}
      - if: runner.os != 'Windows'
        run: sudo --preserve-env=JAVA_HOME "$(command -v R)" CMD javareconf
      - uses: r-lib/actions/setup-r-dependencies@v2
        with: {extra-packages: "any::rcmdcheck"}
      - name: Check the tarball
        shell: Rscript {0}
        run: |
          tarball <- Sys.glob("build/adasplit_*.tar.gz")
          rcmdcheck::rcmdcheck(tarball, args = c("--no-manual", "--as-cran"), error_on = "warning")
