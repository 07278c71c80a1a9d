package adasplit.analysis;

import adasplit.multiplicity.AdjustedP;
import adasplit.multiplicity.Combination;
import adasplit.numeric.Require;
import adasplit.numeric.Work;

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
  NONE;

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
      case FISHER, SIMES -> AdjustedP.closed(p, combination(), work);
      case HOLM -> AdjustedP.holm(p);
      case BH -> AdjustedP.benjaminiHochberg(p);
      case NONE -> p.clone();
    };
  }

  boolean needsIndependence() {
    return combines() || this == BH;
  }

  /** Whether it tests each set by combining its members' p-values. */
  boolean combines() {
    return this == FISHER || this == SIMES;
  }

  Combination combination() {
    return this == FISHER ? Combination.FISHER : Combination.SIMES;
  }
}
