package adasplit.analysis;

import adasplit.design.Bernoulli;
import adasplit.design.Complete;
import adasplit.design.Design;
import adasplit.design.Grouping;
import adasplit.design.Replay;
import adasplit.guard.Require;
import adasplit.outcome.Columns;
import adasplit.outcome.Kind;
import adasplit.outcome.Outcome;
import adasplit.settings.Allocation;
import adasplit.trial.Study;
import adasplit.trial.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable two-arm trial with no missing values, and its family of subgroups. */
public final class Trial {
  private final Study study;
  private final List<Term> terms;
  private final double @Nullable [] mu;

  Trial(Study study, List<Term> terms, double @Nullable [] mu) {
    this.mu = mu;
    this.study = study;
    this.terms = terms;
  }

  /** Starts a trial under complete randomization, with one subgroup and no covariates. */
  public static Builder builder(double[] outcome, boolean[] treated) {
    return new Builder(outcome, treated);
  }

  /**
   * Starts a trial of recurrent events, from intervals at risk that are open at the start. Every
   * other column has one value for each patient, and none for each interval.
   *
   * @param patients by interval, its patient's place in {@code treated}
   * @param events by interval, whether it stops with an event
   */
  public static Builder ofRecurrentEvents(
      int[] patients, double[] starts, double[] stops, boolean[] events, boolean[] treated) {
    Builder builder = new Builder(new double[treated.length], treated);
    builder.columns.put("patient", Arrays.stream(patients).mapToDouble(at -> at + 1.0).toArray());
    builder.columns.put("start", starts);
    builder.columns.put("stop", stops);
    builder.columns.put("recurred", Builder.indicators(events));
    return builder.declare(Kind.RECURRENT);
  }

  Study study() {
    return study;
  }

  List<Term> terms() {
    return terms;
  }

  double @Nullable [] mu() {
    return mu;
  }

  int subgroups() {
    int count = 0;
    for (Term term : terms) {
      count += term.count();
    }
    return count;
  }

  /** Collects columns with one value per unit. They are checked and copied by {@link #build}. */
  public static final class Builder {
    private final double[] outcome;
    private final boolean[] treated;
    private final List<double[]> covariates = new ArrayList<>();
    private final List<Integer> sources = new ArrayList<>();
    private final List<Term> terms = new ArrayList<>();
    private int @Nullable [] strata;
    private int @Nullable [] clusters;
    private final Map<String, double[]> columns = new HashMap<>();
    private final Set<Kind> declared = EnumSet.noneOf(Kind.class);
    private @Nullable Function<String, double[]> source;
    private int @Nullable [] hazardStrata;
    private double @Nullable [] probabilities;
    private double @Nullable [] mu;
    private boolean hasTerms;
    private @Nullable Supplier<Replay> replay;

    private Builder(double[] outcome, boolean[] treated) {
      this.outcome = outcome;
      this.treated = treated;
    }

    /** Adds a baseline covariate. */
    public Builder covariate(double[] values) {
      return covariateColumns(List.of(values));
    }

    /** Adds one covariate that takes several columns, such as a factor's indicators. */
    public Builder covariateColumns(List<double[]> columns) {
      sources.addAll(Collections.nCopies(columns.size(), covariates.size()));
      covariates.addAll(columns);
      return this;
    }

    /**
     * Makes these the only subgroups. Codes are from 0 with none skipped, or -1 for none.
     *
     * @throws IllegalArgumentException after {@link #term}, whose subgroups would be lost
     */
    public Builder subgroups(int[] codes) {
      Require.that(!hasTerms, "subgroups() would drop the terms already added; use term().");
      terms.clear();
      terms.add(new Term(codes, null));
      return this;
    }

    /**
     * Adds a term: disjoint subgroups, which may overlap those of other terms. Results come term by
     * term, in the order of the codes.
     *
     * @param codes from 0 with none skipped, or -1 for a unit in none of this term's subgroups
     */
    public Builder term(int[] codes) {
      return add(new Term(codes, null));
    }

    /** Adds a term with fitted outcomes of its own, made as {@link Learning#blindRows} says. */
    public Builder term(int[] codes, double[] fitted) {
      return add(new Term(codes, fitted));
    }

    private Builder add(Term term) {
      terms.add(term);
      hasTerms = true;
      return this;
    }

    /** Blocks or matched pairs, coded from 0 to below the number of units. */
    public Builder strata(int[] codes) {
      strata = codes;
      return this;
    }

    /** Clusters that were randomized whole, coded from 0 to below the number of units. */
    public Builder clusters(int[] codes) {
      clusters = codes;
      return this;
    }

    /** Declares independent coins with these probabilities. It excludes strata. */
    public Builder bernoulli(double[] probabilities) {
      this.probabilities = probabilities;
      return this;
    }

    /**
     * Declares a design that every draw runs again whole. It excludes strata, clusters and coins.
     *
     * @param arms whether each arrival was treated, those with no row here included
     * @param arrivals each row's place in the order of arrival, from 0
     */
    public Builder replay(Allocation allocation, boolean[] arms, int[] arrivals) {
      replay =
          () -> {
            Require.length(arrivals.length, outcome.length, "The arrival");
            Replay design = Replay.of(allocation, arms, arrivals);
            for (int row = 0; row < arrivals.length; row++) {
              Require.that(
                  treated[row] == arms[arrivals[row]], "A row's arm is not its arrival's.");
            }
            return design;
          };
      return this;
    }

    /** Makes the outcome a time, which ended in an event where true and was censored elsewhere. */
    public Builder events(boolean[] happened) {
      columns.put("event", indicators(happened));
      return declare(Kind.SURVIVAL);
    }

    /** Marks the times that ended in an event of another cause than that of {@link #events}. */
    public Builder competingEvents(boolean[] happened) {
      columns.put("competing", indicators(happened));
      return declare(Kind.COMPETING);
    }

    /** Makes the outcome a count of events over these times at risk, which must be above 0. */
    public Builder exposure(double[] times) {
      columns.put("exposure", times);
      return declare(Kind.COUNT);
    }

    /** Lets an outcome of this kind take its columns by name. */
    @Internal
    public Builder outcome(Kind kind, Function<String, double[]> named) {
      source = named;
      return declare(kind);
    }

    private Builder declare(Kind kind) {
      declared.add(kind);
      return this;
    }

    private static double[] indicators(boolean[] flags) {
      return IntStream.range(0, flags.length).mapToDouble(i -> flags[i] ? 1 : 0).toArray();
    }

    /**
     * Stratifies the log-rank scores and the hazard ratio, by codes from 0 to below the number of
     * units. This describes the analysis, where {@link #strata} describes the randomization.
     */
    public Builder hazardStrata(int[] codes) {
      hazardStrata = codes;
      return this;
    }

    /** Says that only the order of the outcome's values has meaning. */
    public Builder ordinal() {
      return declare(Kind.ORDINAL);
    }

    /** Fitted outcomes to use in place of the learner's. They must not have seen the treatment. */
    public Builder mu(double[] fitted) {
      mu = fitted;
      return this;
    }

    /**
     * Makes the trial.
     *
     * @throws IllegalArgumentException if a column is unusable or contradicts the design
     */
    public Trial build() {
      int rows = outcome.length;
      Require.between(rows, 1, Study.MAX_ROWS, "The number of rows");
      Require.between(covariates.size(), 0, Study.MAX_COVARIATES, "The number of covariates");
      Require.length(treated.length, rows, "The treatment");
      double[][] x = new double[covariates.size()][];
      Arrays.setAll(x, column -> copy(covariates.get(column), "A covariate"));
      int[] firstColumns = new int[x.length];
      Arrays.setAll(firstColumns, sources::get);
      Design design = design();
      design.check(treated);
      double[] fitted = mu == null ? null : copy(mu, "mu");
      Trial trial =
          new Trial(
              new Study(readOutcome(), x, firstColumns, treated.clone(), design),
              terms(fitted),
              fitted);
      Require.between(trial.subgroups(), 1, Study.MAX_SUBGROUPS, "The number of subgroups");
      return trial;
    }

    private Outcome readOutcome() {
      Set<Kind> kinds = EnumSet.copyOf(declared.isEmpty() ? Set.of(Kind.NUMERIC) : declared);
      if (kinds.contains(Kind.COMPETING) && source == null) {
        Require.that(kinds.remove(Kind.SURVIVAL), "Only a time has competing events.");
      }
      Require.that(
          kinds.size() == 1,
          "An outcome is only one of a time, recurrent events, a count and a grade.");
      int[] codes = copy(hazardStrata, "The hazard's stratum");
      Function<String, double[]> own = name -> Objects.requireNonNull(columns.get(name));
      Outcome read =
          kinds.iterator().next().read(new Columns(outcome, source == null ? own : source, codes));
      Require.that(
          codes == null || read.strata() != null,
          "Only a survival outcome has strata of its hazard.");
      return read;
    }

    private Design design() {
      if (replay != null) {
        Require.that(
            strata == null && clusters == null && probabilities == null,
            "A replayed design takes no strata, clusters or probabilities.");
        return replay.get();
      }
      Grouping grouping = new Grouping(copy(strata, "The stratum"), copy(clusters, "The cluster"));
      return probabilities == null
          ? new Complete(grouping)
          : new Bernoulli(grouping, probabilities.clone());
    }

    private List<Term> terms(double @Nullable [] shared) {
      List<Term> copies = new ArrayList<>();
      for (Term term : terms.isEmpty() ? List.of(new Term(new int[outcome.length], null)) : terms) {
        Require.codes(term.codes(), outcome.length, -1, Study.MAX_SUBGROUPS - 1, "The subgroup");
        term.checkFilled(Math.max(1, term.count()));
        double[] own = term.mu();
        copies.add(new Term(term.codes().clone(), own == null ? shared : copy(own, "mu")));
      }
      return copies;
    }

    private double[] copy(double[] values, String name) {
      Require.column(values, outcome.length, -Columns.LARGEST, Columns.LARGEST, name);
      return values.clone();
    }

    private int @Nullable [] copy(int @Nullable [] codes, String name) {
      if (codes == null) {
        return null;
      }
      Require.codes(codes, outcome.length, 0, outcome.length - 1, name);
      return codes.clone();
    }
  }
}
