# The view of an analysis that rt_subgroup() gives.

result_columns <- c(
  "subgroup", "n", "n.treated", "n.inference", "estimate", "std.error", "conf.low", "conf.high",
  "statistic", "p.value", "adj.p.value", "rejected"
)

new_result <- function(analysis) {
  rows <- as.list(analysis$rows)
  rows$subgroup <- rows$label
  rows$n <- rows$n.treated + rows$n.control
  table <- list2DF(rows[result_columns])
  structure(table, analysis = analysis, class = c("adasplit_result", "data.frame"))
}

# Labels to show. A lone term's words, such as "Yes", are stored bare, and here gain its name.
shown_labels <- function(labels, analysis) {
  terms <- analysis$trial$terms
  cells <- terms[[1]]$cells
  lone <- length(analysis$comparisons) == 1 && length(terms) == 1 && length(cells) == 1
  if (!lone || tolower(names(cells)) == "subgroup") {
    return(labels)
  }
  as.character(cells[[1]])[match(labels, terms[[1]]$label)]
}
