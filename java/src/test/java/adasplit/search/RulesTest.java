package adasplit.search;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.settings.Candidate;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RulesTest {
  @Property(seed = "1", tries = 30)
  void totalsEqualThoseOverTheUnitsThatMeetEachRule(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 40 + random.nextInt(150);
    List<Candidate> candidates =
        List.of(
            new Candidate(random.doubles(size).map(u -> u < 0.2 ? Double.NaN : u).toArray(), false),
            new Candidate(random.doubles(size).map(u -> Math.floor(1 / u)).toArray(), false),
            new Candidate(random.ints(size, 0, 4).asDoubleStream().toArray(), true));
    Rules rules = new Rules(candidates, Ranges.cut(size, unit -> true), new Work(1));
    double[][] rows = new double[size][];
    Arrays.setAll(rows, unit -> new double[] {1, random.nextGaussian()});
    double[] weights = random.doubles(rules.count()).toArray();
    double[] spread = new double[size];
    rules.visit(
        rules.count(),
        rows,
        (k, totals) -> {
          double[] expected = new double[2];
          for (int unit = 0; unit < size; unit++) {
            boolean inside = rules.rule(k).holds(candidates, unit);
            assertEquals(!inside, rules.rule(k).opposite().holds(candidates, unit));
            Dense.addScaled(expected, inside ? 1 : 0, rows[unit]);
            spread[unit] += inside ? weights[k] : 0;
          }
          assertArrayEquals(expected, totals, 1e-9);
          assertTrue(10 * Math.min(expected[0], size - expected[0]) >= size);
        });
    assertArrayEquals(spread, rules.spread(weights), 1e-9);
    assertEquals(1, IntStream.range(0, rules.count()).mapToDouble(rules::prior).sum(), 1e-12);
  }

  @Test
  void cutsAreRoundNumbersInsideTheirWindow() {
    assertEquals(60, Conditions.roundest(58.2, 61.7));
    assertEquals(65, Conditions.roundest(63, 67));
    assertEquals(3, Conditions.roundest(3, 4));
    assertEquals(9, Conditions.roundest(9, 10));
    assertEquals(0, Conditions.roundest(-0.3, 41));
    assertEquals(-0.0035, Conditions.roundest(-0.00362, -0.00331));
    assertEquals(2e12, Conditions.roundest(1.93e12, 2.2e12));
    assertEquals(0.3, Conditions.roundest(0.3, Math.nextUp(0.3)));
  }

  @Test
  void aCandidateThatVariesInsideAClusterMakesNoRule() {
    double[] own = IntStream.range(0, 60).asDoubleStream().toArray();
    double[] shared = Arrays.stream(own).map(i -> i < 6 ? Double.NaN : Math.floor(i / 3)).toArray();
    Rules rules =
        new Rules(
            List.of(new Candidate(own, false), new Candidate(shared, false)),
            Ranges.cut(60, unit -> unit % 3 == 0),
            new Work(1));
    assertEquals(List.of(1), rules.usable());
  }
}
