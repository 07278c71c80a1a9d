package adasplit.multiplicity;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.draw.Reading;
import adasplit.numeric.Hashing;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class UnionClosureTest {
  /** Up to 12 rows in terms of 1 to 3 levels, with ties in sizes and in p-values. */
  private static final class Family implements UnionClosure.Unions {
    final int[] terms;
    final int[] sizes;
    final boolean[] complete;
    final double[] p;
    final double[] ofUnions;
    final Set<UnionClosure.Pair> asked = new HashSet<>();

    Family(Random random) {
      complete = new boolean[1 + random.nextInt(4)];
      IntStream.range(0, complete.length).forEach(t -> complete[t] = random.nextInt(4) > 0);
      terms =
          IntStream.range(0, complete.length)
              .flatMap(t -> IntStream.range(0, 1 + random.nextInt(3)).map(level -> t))
              .toArray();
      sizes = random.ints(terms.length, 1, 8).toArray();
      p = pValues(terms.length, random);
      ofUnions = pValues(terms.length * terms.length + 1, random);
    }

    private static double[] pValues(int count, Random random) {
      int power = 1 + random.nextInt(6);
      double top = random.nextBoolean() ? 1 : 0.05;
      return random.ints(count, 1, 21).mapToDouble(i -> top * Math.pow(i / 20.0, power)).toArray();
    }

    @Override
    public double whole() {
      return ofUnions[ofUnions.length - 1];
    }

    @Override
    public double[] pairs(List<UnionClosure.Pair> pairs) {
      pairs.forEach(pair -> assertTrue(asked.add(pair), "a pair is tested once"));
      return pairs.stream().mapToDouble(pair -> ofPair(pair.larger(), pair.smaller())).toArray();
    }

    private double ofPair(int larger, int smaller) {
      return ofUnions[larger * terms.length + smaller];
    }

    /** The test of a set by its definition. The whole trial's stands for all that equal it. */
    double test(List<Integer> set) {
      boolean isWhole =
          p.length > 1
              && IntStream.range(0, complete.length)
                  .anyMatch(
                      t ->
                          complete[t]
                              && IntStream.range(0, p.length)
                                  .allMatch(row -> terms[row] != t || set.contains(row)));
      if (set.size() == 1) {
        return isWhole ? Math.max(whole(), p[set.get(0)]) : p[set.get(0)];
      }
      if (isWhole) {
        return whole();
      }
      List<Integer> bySize = set.stream().sorted(Comparator.comparing(row -> -sizes[row])).toList();
      double least = set.stream().mapToDouble(row -> p[row]).min().orElseThrow();
      return Math.min(
          1, Math.min(ofPair(bySize.get(0), bySize.get(1)) / 0.6, set.size() * least / 0.4));
    }
  }

  @Property(seed = "1", tries = 2000)
  void theShortcutEqualsTheSearchOverAllSets(@ForAll long seed) {
    Family family = new Family(new Random(Hashing.mix(seed)));
    int count = family.p.length;
    double[] expected = new double[count];
    for (int set = 1; set < 1 << count; set++) {
      int mask = set;
      List<Integer> members =
          IntStream.range(0, count).filter(k -> (mask >> k & 1) == 1).boxed().toList();
      double p = family.test(members);
      members.forEach(k -> expected[k] = Math.max(expected[k], p));
    }
    UnionClosure closure = new UnionClosure(family.sizes, family.terms, family.complete);
    assertArrayEquals(expected, closure.adjust(family.p, family), 1e-14);
  }

  /** Each test closes in on its p-value over three stages, and only when it is asked to. */
  private static final class Staged implements LazyClosure.Tests {
    final Family family;
    final Map<Object, Integer> stages = new HashMap<>();

    Staged(Family family) {
      this.family = family;
    }

    private Reading read(Object test, double p) {
      double doubt = Math.max(1, 8 >> stages.getOrDefault(test, 0));
      return new Reading(p / doubt, Math.min(1, p * doubt), doubt == 1);
    }

    @Override
    public Reading row(int row) {
      return read(row, family.p[row]);
    }

    @Override
    public Reading union(UnionClosure.Pair pair) {
      boolean whole = pair.equals(LazyClosure.WHOLE);
      return read(pair, whole ? family.whole() : family.ofPair(pair.larger(), pair.smaller()));
    }

    @Override
    public double guess(UnionClosure.Pair pair) {
      return pair.larger() % 3;
    }

    @Override
    public void advanceRows(List<Integer> rows) {
      rows.forEach(row -> assertTrue(stages.merge(row, 1, Integer::sum) <= 3));
    }

    @Override
    public void advanceUnions(List<UnionClosure.Pair> pairs) {
      pairs.forEach(pair -> assertTrue(stages.merge(pair, 1, Integer::sum) <= 3));
    }

    @Override
    public void release(List<UnionClosure.Pair> pairs) {}
  }

  @Property(seed = "1", tries = 2000)
  void drawingLazilyGivesTheSame(@ForAll long seed) {
    Family family = new Family(new Random(Hashing.mix(seed)));
    UnionClosure closure = new UnionClosure(family.sizes, family.terms, family.complete);
    LazyClosure lazy = new LazyClosure(closure, new Staged(family), new LazyClosure.Range(0, 1));
    assertArrayEquals(closure.adjust(family.p, family), lazy.adjust(family.p, false), 1e-14);
  }
}
