# Shared by the benchmarks. Every figure is a ratio of times taken in the same run.

library(adasplit)

# The median of several runs, after some that warm the JVM.
seconds <- function(code, runs = 5, warm = 2) {
  code <- substitute(code)
  env <- parent.frame()
  times <- vapply(seq_len(warm + runs), function(run) {
    gc()
    started <- Sys.time()
    suppressMessages(suppressWarnings(eval(code, env)))
    as.double(Sys.time() - started, units = "secs")
  }, 0)
  stats::median(times[warm + seq_len(runs)])
}

report <- function(what, ours, peer, ratio, target) {
  cat(sprintf("| %s | %.3g | %.3g | %.3g | %s |\n", what, ours, peer, ratio, target), sep = "")
}

heading <- function(title, ours, peer, ratio) {
  cat(sprintf("\n## %s\n\n| Case | %s | %s | %s | Target |\n", title, ours, peer, ratio))
  cat("|---|---|---|---|---|\n")
}

# The paper's scenario, with noise covariates up to the number wanted.
synthetic_trial <- function(n, covariates = 5) {
  trial <- simulate_trial(n, seed = 1)
  set.seed(2)
  for (name in paste0("x", seq_len(covariates))[-(1:5)]) {
    trial[[name]] <- stats::runif(n)
  }
  trial
}

covariates_up_to <- function(count) stats::reformulate(paste0("x", seq_len(count)))
