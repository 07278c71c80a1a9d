package adasplit.analysis;

/** What a test sums. */
public enum Scores {
  /** The residuals themselves; the default unless the outcome is ordinal. */
  RAW,
  /** Their ranks (Rosenbaum 2002), which without covariates is Wilcoxon's test. */
  RANK
}
