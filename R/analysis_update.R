# Running an analysis again. A result keeps its arguments as text, which holds no data and no
# formula's environment.

with_call <- function(analysis, call) {
  arguments <- as.list(call)[-1]
  # The settings hold the seed that was used.
  arguments$seed <- NULL
  analysis$call <- vapply(arguments, function(argument) {
    if (is_code(argument)) deparse_exactly(argument) else NA_character_
  }, "")
  analysis
}

deparse_exactly <- function(code) {
  control <- c("keepNA", "keepInteger", "digits17", "niceNames")
  enc2utf8(deparse1(code, "\n", backtick = TRUE, control = control))
}

# False for the objects that do.call() puts in a call, and for `..1`, which means nothing later.
is_code <- function(part) {
  if (is.name(part)) {
    !startsWith(as.character(part), "..") || !grepl("^[.][.][0-9]+$", as.character(part))
  } else if (is.call(part) || is.pairlist(part)) {
    all(vapply(as.vector(part, "list"), is_code, TRUE))
  } else {
    # Words, such as labels, are no patient's data.
    short <- length(part) <= 1 || is.character(part) && length(part) <= 100
    inherits(part, "srcref") || (is.atomic(part) && short && !is.object(part))
  }
}

# A locale that lacks a letter writes it as <U+00FC>, and would read it back as those eight signs.
parse_argument <- function(text) {
  strings <- gregexpr("`[^`]*`|\"(\\\\.|[^\"\\\\])*\"", text, perl = TRUE)
  regmatches(text, strings) <- lapply(regmatches(text, strings), function(found) {
    escaped <- gsub("<U[+]([0-9A-F]{4,8})>", "\\\\U{\\1}", respell(found, code_point))
    ifelse(startsWith(found, "`"), found, escaped)
  })
  str2lang(text)
}

#' Run an analysis again with other arguments
#'
#' Repeats the call that made a result, with the same seed unless you give another. As for [lm()],
#' the call's names are looked up where `update()` is called, since a result does not keep its data.
#' Data and other objects that were passed by value, as by [do.call()], must be given again.
#'
#' @param object A result of [rt_subgroup()], [adasplit()], [subgroup_report()] or
#'   [find_subgroup()].
#' @param formula A new `outcome ~ treatment`, in which `.` stands for the old side, or a new model.
#' @param ... Named arguments of that function. Each replaces the old one whole, and `NULL`
#'   restores the default. In `covariates` and `candidates`, `.` still means every other column.
#' @param evaluate Whether to run the call, or only return it.
#' @return A new result or report, or the call.
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' fit <- rt_subgroup(y ~ z, synthetic, ~ subgroup, ~ x1 + x2)
#' update(fit, alpha = 0.1)
#' @importFrom stats update
#' @export
update.adasplit_result <- function(object, formula, ..., evaluate = TRUE) {
  analysis <- analysis_of(object, "object")
  makers <- c(
    adasplit_search = "find_subgroup", adasplit_report = "subgroup_report",
    adasplit_result = "rt_subgroup"
  )
  maker <- makers[[intersect(class(object), names(makers))[1]]]
  if (is.null(analysis$call)) {
    abort(
      sprintf("This result was saved by adasplit %s, without its call.", analysis$version),
      sprintf("Call `%s()` again, with `seed = %d`.", maker, analysis$settings$seed)
    )
  }
  caller <- parent.frame()
  arguments <- lapply(analysis$call[!is.na(analysis$call)], parse_argument)
  arguments$seed <- analysis$settings$seed
  changes <- name_changes(match.call(expand.dots = FALSE)$...)
  if (!missing(formula) && is_model(formula)) {
    changes$formula <- substitute(formula)
  } else if (!missing(formula)) {
    changes$formula <- revise_formula(arguments$formula, formula, caller)
  }
  lost <- setdiff(names(analysis$call), c(names(arguments), names(changes)))
  if (length(lost) > 0) {
    abort(
      sprintf("The result does not keep the value of %s.", enumerate(backtick(lost), last = "or")),
      sprintf("Add %s to `update()`.", backtick(paste(lost, "= ...", collapse = ", ")))
    )
  }
  arguments[names(changes)] <- changes
  maker <- call("::", quote(adasplit), as.name(maker))
  call <- as.call(c(maker, Filter(Negate(is.null), arguments)))
  if (!check_flag(evaluate, "evaluate")) {
    return(call)
  }
  updated <- eval(call, caller)
  warn_of_other_trial(analysis, find_analysis(updated), names(changes))
  updated
}

# A name such as `fit` or `d` is looked up again, and a loop may have given it another value.
warn_of_other_trial <- function(old, new, changed) {
  identity <- function(analysis) {
    overall <- analysis$family[analysis$family$term == 0, ]
    list(
      analysis$trial$outcome, analysis$settings$model$formula, analysis$trial$data_rows,
      unlist(overall[intersect(by_arm("events"), names(overall))], use.names = FALSE)
    )
  }
  about_data <- c("formula", "data", "design", "treated", "reference", "cause", "censoring")
  if (old$format >= 4 && !any(changed %in% c(about_data, "horizon", "measure", "at", "id")) &&
        !identical(identity(old), identity(new))) {
    warn(
      "The data or the model have changed since the first call, under the same name.",
      "Give `data`, and any model, to `update()`."
    )
  }
}

#' @rdname update.adasplit_result
#' @export
update.adasplit_report <- update.adasplit_result

# Completes abbreviated names, so that they replace the stored ones.
name_changes <- function(changes) {
  if (sum(nzchar(names(changes))) < length(changes)) {
    abort("The arguments to change need names.", "Write, say, `update(fit, alpha = 0.1)`.")
  }
  known <- union(names(formals(rt_subgroup)), names(formals(subgroup_report)))
  known <- setdiff(known, setdiff(model_arguments, names(changes)))
  full <- known[pmatch(names(changes), known)]
  stats::setNames(as.list(changes), ifelse(is.na(full), names(changes), full))
}

revise_formula <- function(old, new, caller) {
  if (!inherits(new, "formula")) {
    abort_argument("formula", "of the form `outcome ~ treatment`", new)
  }
  if (!"." %in% all.vars(new)) new else if (!is.null(old)) stats::update(eval(old, caller), new)
}
