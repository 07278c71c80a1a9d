package adasplit.draw;

import adasplit.numeric.Dense;

/** An algorithm that assigns arrivals one after another. Each arrival is a slot. */
public abstract sealed class SequentialScheme implements Scheme
    permits MinimizationScheme, BlockScheme {
  /** These draws are slow and shared by all tests, so small blocks spread them over the threads. */
  private static final int BLOCK_DRAWS = 1024;

  private final double[] chances;

  SequentialScheme(int arrivals, double chance) {
    chances = Dense.filled(arrivals, chance);
  }

  /** The log of the chance that the first few arrivals get the treatments in the bits. */
  public abstract double logChance(long[] bits, int arrivals);

  static int bit(long[] bits, int slot) {
    return (int) (bits[slot >> 6] >>> slot) & 1;
  }

  @Override
  public int words() {
    return (chances.length + 63) / 64;
  }

  @Override
  public double[] chances() {
    return chances;
  }

  @Override
  public int blockDraws() {
    return BLOCK_DRAWS;
  }

  /** Every sequence, although some may have no chance. */
  @Override
  public double assignments() {
    return Math.pow(2, chances.length);
  }

  @Override
  public long enumerate(long index, long[] bits) {
    bits[0] = index;
    return Scheme.mass(Math.exp(logChance(new long[] {index}, chances.length)));
  }
}
