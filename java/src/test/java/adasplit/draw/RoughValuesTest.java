package adasplit.draw;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.statistic.Studentized;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoughValuesTest {
  private static final int DRAWS = 2000;

  @ParameterizedTest
  @CsvSource({"300,150,1", "300,146,1", "300,146,-1", "300,100,1", "3000,1400,-1", "40,5,1"})
  void reachEachThresholdWhereTheTrueValuesDo(int size, int treated, double sign) {
    SplittableRandom random = new SplittableRandom(size + treated);
    ShuffleScheme scheme = new ShuffleScheme(List.of(new ShuffleScheme.Quota(size, treated)));
    Redraw redraw =
        new Redraw(
            scheme,
            new Redraw.Stream(1, 0, 0),
            scheme.slots(),
            new boolean[size],
            new double[size]);
    WeightedSum sum = redraw.sum(random.doubles(size).map(u -> Math.pow(u, -0.3)).toArray());
    Statistic statistic =
        new Studentized(sum.times(sign), Studentized.Squares.of(sum, sum, redraw));
    long[] bits = new long[DRAWS * scheme.words()];
    long[] one = new long[scheme.words()];
    Scheme.Drawer drawer = scheme.drawer(random);
    for (int draw = 0; draw < DRAWS; draw++) {
      drawer.draw(one);
      TableKernel.store(one, draw, bits, DRAWS);
    }
    Assignments draws = new Assignments(bits, new long[DRAWS]);
    double[] exact = statistic.values(draws);
    for (double threshold : new double[] {-1, 0, 0.3, 1.5, 2}) {
      double[] rough = statistic.roughValues(draws.afresh(), threshold);
      assertTrue(Arrays.stream(exact).anyMatch(value -> value < threshold));
      for (int draw = 0; draw < DRAWS; draw++) {
        assertEquals(exact[draw] >= threshold, rough[draw] >= threshold, "at " + threshold);
      }
    }
  }
}
