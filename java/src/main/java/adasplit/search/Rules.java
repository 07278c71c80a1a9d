package adasplit.search;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.result.Rule;
import adasplit.result.Rule.Condition;
import adasplit.settings.Candidate;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Every division of the trial by one condition, or by two that must both hold. The other side of
 * such a division is a rule too, which joins their opposites by "or". Clusters are never divided.
 */
public final class Rules {
  private static final int DECILES = 10;
  private static final int TERTILES = 3;
  private static final double PRIOR_OF_PAIRS = 0.3;

  /** Each corner as a sum of four sets: both sides, the first, the second, and everyone. */
  private static final double[][] CORNERS = {
    {1, 0, 0, 0}, {-1, 0, 1, 0}, {-1, 1, 0, 0}, {1, -1, -1, 1}
  };

  private final Ranges clusters;
  private final Work work;
  private final List<Integer> usable = new ArrayList<>();

  /** The smaller side of each condition, and the clusters on it. */
  private final List<Condition> sides = new ArrayList<>();

  private final ClusterSets sets;
  private final List<CandidatePair> pairs = new ArrayList<>();
  private final List<Rule> rules = new ArrayList<>();
  private final int singles;
  private final double[] priors;

  /**
   * Two sides, or one side twice.
   *
   * @param corners those that are rules; bits 0 and 1 say to take the opposite of each side
   * @param start the index of its first rule
   */
  private record CandidatePair(int first, int second, int[] corners, int start) {}

  /** Takes the totals over one rule, in an array that is used again. */
  @FunctionalInterface
  interface Visitor {
    void visit(int rule, double[] totals);
  }

  /** The candidates are by unit. Those that vary inside a cluster are passed over. */
  public Rules(List<Candidate> candidates, Ranges clusters, Work work) {
    this(candidates, clusters, false, work);
  }

  /** By rank, no cut moves to be a round number, so no change of units changes a rule's members. */
  public Rules(List<Candidate> candidates, Ranges clusters, boolean byRank, Work work) {
    this.clusters = clusters;
    this.work = work;
    sets = new ClusterSets(clusters.count(), work);
    int least = (clusters.length() + DECILES - 1) / DECILES;
    List<Integer> paired = new ArrayList<>();
    for (int c = 0; c < candidates.size(); c++) {
      work.report("listing rules", (double) c / candidates.size());
      double[] values = candidates.get(c).values();
      if (clusters.refine(i -> KeySort.key(values[i]) != KeySort.key(values[i - 1])).count()
          == clusters.count()) {
        usable.add(c);
        Conditions conditions = new Conditions(c, candidates.get(c), least, byRank);
        for (Condition condition : conditions.into(DECILES)) {
          int side = addSide(condition, values);
          pairs.add(new CandidatePair(side, side, new int[] {0}, rules.size()));
          rules.add(new Rule(List.of(sides.get(side)), false));
        }
        conditions.into(TERTILES).forEach(condition -> paired.add(addSide(condition, values)));
      }
    }
    singles = rules.size();
    int[] sizes = IntStream.range(0, sides.size()).map(side -> size(side, side)).toArray();
    for (int i = 0; i < paired.size(); i++) {
      work.checkCancelled();
      for (int j = i + 1; j < paired.size(); j++) {
        addPair(paired.get(i), paired.get(j), sizes, least);
      }
    }
    priors = sharedOut();
  }

  private int addSide(Condition condition, double[] values) {
    long count = Arrays.stream(values).filter(condition::holds).count();
    Condition smaller = 2 * count <= values.length ? condition : condition.opposite();
    sets.add(c -> smaller.holds(values[clusters.start(c)]));
    sides.add(smaller);
    return sides.size() - 1;
  }

  private void addPair(int first, int second, int[] sizes, int least) {
    int all = clusters.length();
    int both = size(first, second);
    int[] counts = {
      both, sizes[second] - both, sizes[first] - both, all - sizes[first] - sizes[second] + both
    };
    // Where a neighbouring corner is empty, one of the conditions says it all.
    int[] corners =
        Indices.filter(
            Indices.upTo(4),
            k ->
                Math.min(counts[k], all - counts[k]) >= least
                    && counts[k ^ 1] > 0
                    && counts[k ^ 2] > 0);
    pairs.add(new CandidatePair(first, second, corners, rules.size()));
    for (int corner : corners) {
      rules.add(
          new Rule(List.of(condition(first, corner & 1), condition(second, corner & 2)), false));
    }
  }

  private Condition condition(int side, int opposite) {
    return opposite == 0 ? sides.get(side) : sides.get(side).opposite();
  }

  /** Evenly by candidate, or by pair of them, and then evenly among its rules. */
  private double[] sharedOut() {
    List<List<Integer>> keys =
        rules.stream()
            .map(r -> r.conditions().stream().map(Condition::candidate).toList())
            .toList();
    Map<List<Integer>, Integer> counts = new HashMap<>();
    keys.forEach(key -> counts.merge(key, 1, Integer::sum));
    double ofTwo = (double) counts.keySet().stream().filter(key -> key.size() == 2).count();
    double pairShare = ofTwo > 0 ? PRIOR_OF_PAIRS : 0;
    return keys.stream()
        .mapToDouble(
            key ->
                (key.size() == 2 ? pairShare / ofTwo : (1 - pairShare) / (counts.size() - ofTwo))
                    / counts.getOrDefault(key, 1))
        .toArray();
  }

  private int size(int first, int second) {
    int size = 0;
    for (int cluster : sets.members(first, second)) {
      size += clusters.size(cluster);
    }
    return size;
  }

  /** The candidates that are constant within clusters. */
  public List<Integer> usable() {
    return usable;
  }

  Ranges clusters() {
    return clusters;
  }

  double[] byCluster(double[] byUnit) {
    double[] totals = new double[clusters.count()];
    for (int unit = 0; unit < byUnit.length; unit++) {
      totals[clusters.at(unit)] += byUnit[unit];
    }
    return totals;
  }

  int count() {
    return rules.size();
  }

  /** The rules of one condition come first. */
  int singles() {
    return singles;
  }

  Rule rule(int index) {
    return rules.get(index);
  }

  /** The number of everyone, which follows those of all other sides. */
  int everyone() {
    return 2 * rules.size();
  }

  /** Each rule has two sides: itself, and then its opposite. */
  Rule side(int number) {
    if (number == everyone()) {
      return Rule.EVERYONE;
    }
    return number % 2 == 0 ? rule(number / 2) : rule(number / 2).opposite();
  }

  /** The totals of some values of the clusters. */
  double[] bySide(double[] values) {
    double[][] rows = new double[values.length][];
    Arrays.setAll(rows, c -> new double[] {values[c]});
    double[] totals = Dense.filled(everyone() + 1, ClusterSets.total(rows)[0]);
    visit(
        count(),
        rows,
        (rule, own) -> {
          totals[2 * rule] = own[0];
          totals[2 * rule + 1] -= own[0];
        });
    return totals;
  }

  /** They add up to 1. */
  double prior(int index) {
    return priors[index];
  }

  /** Adds up a row of values for each cluster over each rule, or each of the singles. */
  void visit(int count, double[][] rows, Visitor visitor) {
    double[] all = ClusterSets.total(rows);
    double[][] bySide = sets.totals(rows, sides.size(), side -> side, side -> side);
    List<CandidatePair> wanted = pairsOf(count);
    double[][] byPair =
        sets.totals(
            rows,
            wanted.size() - singles,
            i -> wanted.get(singles + i).first(),
            i -> wanted.get(singles + i).second());
    double[] totals = new double[all.length];
    for (int index = 0; index < wanted.size(); index++) {
      CandidatePair pair = wanted.get(index);
      double[] first = bySide[pair.first()];
      double[] second = bySide[pair.second()];
      double[] both = index < singles ? first : byPair[index - singles];
      for (int k = 0; k < pair.corners().length; k++) {
        double[] times = CORNERS[pair.corners()[k]];
        for (int i = 0; i < totals.length; i++) {
          totals[i] =
              times[0] * both[i] + times[1] * first[i] + times[2] * second[i] + times[3] * all[i];
        }
        visitor.visit(pair.start() + k, totals);
      }
    }
  }

  private List<CandidatePair> pairsOf(int count) {
    return count == singles ? pairs.subList(0, singles) : pairs;
  }

  /** By cluster, the sum of the weights of the rules that hold it. */
  double[] spread(double[] weights) {
    double[] sums = new double[clusters.count()];
    double[] bySide = new double[sides.size()];
    double all = 0;
    for (CandidatePair pair : pairsOf(weights.length)) {
      work.checkCancelled();
      double[] parts = new double[4];
      for (int k = 0; k < pair.corners().length; k++) {
        Dense.addScaled(parts, weights[pair.start() + k], CORNERS[pair.corners()[k]]);
      }
      add(sums, sets.members(pair.first(), pair.second()), parts[0]);
      bySide[pair.first()] += parts[1];
      bySide[pair.second()] += parts[2];
      all += parts[3];
    }
    for (int side = 0; side < bySide.length; side++) {
      add(sums, sets.members(side, side), bySide[side]);
    }
    add(sums, Indices.upTo(sums.length), all);
    return sums;
  }

  private static void add(double[] sums, int[] members, double value) {
    for (int member : members) {
      sums[member] += value;
    }
  }
}
