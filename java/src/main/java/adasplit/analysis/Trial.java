package adasplit.analysis;

import adasplit.design.Bernoulli;
import adasplit.design.Complete;
import adasplit.design.Design;
import adasplit.design.Grouping;
import adasplit.design.Replay;
import adasplit.guard.Require;
import adasplit.numeric.Dense;
import adasplit.outcome.Counts;
import adasplit.outcome.Grades;
import adasplit.outcome.Numbers;
import adasplit.outcome.Outcome;
import adasplit.outcome.Recurrences;
import adasplit.outcome.Times;
import adasplit.settings.Allocation;
import adasplit.trial.Study;
import adasplit.trial.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable two-arm trial with no missing values, and its family of subgroups. */
public final class Trial {
  /** Squares and their sums stay finite within this bound. */
  private static final double LARGEST = 1e100;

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
    Require.codes(patients, patients.length, 0, treated.length - 1, "The patient");
    Require.column(starts, patients.length, 0, LARGEST, "The start");
    Require.column(stops, patients.length, 0, LARGEST, "The stop");
    Require.length(events.length, patients.length, "The event indicator");
    Builder builder = new Builder(new double[treated.length], treated);
    builder.spells = Recurrences.byUnit(treated.length, patients, starts, stops, events);
    return builder;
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
    private double @Nullable [] events;
    private double @Nullable [] competing;
    private double @Nullable [] exposure;
    private Recurrences.Spell @Nullable [][] spells;
    private int @Nullable [] hazardStrata;
    private double @Nullable [] probabilities;
    private double @Nullable [] mu;
    private boolean ordinal;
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

    /** Makes these the only subgroups. Codes are from 0 with none skipped, or -1 for none. */
    public Builder subgroups(int[] codes) {
      terms.clear();
      return term(codes);
    }

    /**
     * Adds a term: disjoint subgroups, which may overlap those of other terms. Results come term by
     * term, in the order of the codes.
     *
     * @param codes from 0 with none skipped, or -1 for a unit in none of this term's subgroups
     */
    public Builder term(int[] codes) {
      terms.add(new Term(codes, null));
      return this;
    }

    /** Adds a term with fitted outcomes of its own, made as {@link Learning#blindRows} says. */
    public Builder term(int[] codes, double[] fitted) {
      terms.add(new Term(codes, fitted));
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
      events = indicators(happened);
      return this;
    }

    /** Marks the times that ended in an event of another cause than that of {@link #events}. */
    public Builder competingEvents(boolean[] happened) {
      competing = indicators(happened);
      return this;
    }

    /** Makes the outcome a count of events over these times at risk, which must be above 0. */
    public Builder exposure(double[] times) {
      exposure = times;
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
      ordinal = true;
      return this;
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
              new Study(outcome(), x, firstColumns, treated.clone(), design),
              terms(fitted),
              fitted);
      Require.between(trial.subgroups(), 1, Study.MAX_SUBGROUPS, "The number of subgroups");
      return trial;
    }

    private Outcome outcome() {
      Require.that(
          Stream.of(events, spells, exposure).filter(Objects::nonNull).count() + (ordinal ? 1 : 0)
              <= 1,
          "An outcome is only one of a time, recurrent events, a count and a grade.");
      Require.that(competing == null || events != null, "Only a time has competing events.");
      int[] codes = copy(hazardStrata, "The hazard's stratum");
      if (spells != null) {
        return new Recurrences(spells, codes);
      }
      if (events != null) {
        return times(events, codes);
      }
      Require.that(codes == null, "Only a survival outcome has strata of its hazard.");
      double[] values = copy(outcome, "The outcome");
      if (exposure != null) {
        Require.column(exposure, values.length, 1 / LARGEST, LARGEST, "The exposure");
        return new Counts(values, exposure.clone());
      }
      return ordinal ? new Grades(values) : Numbers.of(values);
    }

    private Times times(double[] ended, int @Nullable [] codes) {
      Require.column(outcome, outcome.length, 0, LARGEST, "The outcome");
      Require.length(ended.length, outcome.length, "The event indicator");
      if (competing != null) {
        Require.length(competing.length, outcome.length, "The competing event");
        Require.that(Dense.dot(ended, competing) == 0, "A time cannot end in two causes.");
      }
      return new Times(Times.mergeTies(outcome), ended, competing, codes);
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
      Require.column(values, outcome.length, -LARGEST, LARGEST, name);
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
