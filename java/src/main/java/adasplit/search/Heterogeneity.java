package adasplit.search;

import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import adasplit.numeric.Ties;
import adasplit.result.Rule;
import adasplit.settings.Candidate;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The evidence, from all units, that the effect varies with the candidates. It shapes no exact
 * test, so its scores may hold every treatment.
 */
public final class Heterogeneity {
  /** Of the prior on heterogeneity, where every candidate is numeric. */
  private static final double PRIOR_OF_LINES = 0.35;

  /** Of that prior, where every candidate has levels that are too small for a rule. */
  private static final double PRIOR_OF_SMALL_LEVELS = 0.2;

  /** With fewer clusters, a level's own scores say too little of its variance. */
  private static final int FEWEST_IN_LEVEL = 20;

  private static final int BLOCKS = 20;
  private static final int DRAWS_PER_BLOCK = 50;

  /** With so many draws beyond the trial's own, the p-value is above 0.1 whatever follows. */
  private static final int ENOUGH = 101;

  private final Rules rules;
  private final double[] scores;
  private final List<double[]> lines = new ArrayList<>();
  private final List<Integer> owners = new ArrayList<>();

  private final List<Double> linePriors = new ArrayList<>();
  private final double priorOfRules;

  /** Those of the rules, and then of the lines. */
  private final RuleScore[] contrasts;

  /** The candidates, and the scores at the overall effect with their information, are by unit. */
  public Heterogeneity(
      Rules rules, List<Candidate> candidates, double[] unitScores, double[] unitInformation) {
    this.rules = rules;
    scores = rules.byCluster(unitScores);
    double[] information = rules.byCluster(unitInformation);
    for (int c : rules.usable()) {
      double[] byUnit = candidates.get(c).values();
      double[] values = new double[scores.length];
      Arrays.setAll(values, cluster -> byUnit[rules.clusters().start(cluster)]);
      boolean nominal = candidates.get(c).nominal();
      List<double[]> own = nominal ? smallLevels(values, byUnit) : straightLines(values);
      double prior = (nominal ? PRIOR_OF_SMALL_LEVELS : PRIOR_OF_LINES) / rules.usable().size();
      for (double[] line : own) {
        lines.add(line);
        owners.add(c);
        linePriors.add(prior / own.size());
      }
    }
    priorOfRules = 1 - linePriors.stream().mapToDouble(prior -> prior).sum();
    contrasts =
        Stream.concat(
                Arrays.stream(RuleScore.of(rules, rules.count(), scores, information)),
                lines.stream().map(line -> RuleScore.of(line, scores, information)))
            .toArray(RuleScore[]::new);
  }

  /** A straight line in the values, and one in their ranks. A missing value is at the mean. */
  private static List<double[]> straightLines(double[] values) {
    List<double[]> lines = new ArrayList<>();
    int[] known = Indices.filter(Indices.upTo(values.length), c -> !Double.isNaN(values[c]));
    double[] own = Dense.gather(values, known);
    if (Arrays.stream(own).anyMatch(value -> value != own[0])) {
      for (double[] shape : List.of(own, Ties.quantiles(own, 0, own.length, 0))) {
        double[] line = new double[values.length];
        Dense.scatter(Ranges.whole(own.length).centre(shape), 1, known, line);
        lines.add(line);
      }
    }
    return lines;
  }

  /** A contrast for each level that no rule can hold, such as a rare marker's. */
  private static List<double[]> smallLevels(double[] values, double[] byUnit) {
    List<double[]> lines = new ArrayList<>();
    for (double level : Arrays.stream(values).distinct().sorted().toArray()) {
      double[] inside = Arrays.stream(values).map(value -> value == level ? 1 : 0).toArray();
      if (Dense.sum(inside) >= FEWEST_IN_LEVEL
          && 10 * Arrays.stream(byUnit).filter(value -> value == level).count() < byUnit.length) {
        lines.add(Ranges.whole(inside.length).centre(inside));
      }
    }
    return lines;
  }

  private double prior(int k) {
    return k < rules.count() ? priorOfRules * rules.prior(k) : linePriors.get(k - rules.count());
  }

  /** Each candidate's posterior chance of modifying the effect; NaN if it is not usable. */
  public double[] modifiers(int candidates) {
    double[] chances = Dense.filled(candidates, Double.NaN);
    rules.usable().forEach(c -> chances[c] = 0);
    double[] posterior = RuleScore.posterior(contrasts, this::prior);
    for (int k = 0; k < posterior.length; k++) {
      double chance = posterior[k];
      IntStream involved =
          k < rules.count()
              ? rules.rule(k).conditions().stream().mapToInt(Rule.Condition::candidate).distinct()
              : IntStream.of(owners.get(k - rules.count()));
      involved.forEach(c -> chances[c] = Math.min(1, chances[c] + chance));
    }
    return chances;
  }

  /** By candidate, its chance of modifying the effect had it been the only one. */
  public double[] alone(int candidates) {
    double[] factors = new double[candidates];
    double[] priors = new double[candidates];
    for (int k = 0; k < contrasts.length; k++) {
      if (k < rules.singles() || k >= rules.count()) {
        int own =
            k < rules.count()
                ? rules.rule(k).conditions().get(0).candidate()
                : owners.get(k - rules.count());
        factors[own] += prior(k) * Math.exp(contrasts[k].evidence(contrasts[k].sum()));
        priors[own] += prior(k);
      }
    }
    Arrays.setAll(factors, c -> 1 - 1 / (1 + factors[c] / priors[c]));
    return factors;
  }

  /**
   * Refers the mean Bayes factor to random signs on the scores.
   *
   * @param coins by cluster, a number that those who share a sign have in common
   */
  public double pValue(int[] coins, long seed, Work work) {
    double observed = 0;
    for (int k = 0; k < contrasts.length; k++) {
      observed += prior(k) * Math.exp(contrasts[k].evidence(contrasts[k].sum()));
    }
    double[][] rows = new double[scores.length][DRAWS_PER_BLOCK];
    int beyond = 0;
    int block = 0;
    for (; block < BLOCKS && beyond < ENOUGH; block++) {
      work.report("testing heterogeneity", (double) block / BLOCKS);
      for (int c = 0; c < rows.length; c++) {
        long signs = Hashing.mix(Hashing.mix(seed, block), coins[c]);
        for (int draw = 0; draw < DRAWS_PER_BLOCK; draw++) {
          rows[c][draw] = (2 * (signs >>> draw & 1) - 1) * scores[c];
        }
      }
      for (double factor : meanFactors(rows)) {
        beyond += factor >= observed * (1 - 1e-9) ? 1 : 0;
      }
    }
    return (1.0 + beyond) / (1 + block * DRAWS_PER_BLOCK);
  }

  private double[] meanFactors(double[][] rows) {
    double[] all = ClusterSets.total(rows);
    double[] factors = new double[all.length];
    Rules.Visitor add =
        (k, sums) -> {
          RuleScore contrast = contrasts[k];
          double prior = prior(k);
          for (int draw = 0; draw < sums.length; draw++) {
            factors[draw] +=
                prior * Math.exp(contrast.evidence(sums[draw] - contrast.centre() * all[draw]));
          }
        };
    rules.visit(rules.count(), rows, add);
    for (int line = 0; line < lines.size(); line++) {
      double[] sums = new double[all.length];
      for (int c = 0; c < rows.length; c++) {
        Dense.addScaled(sums, lines.get(line)[c], rows[c]);
      }
      add.visit(rules.count() + line, sums);
    }
    return factors;
  }
}
