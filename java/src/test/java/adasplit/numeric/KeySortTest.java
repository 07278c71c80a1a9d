package adasplit.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class KeySortTest {
  @Property(seed = "1", tries = 200)
  void sortsAsAStableComparatorDoes(@ForAll long seed, @ForAll @IntRange(max = 2000) int size) {
    Random random = new Random(seed);
    double[] coarse = random.ints(size, -3, 3).mapToDouble(i -> i == -3 ? -0.0 : i).toArray();
    double[] fine = random.ints(size, -200, 200).mapToDouble(i -> Math.pow(i, 41)).toArray();
    Comparator<Integer> order =
        Comparator.<Integer>comparingDouble(i -> coarse[i] + 0.0).thenComparingDouble(i -> fine[i]);
    int[] expected = IntStream.range(0, size).boxed().sorted(order).mapToInt(i -> i).toArray();
    assertArrayEquals(expected, new KeySort(size).thenBy(coarse).thenBy(fine).order());
  }

  @Property(seed = "1", tries = 200)
  void keepsTheSmallestOfAStream(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 50) int wanted) {
    long[] keys = new Random(seed).longs(400).toArray();
    Smallest smallest = new Smallest(wanted);
    Arrays.stream(keys).forEach(smallest::offer);
    assertArrayEquals(Arrays.stream(keys).sorted().limit(wanted).toArray(), smallest.sorted());
  }

  @Property(seed = "1")
  void aScoreKeyKeepsItsIndexAndIgnoresRounding(@ForAll @IntRange int index) {
    assertEquals(index, ScoreKey.index(ScoreKey.of(-0.25, index)));
    assertEquals(ScoreKey.of(0.3, index), ScoreKey.of(0.1 + 0.2, index));
  }
}
