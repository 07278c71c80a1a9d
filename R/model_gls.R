# Generalized least squares, from the package nlme.

adapt_gls <- function(fit) {
  need_package("nlme", "for this model")
  need_package("emmeans", "for the degrees of freedom of `gls()`")
  structures <- lapply(list(correlation = "corStruct", weights = "varStruct"), function(name) {
    describe_structure(fit$modelStruct[[name]])
  })
  form <- structures$correlation$form
  if (is.null(form) || is.null(nlme::getGroupsFormula(form))) {
    abort(
      "A `gls()` model needs a `correlation` within patients.",
      "Write, say, `corSymm(form = ~ visit | subject)`. For one row a patient, use `lm()`."
    )
  }
  ids <- lapply(all.vars(nlme::getGroupsFormula(form)), as.name)
  structures$correlation$form <- nlme::getCovariateFormula(form)
  columns <- gls_columns(structures)
  inputs <- c(
    as.list(fit$call)[intersect("subset", names(fit$call))],
    id = if (length(ids) > 1) as.call(c(quote(interaction), ids)) else ids[[1]],
    lapply(columns, as.name)
  )
  method <- fit$method
  new_repeated_adapter(
    paste("linear model for repeated measures with", name_correlation(structures), "correlation"),
    "nlme::gls()", if (is.null(fit$terms)) stats::terms(stats::formula(fit)) else fit$terms, inputs,
    refit = function(part) fit_gls(part, structures, method),
    identify = function(model, design) Reduce(function(one, other) call("+", one, other), ids),
    precisions = function(fit, part) {
      spreads <- split(attr(fit$residuals, "std"), part$patient)
      correlations <- nlme::corMatrix(fit$modelStruct$corStruct)
      if (is.list(correlations)) correlations <- correlations[names(spreads)]
      Map(function(own, sd) solve(own * outer(sd, sd)), correlations, spreads)
    },
    freedom = satterthwaite_in_gls,
    structured = structures$correlation$class != "corSymm" || is.null(structures$weights),
    review = function(model, design) {
      sees_arm <- function(x) {
        nested <- !is.double(x) && !varies_within(model$arm, row_codes(x))
        nested || !varies_within(x, model$arm) || follows_arms(x, model)
      }
      # Without a covariate, the correlation goes by the order of a patient's rows.
      if (length(all.vars(structures$correlation$form)) == 0) {
        model$part$position <- position_within(model$part$patient)
      }
      c(model, list(blinded = names(Filter(sees_arm, model$part[names(columns)]))))
    },
    errors = "the model's own standard errors, with Satterthwaite degrees of freedom"
  )
}

name_correlation <- function(structures) {
  class <- structures$correlation$class
  switch(class,
    corSymm = "an unstructured", corCompSymm = "a constant", corAR1 = "an autoregressive",
    paste("the", class)
  )
}

satterthwaite_in_gls <- function(fit, contrast) {
  data <- fit$call$data
  basis <- emmeans::emm_basis(
    structure(fit, data = data), stats::delete.response(fit$terms), list(), data[1, ],
    mode = "satterthwaite", data = data, misc = list(data = data), options = list()
  )
  basis$dffun(contrast, basis$dfargs)
}

position_within <- function(groups) stats::ave(seq_along(groups), groups, FUN = seq_along)

# What makes a structure anew, with none of its fitted parameters.
describe_structure <- function(structure) {
  if (inherits(structure, "varComb")) {
    return(list(class = "varComb", parts = lapply(structure, describe_structure)))
  }
  if (!is.null(structure)) {
    own <- attributes(structure)[intersect(c("p", "q", "nugget"), names(attributes(structure)))]
    list(class = class(structure)[1], form = stats::formula(structure), options = own)
  }
}

# The columns that the structures use, by names that cannot be those of a part.
gls_columns <- function(structures) {
  used <- function(one) c(all.vars(one$form), unlist(lapply(one$parts, used)))
  columns <- setdiff(unlist(lapply(structures, used)), ".")
  stats::setNames(as.character(columns), sprintf(".%s", columns))
}

make_structure <- function(structure) {
  make <- getExportedValue("nlme", structure$class)
  if (!is.null(structure$parts)) {
    return(do.call(make, lapply(structure$parts, make_structure)))
  }
  columns <- gls_columns(list(structure))
  renamed <- stats::setNames(lapply(names(columns), as.name), columns)
  side <- do.call(substitute, list(structure$form[[2]], renamed))
  if (startsWith(structure$class, "cor")) {
    side <- call("|", if (length(columns) > 0) side else quote(position), quote(id))
  }
  form <- stats::as.formula(call("~", side), baseenv())
  if (structure$class == "varFixed") {
    return(make(form))
  }
  do.call(make, c(form = form, structure$options))
}

fit_gls <- function(part, structures, method) {
  part[setdiff(names(gls_columns(structures)), names(part))] <- list(rep(1, length(part$y)))
  part$id <- if (part$blind) part$patient else row_codes(part$id)
  if (is.null(part$position)) part$position <- position_within(part$id)
  # emmeans needs the rows in the order of the patients, and the parameters unconstrained.
  data <- part_data(part)[order(part$id), ]
  fit <- do.call(nlme::gls, c(
    list(part_formula(part), data = data, method = method),
    lapply(Filter(Negate(is.null), structures), make_structure),
    list(control = list(apVar = !part$blind, natural = FALSE))
  ))
  fit$call[[1]] <- quote(nlme::gls)
  fit
}
