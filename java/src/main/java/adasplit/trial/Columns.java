package adasplit.trial;

import adasplit.numeric.Dense;
import adasplit.numeric.Require;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Everything known about the rows of a trial but their treatments, in the caller's order.
 *
 * @param outcome the outcome, or the follow-up time where there are events
 * @param events 1 for an event and 0 for censoring, or null for a plain outcome
 * @param x the covariates, by column
 * @param subgroup codes from 0, each used
 * @param stratum codes from 0
 * @param cluster codes from 0, or null where units were randomized one by one
 * @param probability of treatment under independent coins, or null under complete randomization
 * @param mu the caller's own fitted outcomes, if any
 */
public record Columns(
    double[] outcome,
    double @Nullable [] events,
    double[][] x,
    int[] subgroup,
    int[] stratum,
    int @Nullable [] cluster,
    double @Nullable [] probability,
    double @Nullable [] mu) {
  public static final int MAX_ROWS = 10_000_000;
  public static final int MAX_COVARIATES = 1_000;
  public static final int MAX_SUBGROUPS = 10_000;

  /** Squares and their sums stay finite within this bound. */
  private static final double LARGEST = 1e100;

  public int rows() {
    return outcome.length;
  }

  void validate() {
    Require.between(rows(), 1, MAX_ROWS, "The number of rows");
    Require.between(x.length, 0, MAX_COVARIATES, "The number of covariates");
    checkRange(outcome, events == null ? -LARGEST : 0, LARGEST, "The outcome");
    checkRange(mu, -LARGEST, LARGEST, "mu");
    checkRange(probability, 1e-9, 1 - 1e-9, "The probability");
    for (double[] column : x) {
      checkRange(column, -LARGEST, LARGEST, "A covariate");
    }
    checkRange(events, 0, 1, "The event indicator");
    checkCodes(stratum, rows(), "The stratum");
    checkCodes(cluster, rows(), "The cluster");
    checkCodes(subgroup, MAX_SUBGROUPS, "The subgroup");
    boolean[] used = new boolean[subgroups()];
    for (int code : subgroup) {
      used[code] = true;
    }
    for (int code = 0; code < used.length; code++) {
      Require.that(used[code], "Subgroup " + code + " has no units.");
    }
  }

  int subgroups() {
    return Arrays.stream(subgroup).max().orElseThrow() + 1;
  }

  private void checkRange(double @Nullable [] values, double lower, double upper, String name) {
    if (values != null) {
      Require.length(values.length, rows(), name);
      for (double value : values) {
        Require.between(value, lower, upper, name);
      }
    }
  }

  private void checkCodes(int @Nullable [] codes, int limit, String name) {
    if (codes != null) {
      Require.length(codes.length, rows(), name);
      for (int code : codes) {
        Require.between(code, 0, limit - 1, name);
      }
    }
  }

  /** The chosen rows, in the given order. */
  Columns select(int[] rows) {
    return new Columns(
        Dense.gather(outcome, rows),
        events == null ? null : Dense.gather(events, rows),
        Arrays.stream(x).map(column -> Dense.gather(column, rows)).toArray(double[][]::new),
        gather(subgroup, rows),
        gather(stratum, rows),
        cluster == null ? null : gather(cluster, rows),
        probability == null ? null : Dense.gather(probability, rows),
        mu == null ? null : Dense.gather(mu, rows));
  }

  static int[] gather(int[] values, int[] rows) {
    int[] result = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      result[i] = values[rows[i]];
    }
    return result;
  }
}
