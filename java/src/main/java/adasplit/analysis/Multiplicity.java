package adasplit.analysis;

import adasplit.guard.Require;
import adasplit.multiplicity.AdjustedP;
import adasplit.multiplicity.Combination;
import adasplit.work.Work;

/** How p-values are adjusted for the number of subgroups. */
public enum Multiplicity {
  /** Closed testing with Fisher's combination; best where most subgroups respond. */
  FISHER,
  /** Closed testing with Simes' combination; best where few do. */
  SIMES,
  /** Holm's procedure, which is valid under any dependence. */
  HOLM,
  /** Benjamini and Hochberg's procedure, which controls the false discovery rate. */
  BH,
  NONE,
  /** Closed testing with a gamma combination; close to the better of FISHER and SIMES. */
  GAMMA,
  /**
   * Closed testing by randomization tests of unions, for up to 200 subgroups that may overlap. It
   * needs the trial. Not peer reviewed.
   */
  UNION;

  /** Adjusts p-values that are independent, or any p-values under HOLM and NONE. */
  public double[] adjust(double[] p) {
    return adjust(p, new Work(1));
  }

  @Internal
  public double[] adjust(double[] p, Work work) {
    Require.between(p.length, 0, 100_000, "The number of p-values");
    for (double value : p) {
      Require.between(value, 0, 1, "A p-value");
    }
    return switch (this) {
      case FISHER, SIMES, GAMMA -> AdjustedP.closed(p, combination(), work);
      case HOLM -> AdjustedP.holm(p);
      case BH -> AdjustedP.benjaminiHochberg(p);
      case NONE -> p.clone();
      case UNION ->
          throw new IllegalArgumentException(
              "Tests of unions need the trial, not only its p-values.");
    };
  }

  boolean needsIndependence() {
    return combines() || this == BH;
  }

  /** Whether it tests each set by combining its members' p-values. */
  boolean combines() {
    return this == FISHER || this == SIMES || this == GAMMA;
  }

  Combination combination() {
    return Combination.valueOf(name());
  }
}
