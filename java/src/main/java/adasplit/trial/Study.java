package adasplit.trial;

import adasplit.design.Bernoulli;
import adasplit.design.Complete;
import adasplit.design.Design;
import adasplit.design.Grouping;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.outcome.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A whole trial, in the caller's order of rows. */
public final class Study {
  public static final int MAX_ROWS = 10_000_000;
  public static final int MAX_COVARIATES = 1_000;
  public static final int MAX_SUBGROUPS = 10_000;

  private final Outcome outcome;
  private final double[][] x;
  private final int[] sources;
  private final boolean[] treated;
  private final Design design;

  private final boolean sharedClusters;

  // Sorted once, since every term needs the rows in this order.
  private final int[] byCovariates;
  private final int[] covariateRanks;

  public Study(Outcome outcome, double[][] x, int[] sources, boolean[] treated, Design design) {
    this.sources = sources;
    this.outcome = outcome;
    this.x = x;
    this.treated = treated;
    this.design = design;

    KeySort sort = new KeySort(treated.length);
    for (double[] column : x) {
      sort.thenBy(column);
    }
    byCovariates = sort.order();
    covariateRanks = sort.ranks();
    sharedClusters =
        design.grouping().isClustered() && Arrays.stream(clustersByStratum()).sum() < rows();
  }

  public Study with(Outcome other) {
    return new Study(other, x, sources, treated, design);
  }

  /** Some rows, as a trial of their own. The design must allow conditioning. */
  public Study select(int[] rows) {
    double[][] columns = new double[x.length][];
    Arrays.setAll(columns, column -> Dense.gather(x[column], rows));
    boolean[] arms = new boolean[rows.length];
    for (int i = 0; i < rows.length; i++) {
      arms[i] = treated[rows[i]];
    }
    Grouping grouping = design.grouping().select(rows);
    Design part =
        design.fixesCounts()
            ? new Complete(grouping)
            : new Bernoulli(grouping, design.chances(rows, treated));
    return new Study(outcome.select(rows), columns, sources, arms, part);
  }

  public Outcome outcome() {
    return outcome;
  }

  /** Whether any cluster holds more than one unit. */
  public boolean hasSharedClusters() {
    return sharedClusters;
  }

  public int[] clustersByStratum() {
    return design.grouping().clustersByStratum(byCovariates, row -> true);
  }

  public Design design() {
    return design;
  }

  public int rows() {
    return treated.length;
  }

  public boolean[] treated() {
    return treated;
  }

  /** By column, a number from 0 that the columns of one covariate share. */
  public int[] sources() {
    return sources;
  }

  double[][] x() {
    return x;
  }

  int covariateRank(int row) {
    return covariateRanks[row];
  }

  /** Whether one of the term's subgroups can be re-drawn given the treatments of the others. */
  public boolean separates(Term term) {
    return design.allowsConditioning() && !design.grouping().spans(term.codes());
  }

  /** The same, and given the treatments of the units that are in none of its subgroups. */
  public boolean separatesFromRest(Term term) {
    int[] codes = term.codes().clone();
    Arrays.setAll(codes, row -> codes[row] + 1);
    return separates(new Term(codes, null));
  }

  /**
   * All of a term's subgroups together, or else each by itself: where the outcomes of one carry the
   * treatments of another, they must not shape its test.
   */
  public List<Cohort> cohorts(Term term) {
    int[] codes = term.codes();
    int[] members = Indices.filter(byCovariates, row -> codes[row] >= 0);
    int[] rows = Indices.sortByCode(members, codes, term.count());
    Ranges subgroups = Ranges.cut(rows.length, i -> codes[rows[i]] != codes[rows[i - 1]]);
    if (separates(term)) {
      return List.of(new Cohort(rows, subgroups, term.mu(), new double[0][]));
    }
    List<Cohort> cohorts = new ArrayList<>();
    for (int k = 0; k < subgroups.count(); k++) {
      int[] own = Arrays.copyOfRange(rows, subgroups.start(k), subgroups.end(k));
      cohorts.add(new Cohort(own, Ranges.whole(own.length), term.mu(), new double[0][]));
    }
    return cohorts;
  }

  /** Some rows as a single subgroup. */
  public Cohort cohort(IntPredicate member, double @Nullable [] mu, double[][] extra) {
    int[] rows = Indices.filter(byCovariates, member);
    return new Cohort(rows, Ranges.whole(rows.length), mu, extra);
  }
}
