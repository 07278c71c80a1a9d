# Automatic draws beside the long way, where one subgroup among a dozen has a tiny p-value.

shortcut_cells <- function(choices) {
  paste0("call=shortcut,data=dozen,truth=others,", c(
    paste0("adjustment=", setdiff(choices$adjustment, "none")),
    "adjustment=fisher,design=bernoulli", "adjustment=fisher,alternative=two.sided,studentize=yes"
  ))
}

many_draws <- 3e5

# Takes the arguments of rt_subgroup(). The package is asked what it allows with a single draw.
both_ways <- function(..., draws) {
  if (draws > 1) {
    list(short = rt_subgroup(..., draws = "auto"), long = rt_subgroup(..., draws = many_draws))
  }
}

# Monte-Carlo error may change a star near the level, and the long way has a floor of its own.
observe_shortcut <- function(fit, setting, expected) {
  lost <- !fit$short$rejected & fit$long$adj.p.value < 0.05 / 1.5
  gained <- fit$short$rejected & fit$long$adj.p.value > 0.05 * 1.5 &
    fit$long$p.value > 10 / many_draws
  c(shortcut = any(lost, gained))
}
