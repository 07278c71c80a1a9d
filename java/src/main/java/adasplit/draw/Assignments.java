package adasplit.draw;

import java.util.IdentityHashMap;
import java.util.function.Supplier;

/** A block of draws, for one thread. What its statistics have in common is computed once. */
public final class Assignments {
  private final long[] bits;
  private final long[] masses;
  private final IdentityHashMap<Object, double[][]> shared = new IdentityHashMap<>();

  /** Each draw has a whole number in proportion to its chance. TableKernel lays out the bits. */
  Assignments(long[] bits, long[] masses) {
    this.bits = bits;
    this.masses = masses;
  }

  public int count() {
    return masses.length;
  }

  public long[] masses() {
    return masses;
  }

  /** 1 if a draw treats a slot, and otherwise 0. */
  public int treats(int draw, int slot, int words) {
    return (int) (bits[TableKernel.place(draw, slot / 64, count(), words)] >>> slot) & 1;
  }

  /** One of the draws, alone. */
  public Assignments one(int draw, int words) {
    long[] own = new long[words];
    for (int word = 0; word < words; word++) {
      own[word] = bits[TableKernel.place(draw, word, count(), words)];
    }
    return new Assignments(own, new long[] {masses[draw]});
  }

  /** The same draws, with nothing remembered. */
  Assignments afresh() {
    return new Assignments(bits, masses);
  }

  /** For each draw, the sum of the treated slots' weights. */
  public double[] sums(double[] weights) {
    return count() == 1
        ? new double[] {TableKernel.sum(weights, bits)}
        : TableKernel.sums(weights, bits, count());
  }

  /** The same, remembered for the next statistic with this very array. Not to be changed. */
  public double[] sharedSums(double[] weights) {
    return shared(weights, () -> new double[][] {sums(weights)})[0];
  }

  public double[][] shared(Object key, Supplier<double[][]> values) {
    double[][] known = shared.get(key);
    if (known == null) {
      known = values.get();
      shared.put(key, known);
    }
    return known;
  }
}
