#' @section Where to start:
#' [subgroup_report()] gives a paper's table and forest plot. [rt_subgroup()] runs the tests alone,
#' and [adasplit()] is its shorthand for AdaSplit. `vignette("adasplit")` walks through one trial,
#' and `vignette("splitting")` through AdaSplit.
#'
#' @section Java:
#' The engine needs Java 17 or newer, and starts at the first analysis. Unless you have set a heap
#' size, or another package has started Java already, it may use up to half of the memory. To
#' choose, run `options(java.parameters = "-Xmx8g")` before Java starts. The workers of
#' [rt_power()] divide that half among them, or each take the size that you chose.
#'
#' If another package starts Java first, deeply nested calls, as under Shiny or future, can overflow
#' Java's stack. Add `"-Xss16m"` to `java.parameters` before you load that package.
#'
#' Java does not survive a fork, so use `future::plan("multisession")` in place of
#' `parallel::mclapply()`. Results are plain R values, and open without Java.
#'
#' @section Limits:
#' An analysis takes at most 10 million rows, 1,000 covariate columns after factors are expanded,
#' 10,000 subgroups and 10 million draws. It needs about `8 * rows * (3 * columns + 24)` bytes of
#' Java heap; more with several variables, boosting, `reweight = TRUE`, borrowing or the scan. Work
#' that cannot fit is refused before it starts. `multiplicity = "union"` takes at most 200
#' subgroups.
#'
#' @section Conditions:
#' Errors, warnings and messages have the classes `adasplit_error`, `adasplit_warning` and
#' `adasplit_message`.
#' @aliases adasplit-package NULL
#' @keywords internal
"_PACKAGE"

limits <- list(rows = 1e7, columns = 1000, subgroups = 10000, draws = 1e7)

# ggplot2 supplies `.data` inside aes(); importing it would load ggplot2 with this package.
utils::globalVariables(".data")
