# Long simulations, and tests that start several R sessions. `make release-check` runs them.
skip_unless_slow <- function() {
  skip_if_not(nzchar(Sys.getenv("ADASPLIT_SLOW")), "Slow; `make release-check` runs it.")
}
