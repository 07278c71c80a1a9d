package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.result.Row;
import adasplit.settings.BarSettings;
import adasplit.settings.SplitControl;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The exact size on tables that are written out pattern by pattern, so that the order of the rows
 * and the numbers of strata and clusters all follow the arms.
 *
 * <p>A letter is a unit: a and b have outcomes 0 and 1, and c and d the same with the covariate
 * set. A word is a cluster, and is in capitals if treated. A string is a stratum.
 */
class PatternTableTest {
  /** A second subgroup to learn from. Its treatments are held fixed, as a test holds them. */
  private static final List<String> LENDER = List.of("D a", "D c", "A b", "D c");

  private static final SplitControl REVEAL_A_THIRD =
      new SplitControl(
          0.05, 0.34, 0.01, 50, 0, SplitControl.Selection.CERTAINTY, BarSettings.DEFAULT, true);

  /** Each has twins too many to reveal, and some that can be. */
  private enum Table {
    PAIRS("A b,".repeat(8) + "C d,C d,A d,A d,B c,B c"),
    STRATA("A A b b,A A b b,A A B c d d,C c d,C c d"),
    CLUSTERS("AB AB AB BB BB A a cdd cdd d c c"),
    PAIRED_CLUSTERS("AB bb,".repeat(5) + "A d,A d,CDD a,BD c,D cc");

    final String strata;

    Table(String strata) {
      this.strata = strata;
    }
  }

  private record Cluster(String units, int stratum, int subgroup) {
    boolean treated() {
      return units.charAt(0) < 'a';
    }
  }

  @ParameterizedTest
  @EnumSource
  void theSizeIsAtMostTheLevel(Method method) {
    Options options =
        Options.seeded(1)
            .withMethod(method)
            .withMultiplicity(Multiplicity.NONE)
            .withDraws(1 << 14)
            .withThreads(1)
            .withControl(REVEAL_A_THIRD);
    boolean splits = method == Method.ADASPLIT || method == Method.RANDOM_SPLIT;
    for (Table table : Table.values()) {
      int units = table.strata.replaceAll("[ ,]", "").length();
      NullDistribution distribution = new NullDistribution();
      outcomesOf(table)
          .forEach(
              (strata, ways) -> {
                Row row = Analysis.findings(writeOut(strata), options).rows().get(0);
                assertTrue(row.tests().get(0).exact());
                assertTrue(!splits || row.tested() < units, table + " has nothing to reveal");
                distribution.add(row.pValue(), ways);
              });
      distribution.assertValid(table.name());
    }
  }

  /** Every sorted table that the design can give, and its number of assignments. */
  private static Map<List<String>, Double> outcomesOf(Table table) {
    Map<List<String>, Double> tables = Map.of(List.of(), 1.0);
    for (String stratum : table.strata.split(",", -1)) {
      Map<List<String>, Double> longer = new HashMap<>();
      for (String pattern : patterns(List.of(stratum.split(" ", -1)))) {
        tables.forEach(
            (strata, ways) ->
                longer.merge(
                    Stream.concat(strata.stream(), Stream.of(pattern)).sorted().toList(),
                    ways,
                    Double::sum));
      }
      tables = longer;
    }
    return tables;
  }

  private static List<String> patterns(List<String> clusters) {
    long treated = clusters.stream().filter(cluster -> cluster.charAt(0) < 'a').count();
    return IntStream.range(0, 1 << clusters.size())
        .filter(mask -> Integer.bitCount(mask) == treated)
        .mapToObj(
            mask ->
                IntStream.range(0, clusters.size())
                    .mapToObj(
                        c ->
                            (mask >> c & 1) == 1
                                ? clusters.get(c).toUpperCase(Locale.ROOT)
                                : clusters.get(c).toLowerCase(Locale.ROOT))
                    .sorted()
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  private static Trial writeOut(List<String> own) {
    List<String> strata = Stream.concat(own.stream(), LENDER.stream()).toList();
    List<Cluster> clusters = new ArrayList<>();
    for (int s = 0; s < strata.size(); s++) {
      for (String units : strata.get(s).split(" ", -1)) {
        clusters.add(new Cluster(units, s, s < own.size() ? 0 : 1));
      }
    }
    clusters.sort(Comparator.comparing(cluster -> !cluster.treated()));
    int[] of =
        IntStream.range(0, clusters.size())
            .flatMap(c -> clusters.get(c).units().chars().map(unit -> c))
            .toArray();
    int[] letters =
        clusters.stream()
            .flatMapToInt(cluster -> cluster.units().chars())
            .map(letter -> Character.toLowerCase(letter) - 'a')
            .toArray();
    boolean[] z = new boolean[of.length];
    IntStream.range(0, z.length).forEach(i -> z[i] = clusters.get(of[i]).treated());
    return Trial.builder(IntStream.of(letters).mapToDouble(letter -> letter & 1).toArray(), z)
        .covariate(IntStream.of(letters).mapToDouble(letter -> letter >> 1).toArray())
        .subgroups(IntStream.of(of).map(c -> clusters.get(c).subgroup()).toArray())
        .strata(IntStream.of(of).map(c -> clusters.get(c).stratum()).toArray())
        .clusters(of)
        .build();
  }
}
