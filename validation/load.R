# Attaches the validation's functions and tables, once in each R process.

if (!"validation" %in% search()) {
  # Each process has one core, which a parallel collector would only crowd.
  options(java.parameters = "-XX:+UseSerialGC")
  library(adasplit)
  local({
    parts <- attach(NULL, name = "validation")
    for (file in setdiff(dir("validation", "[.]R$"), c("load.R", "run.R"))) {
      sys.source(file.path("validation", file), parts)
    }
  })
}
