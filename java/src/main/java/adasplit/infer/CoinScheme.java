package adasplit.infer;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Independent coins, 64 at a time. Random words are compared with the probabilities one binary
 * digit after another, so a fair coin takes one word and any other about eight.
 */
final class CoinScheme implements Scheme {
  private static final int DIGITS = 62;

  private final double[] probabilities;

  /** For each word, the slots whose probability has a 1 in each binary place. */
  private final long[][] digits;

  CoinScheme(double[] probabilities) {
    this.probabilities = probabilities;
    digits = new long[(probabilities.length + 63) / 64][];
    for (int word = 0; word < digits.length; word++) {
      long[] places = new long[DIGITS];
      int used = 0;
      for (int slot = 64 * word; slot < Math.min(probabilities.length, 64 * word + 64); slot++) {
        for (long rest = (long) Math.scalb(probabilities[slot], DIGITS);
            rest != 0;
            rest &= rest - 1) {
          int place = DIGITS - 1 - Long.numberOfTrailingZeros(rest);
          places[place] |= 1L << slot;
          used = Math.max(used, place + 1);
        }
      }
      digits[word] = Arrays.copyOf(places, used);
    }
  }

  @Override
  public int words() {
    return digits.length;
  }

  @Override
  public int[] slots() {
    return IntStream.range(0, probabilities.length).toArray();
  }

  @Override
  public double assignments() {
    return Math.pow(2, probabilities.length);
  }

  @Override
  public void draw(SplittableRandom random, long[] bits, int at) {
    for (int word = 0; word < digits.length; word++) {
      long[] places = digits[word];
      long treated = 0;
      long undecided = -1;
      for (int place = 0; place < places.length && undecided != 0; place++) {
        long differs = undecided & random.nextLong();
        treated |= differs & places[place];
        undecided ^= differs;
      }
      bits[at + word] = treated;
    }
  }

  @Override
  public long enumerate(long index, long[] bits, int at) {
    bits[at] = index;
    double chance = 1;
    for (int slot = 0; slot < probabilities.length; slot++) {
      chance *= (index >> slot & 1) == 1 ? probabilities[slot] : 1 - probabilities[slot];
    }
    // Whole numbers add up the same in any order, and rounding up keeps each above 0.
    return (long) Math.ceil(Math.scalb(chance, DIGITS));
  }

  @Override
  public Moments centre(double[] weights) {
    double mean = 0;
    double variance = 0;
    for (int slot = 0; slot < probabilities.length; slot++) {
      mean += weights[slot] * probabilities[slot];
      variance += weights[slot] * weights[slot] * probabilities[slot] * (1 - probabilities[slot]);
    }
    return new Moments(mean, variance);
  }
}
