# Mixed models for repeated measures, from the package mmrm.

adapt_mmrm <- function(fit) {
  need_package("mmrm", "for this model")
  parts <- fit$formula_parts
  if (parts$is_spatial) {
    abort("A spatial covariance cannot be used.", "Use one over visits, such as `us()` or `ar1()`.")
  }
  inputs <- lapply(parts[c("visit_var", "subject_var", "group_var")], lapply, as.name)
  inputs <- unlist(stats::setNames(inputs, c("visit", "id", "group")))
  weights <- mmrm::component(fit, "full_frame")[["(weights)"]]
  if (any(weights != 1)) inputs$weights <- fit$call$weights
  options <- list(method = fit$method, vcov = fit$vcov)
  reml <- fit$reml
  new_repeated_adapter(
    paste("mixed model for repeated measures with", name_covariance(parts$cov_type), "covariance"),
    "mmrm::mmrm()", stats::terms(parts$model_formula), inputs,
    refit = function(part) fit_mmrm(part, parts$cov_type, reml, options),
    precisions = function(fit, part) {
      covariance <- mmrm::VarCorr(fit)
      by_pattern(split(as.character(part$visit), part$patient), function(visits) {
        solve(covariance[visits, visits, drop = FALSE])
      })
    },
    structured = parts$cov_type != "us",
    freedom = function(fit, contrast) mmrm::df_1d(fit, contrast)$df,
    residuals = function(fit) {
      mmrm::component(fit, "y_vector") - mmrm::component(fit, "x_matrix") %*% fit$beta_est
    },
    review = function(model, design) c(model, blinded = intersect("group", names(model$part))),
    errors = sprintf("the model's own standard errors, with %s degrees of freedom", fit$method)
  )
}

name_covariance <- function(type) {
  names <- c(
    us = "an unstructured", cs = "a compound-symmetric", ar1 = "an autoregressive",
    toep = "a Toeplitz", ad = "an ante-dependent"
  )
  base <- sub("h$", "", type)
  if (base == type) names[[base]] else sub("^an? ", "a heterogeneous ", names[[base]])
}

fit_mmrm <- function(part, type, reml, options) {
  if (part$blind) {
    part$id <- part$patient
    options <- list(method = "Residual", vcov = "Asymptotic")
  }
  grouped <- length(unique(part[["group"]])) > 1
  factors <- c("id", "visit", if (grouped) "group")
  part[factors] <- lapply(part[factors], factor)
  structure <- sprintf("%s(visit | %sid)", type, if (grouped) "group / " else "")
  data <- part_data(part)
  mmrm::mmrm(
    part_formula(part, structure), data, part$weights, reml = reml,
    control = do.call(mmrm::mmrm_control, options)
  )
}

# Patients who attended the same visits share one result.
by_pattern <- function(patterns, compute) {
  distinct <- unique(patterns)
  lapply(distinct, compute)[match(patterns, distinct)]
}
