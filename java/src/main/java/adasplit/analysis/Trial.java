package adasplit.analysis;

import adasplit.numeric.Require;
import adasplit.trial.Columns;
import adasplit.trial.OrderedTrial;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable two-arm trial with disjoint subgroups and no missing values. */
public final class Trial {
  private final List<OrderedTrial> parts;

  private Trial(List<OrderedTrial> parts) {
    this.parts = parts;
  }

  /** Starts a trial under complete randomization, with one subgroup and no covariates. */
  public static Builder builder(double[] outcome, boolean[] treated) {
    return new Builder(outcome, treated);
  }

  /** The whole trial, or each subgroup by itself where clusters span subgroups. */
  @Internal
  public List<OrderedTrial> parts() {
    return parts;
  }

  int subgroups() {
    return parts.stream().mapToInt(part -> part.units().layout().subgroups().count()).sum();
  }

  /** Collects columns with one value per unit. They are checked and copied by {@link #build}. */
  public static final class Builder {
    private final double[] outcome;
    private final boolean[] treated;
    private final List<double[]> covariates = new ArrayList<>();
    private int[] subgroups;
    private int @Nullable [] strata;
    private int @Nullable [] clusters;
    private double @Nullable [] events;
    private double @Nullable [] probabilities;
    private double @Nullable [] mu;

    private Builder(double[] outcome, boolean[] treated) {
      this.outcome = outcome;
      this.treated = treated;
      subgroups = new int[outcome.length];
    }

    /** Adds a baseline covariate. */
    public Builder covariate(double[] values) {
      covariates.add(values);
      return this;
    }

    /** Codes from 0 with none skipped; results come in their order. */
    public Builder subgroups(int[] codes) {
      subgroups = codes;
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

    /** Makes the outcome a time, which ended in an event where true and was censored elsewhere. */
    public Builder events(boolean[] happened) {
      events = IntStream.range(0, happened.length).mapToDouble(i -> happened[i] ? 1 : 0).toArray();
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
      Require.that(strata == null || probabilities == null, "A Bernoulli design has no strata.");
      Columns columns =
          new Columns(
              outcome,
              events,
              covariates.toArray(double[][]::new),
              subgroups,
              strata == null ? new int[outcome.length] : strata,
              clusters,
              probabilities,
              mu);
      return new Trial(OrderedTrial.partsOf(columns, treated));
    }
  }
}
