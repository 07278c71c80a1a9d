# Keeps finished work, so that a run resumes, with a fingerprint of the code that did it.

hash_text <- function(text) {
  file <- withr::local_tempfile()
  writeLines(text, file)
  unname(tools::md5sum(file))
}

software_versions <- function() {
  packages <- c("adasplit", "survival", "coin", "estimatr", "rJava", "future")
  rJava::.jinit()
  c(
    R = as.character(getRversion()),
    Java = rJava::.jcall("java/lang/System", "S", "getProperty", "java.version"),
    vapply(packages, function(name) as.character(packageVersion(name)), "")
  )
}

# The installed package is what runs. The report's own code shapes no result.
code_fingerprint <- function() {
  code <- as.list(asNamespace("adasplit"), sorted = TRUE)
  code <- Filter(Negate(is.environment), code)
  files <- c(
    dir(system.file("java", package = "adasplit"), "[.]jar$", full.names = TRUE),
    grep("/report", dir("validation", full.names = TRUE), invert = TRUE, value = TRUE)
  )
  hash_text(c(deparse(code), tools::md5sum(files), software_versions()))
}

stored_file <- function(store, key) file.path(store$folder, paste0(hash_text(key), ".rds"))

# NULL, or the `value` under a key and the `fingerprint` of the code that made it.
recall <- function(store, key) {
  if (file.exists(stored_file(store, key))) readRDS(stored_file(store, key))
}

# The rename keeps a run that is stopped from leaving half a file.
stored <- function(store, key, value) {
  if (!identical(recall(store, key)$fingerprint, store$fingerprint)) {
    partial <- tempfile(tmpdir = store$folder)
    saveRDS(list(value = value, fingerprint = store$fingerprint), partial)
    file.rename(partial, stored_file(store, key))
  }
  recall(store, key)$value
}

# With `store$keep`, a cell that passed under earlier code is not run again.
stored_cell <- function(store, name, checks) {
  before <- recall(store, name)
  if (store$keep && !is.null(before) && !"miss" %in% before$value$verdict) {
    return(cbind(before$value, earlier = before$fingerprint != store$fingerprint))
  }
  cbind(stored(store, name, checks), earlier = FALSE)
}
