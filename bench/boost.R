# learner_boost() beside the xgboost program: five folds, the same trees, bins and two threads.

source("bench/timing.R")

set.seed(1)
n <- 10000
x <- matrix(runif(n * 20), n, dimnames = list(NULL, paste0("x", 1:20)))
# Friedman's (1991) test function.
signal <- 10 * sin(pi * x[, 1] * x[, 2]) + 20 * (x[, 3] - 0.5)^2 + 10 * x[, 4] + 5 * x[, 5]
trial <- data.frame(x, y = signal + rnorm(n), z = rbinom(n, 1, 0.5))
trees <- 300

learner <- learner_boost(trees = trees, depth = 4, patience = trees)
analyse <- function() {
  rt_subgroup(y ~ z, trial, NULL, covariates_up_to(20), mu = learner, draws = 1, threads = 2)
}
ours <- seconds(analyse())
our_error <- mean(folds(analyse())$residual^2)

folder <- tempfile()
dir.create(folder)
file <- function(name, fold) file.path(folder, paste0(name, fold))
xgboost <- function(...) {
  arguments <- c(file("empty", 0), sprintf("%s=%s", names(c(...)), c(...)))
  stopifnot(system2("xgboost", arguments, stdout = FALSE, stderr = FALSE) == 0)
}
table_of <- function(name, fold) shQuote(paste0(file(name, fold), "?format=csv&label_column=0"))
writeLines("booster = gbtree", file("empty", 0))
fold_of <- rep_len(1:5, n)
for (fold in 1:5) {
  parts <- split(trial[c("y", colnames(x))], ifelse(fold_of == fold, "test", "train"))
  for (name in names(parts)) {
    write.table(parts[[name]], file(name, fold), sep = ",", row.names = FALSE, col.names = FALSE)
  }
}
train <- function(rounds) {
  for (fold in 1:5) {
    xgboost(
      data = table_of("train", fold), model_out = file("model", fold), num_round = rounds,
      objective = "reg:squarederror", tree_method = "hist", max_bin = 64, max_depth = 4, eta = 0.1,
      min_child_weight = 20, nthread = 2, base_score = mean(trial$y)
    )
  }
}
# Starting the program and reading its files are not charged to xgboost.
overhead <- seconds(train(1), 3, 1)
peer <- seconds(train(trees), 3, 0) - overhead
peer_error <- mean(unlist(lapply(1:5, function(fold) {
  xgboost(
    task = "pred", model_in = file("model", fold), `test:data` = table_of("test", fold),
    name_pred = file("pred", fold)
  )
  (trial$y[fold_of == fold] - scan(file("pred", fold), quiet = TRUE))^2
})))

heading("Boosting, n = 10,000, 20 covariates", "adasplit", "xgboost", "Ratio")
report("Held-out mean squared error", our_error, peer_error, our_error / peer_error, "at most 1.05")
report("Seconds", ours, peer, ours / peer, "at most 2")
