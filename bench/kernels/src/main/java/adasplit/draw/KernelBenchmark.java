package adasplit.draw;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Each kernel on one block of draws, beside the plain loop that it replaces. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class KernelBenchmark {
  private static final int WORDS = 320;
  private static final int UNITS = 64 * WORDS;
  private static final int DRAWS = 2000;

  private final SplittableRandom random = new SplittableRandom(1);
  private final double[] weights = random.doubles(UNITS).toArray();
  private final long[] bits = random.longs(WORDS * DRAWS).toArray();
  private final Scheme shuffle =
      new ShuffleScheme(List.of(new ShuffleScheme.Quota(UNITS, UNITS / 2)));
  private final Scheme coins =
      new CoinScheme(Arrays.stream(weights).map(unused -> 1 / 3.0).toArray());

  @Benchmark
  public double[] sumByTables() {
    return TableKernel.sums(weights, bits, DRAWS);
  }

  @Benchmark
  public double[] sumBitByBit() {
    double[] sums = new double[DRAWS];
    for (int word = 0; word < bits.length; word++) {
      double sum = 0;
      for (long rest = bits[word]; rest != 0; rest &= rest - 1) {
        sum += weights[word % WORDS * 64 + Long.numberOfTrailingZeros(rest)];
      }
      sums[word / WORDS] += sum;
    }
    return sums;
  }

  @Benchmark
  public long[] shuffleByWords() {
    return draw(shuffle);
  }

  @Benchmark
  public int[] shuffleByFisherYates() {
    int[] order = new int[UNITS];
    Arrays.setAll(order, i -> i);
    for (int draw = 0; draw < DRAWS; draw++) {
      for (int i = 0; i < UNITS / 2; i++) {
        int j = random.nextInt(i, UNITS);
        int chosen = order[j];
        order[j] = order[i];
        order[i] = chosen;
      }
    }
    return order;
  }

  @Benchmark
  public long[] coinsByWords() {
    return draw(coins);
  }

  @Benchmark
  public long[] coinsOneByOne() {
    for (int word = 0; word < bits.length; word++) {
      long treated = 0;
      for (int bit = 0; bit < 64; bit++) {
        treated |= (random.nextDouble() < 1 / 3.0 ? 1L : 0L) << bit;
      }
      bits[word] = treated;
    }
    return bits;
  }

  private long[] draw(Scheme scheme) {
    Scheme.Drawer drawer = scheme.drawer(random);
    long[] assignment = new long[WORDS];
    for (int draw = 0; draw < DRAWS; draw++) {
      drawer.draw(assignment);
      TableKernel.store(assignment, draw, bits, DRAWS);
    }
    return bits;
  }
}
