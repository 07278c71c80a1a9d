# The parameters that Java is started with: ours, and the user's `java.parameters`.

# Of two that conflict the later wins, and any -Xmx wins over the share of memory.
java_parameters <- function(users) {
  c(
    "-XX:+IgnoreUnrecognizedVMOptions", "-XX:MaxRAMPercentage=50",
    # Silences a notice of Java 24.
    "--enable-native-access=ALL-UNNAMED",
    sprintf("-Xss%dm", stack_megabytes()),
    users
  )
}

# Java counts R's own frames against -Xss, so it must cover all of R's stack, which may be endless.
stack_megabytes <- function(r_bytes = Cstack_info()[["size"]]) {
  as.integer(max(16, min(256, ceiling(1.1 * r_bytes / 2^20), na.rm = TRUE)))
}

users_java_parameters <- function() {
  parameters <- getOption("java.parameters")
  if (!(isNamespaceLoaded("rJava") && identical(parameters, "-Xmx512m"))) parameters
}
