package adasplit.draw;

import adasplit.numeric.RandomVector;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Independent coins, 64 at a time. Random words are compared with the probabilities one binary
 * digit after another: each digit decides half of the coins left, and a fair coin has only one.
 */
public final class CoinScheme implements Scheme {
  private static final int DIGITS = 62;

  /** After this many, few words have a coin left, and those are finished one by one. */
  private static final int DIGITS_IN_BULK = 10;

  private final double[] probabilities;
  private final int words;

  /** For each binary place and word, the slots whose probability has a 1 there. */
  private final long[][] digits;

  public CoinScheme(double[] probabilities) {
    this.probabilities = probabilities;
    words = (probabilities.length + 63) / 64;
    long[][] places = new long[DIGITS][words];
    int used = 0;
    for (int slot = 0; slot < probabilities.length; slot++) {
      for (long rest = (long) (probabilities[slot] * (1L << DIGITS)); rest != 0; rest &= rest - 1) {
        int place = DIGITS - 1 - Long.numberOfTrailingZeros(rest);
        places[place][slot / 64] |= 1L << slot;
        used = Math.max(used, place + 1);
      }
    }
    digits = Arrays.copyOf(places, used);
  }

  @Override
  public int words() {
    return words;
  }

  @Override
  public double[] chances() {
    return probabilities;
  }

  @Override
  public double assignments() {
    return Math.pow(2, probabilities.length);
  }

  /** By Hoeffding's lemma, no coin spreads more than a fair one. */
  @Override
  public double spread() {
    double least = 0.25;
    for (double chance : probabilities) {
      least = Math.min(least, chance * (1 - chance));
    }
    return 0.25 / least;
  }

  @Override
  public Drawer drawer(SplittableRandom random) {
    RandomVector coins = new RandomVector(random.nextLong(), words);
    long[] treated = new long[words];
    long[] undecided = new long[words];
    return bits -> {
      if (digits.length > 0) {
        start(coins.next(), digits[0], treated, undecided);
      }
      for (int place = 1; place < Math.min(DIGITS_IN_BULK, digits.length); place++) {
        decide(coins.next(), digits[place], treated, undecided);
      }
      if (digits.length > DIGITS_IN_BULK) {
        finish(random, treated, undecided);
      }
      System.arraycopy(treated, 0, bits, 0, words);
    };
  }

  private static void start(long[] coins, long[] digit, long[] treated, long[] undecided) {
    for (int word = 0; word < coins.length; word++) {
      treated[word] = coins[word] & digit[word];
      undecided[word] = ~coins[word];
    }
  }

  private static void decide(long[] coins, long[] digit, long[] treated, long[] undecided) {
    for (int word = 0; word < coins.length; word++) {
      long decided = undecided[word] & coins[word];
      treated[word] |= decided & digit[word];
      undecided[word] ^= decided;
    }
  }

  private void finish(SplittableRandom random, long[] treated, long[] undecided) {
    for (int word = 0; word < words; word++) {
      long left = undecided[word];
      for (int place = DIGITS_IN_BULK; left != 0 && place < digits.length; place++) {
        long decided = left & random.nextLong();
        treated[word] |= decided & digits[place][word];
        left ^= decided;
      }
    }
  }

  @Override
  public long enumerate(long index, long[] bits) {
    bits[0] = index;
    double chance = 1;
    for (int slot = 0; slot < probabilities.length; slot++) {
      chance *= (index >> slot & 1) == 1 ? probabilities[slot] : 1 - probabilities[slot];
    }
    return Scheme.mass(chance);
  }
}
