# Validates the installed package against the truth; see docs/validation.md.

source("validation/load.R")

option <- function(name, default = "") if (nzchar(Sys.getenv(name))) Sys.getenv(name) else default
settings <- list(quick = option("QUICK", "0") != "0", seed = as.integer(option("SEED", "1")))
workers <- as.integer(option("WORKERS", future::availableCores()))
whole <- !nzchar(option("CELL")) && !nzchar(option("CELLS"))
started <- Sys.time()

choices <- cell_choices()
store <- list(
  folder = paste0("build/validation/", if (settings$quick) "quick-" else "full-", settings$seed),
  fingerprint = code_fingerprint(), keep = option("KEEP", "0") != "0"
)
dir.create(store$folder, showWarnings = FALSE, recursive = TRUE)

if (nzchar(option("CELL"))) {
  cover <- list(cells = strsplit(option("CELL"), " +")[[1]])
  named <- lapply(cover$cells, parse_cell, choices)
  for (reason in unlist(lapply(named, ask_engine))) stop("The cell is not run. ", reason)
} else {
  earlier <- if (store$keep) recall(store, "cover")$value$crossed
  cover <- stored(store, "cover", choose_cells(choices, settings$quick, earlier))
}
cells <- Filter(function(name) {
  grepl(option("CELLS"), cell_name(parse_cell(name, choices), choices, full = TRUE), perl = TRUE)
}, cover$cells)
if (length(cells) == 0) stop("No cell matches CELLS.")
message(sprintf("Running %d of %d cells.", length(cells), length(cover$cells)))

# By default, asking the workers whether they have finished takes a twentieth of a core.
options(future.wait.interval = 0.2)
if (workers > 1) future::plan("multisession", workers = workers)
results <- do.call(rbind, future.apply::future_lapply(
  cells,
  function(name, store, ...) {
    source("validation/load.R")
    stored_cell(store, name, run_cell(name, ...))
  },
  store, choices, settings,
  future.globals = FALSE, future.seed = NULL,
  future.chunk.size = min(8, ceiling(length(cells) / workers))
))

run <- list(
  settings = settings, fingerprint = store$fingerprint, choices = choices, cover = cover,
  whole = whole, results = results, agreement = if (whole) run_agreement(),
  errors = if (whole) rule_errors(settings$quick), workers = workers,
  minutes = as.double(Sys.time() - started, units = "mins")
)
saveRDS(run, "build/validation/run.rds")
write_validation_report(run, "build/validation/report.html")
writeLines(c(summarise_run(run), describe_misses(run), "See build/validation/report.html."))
excused_too_many <- whole && excused_coverage(results) > 0.1
if (excused_too_many) message("MISS Warnings excuse over a tenth of the cells that check coverage.")
quit(status = as.integer(excused_too_many || "miss" %in% c(results$verdict, run$agreement$verdict)))
