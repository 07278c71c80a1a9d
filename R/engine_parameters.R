# The parameters that Java is started with: ours, and the user's `java.parameters`.

# Of two that conflict the later wins, and any -Xmx wins over the share of memory.
java_parameters <- function(users) {
  asked <- java_size(c(tool_options(), users), "-Xss")
  stack <- max(stack_megabytes(), ceiling(asked / 2^20), na.rm = TRUE)
  c(
    "-XX:+IgnoreUnrecognizedVMOptions", memory_share(1),
    # Otherwise the optimizer spends a first call on short loops, and most of them twice.
    "-XX:Tier4BackEdgeThreshold=4000000",
    # Silences a notice of Java 24.
    "--enable-native-access=ALL-UNNAMED",
    users, sprintf("-Xss%dm", as.integer(stack))
  )
}

# A scheduler, which has endless workers, gives each its own memory.
parameters_for_workers <- function(workers) {
  c(if (is.finite(workers) && workers > 1) memory_share(workers), users_java_parameters())
}

# Half of the memory, divided among the processes, unless the environment sets a share.
memory_share <- function(processes) {
  if (!any(grepl("^-XX:MaxRAM(Percentage|Fraction)=", tool_options()))) {
    sprintf("-XX:MaxRAMPercentage=%d", as.integer(max(1, 50 %/% processes)))
  }
}

# Java reads these before the parameters that we give it, so ours would win.
tool_options <- function() {
  strsplit(gsub("[\"']", "", Sys.getenv("JAVA_TOOL_OPTIONS")), "[[:space:]]+")[[1]]
}

# Java counts R's own frames against -Xss, so it must cover all of R's stack, which may be endless.
stack_megabytes <- function(r_bytes = Cstack_info()[["size"]]) {
  as.integer(max(16, min(256, ceiling(1.1 * r_bytes / 2^20), na.rm = TRUE)))
}

users_java_parameters <- function() {
  parameters <- getOption("java.parameters")
  from_rjava <- isNamespaceLoaded("rJava") && !identical(parameters, jvm$parameters) &&
    is_rjava_default(parameters, getNamespaceVersion("rJava"))
  # To rJava, NA asks for the default.
  unset <- is.atomic(parameters) && length(parameters) == 1 && is.na(parameters)
  if (!from_rjava && !unset) parameters
}

# Loading an old rJava fills the option with a small heap.
is_rjava_default <- function(parameters, version) {
  identical(parameters, "-Xmx512m") && package_version(version) < "1.0.13"
}

# Java ignores some mistakes silently, and ends or hangs R on others.
check_java_parameters <- function(parameters) {
  if (is.null(parameters)) {
    return(NULL)
  }
  if (!is.character(parameters) || anyNA(parameters)) {
    abort_parameters(sprintf("must be text, not %s", describe(parameters)))
  }
  for (parameter in parameters[nzchar(parameters)]) {
    problem <- parameter_problem(parameter)
    if (!is.null(problem)) {
      abort_parameters(sprintf("has %s, which %s", quote_values(parameter), problem))
    }
  }
  if (isTRUE(java_size(parameters, "-Xms") > java_size(parameters, "-Xmx"))) {
    abort_parameters("has a first heap size (-Xms) above the largest (-Xmx)")
  }
  parameters
}

parameter_problem <- function(parameter) {
  if (!grepl("^-[^[:space:]]", parameter)) {
    "does not start with a hyphen and a name"
  } else if (grepl("[[:space:]]-[XD]", parameter)) {
    "is several parameters in one string"
  } else if (grepl("^-(X?(mx|ms|mn|ss)|XX:[a-z]+(heap|space)Size=)", parameter, TRUE)) {
    size_problem(parameter)
  } else if (grepl("^-XX:[A-Za-z]+RAMPercentage", parameter)) {
    if (!grepl("=(100([.]0+)?|[0-9]{1,2}([.][0-9]+)?)$", parameter)) "is not from 0 to 100"
  }
}

size_problem <- function(parameter) {
  if (!grepl("^-X(mx|ms|mn|ss|X:[A-Za-z]+=)[0-9]+[kKmMgGtT]?$", parameter)) {
    return("is not a size as Java writes it, such as -Xmx8g or -Xmx1500m")
  }
  flag <- substr(parameter, 1, 4)
  range <- switch(flag, "-Xmx" = c(2^22, 2^44), "-Xms" = c(2^20, 2^44), "-Xss" = c(0, 2^30))
  bytes <- java_size(parameter, flag)
  if (is.null(range)) {
    NULL
  } else if (bytes < range[1]) {
    "is too small; a number with no m or g counts bytes"
  } else if (bytes > range[2]) {
    "is too large"
  }
}

# The bytes that the last parameter with this flag asks for, or NA.
java_size <- function(parameters, flag) {
  size <- rev(grep(paste0("^", flag, "[0-9]"), parameters, value = TRUE))[1]
  unit <- match(tolower(substring(size, nchar(size))), c("k", "m", "g", "t"), nomatch = 0)
  as.double(gsub("[^0-9]", "", size)) * 1024^unit
}

abort_parameters <- function(problem) {
  abort(
    sprintf("The option `java.parameters` %s.", problem),
    "Write it like `options(java.parameters = c(\"-Xmx8g\", \"-Xss32m\"))`, and try again."
  )
}
