package adasplit.method;

import adasplit.draw.Assignments;
import adasplit.draw.RandomizationTests;
import adasplit.draw.Redraw;
import adasplit.draw.RepeatedDraws;
import adasplit.draw.Statistic;
import adasplit.draw.Tally;
import adasplit.draw.WeightedSum;
import adasplit.learn.ShiftedResiduals;
import adasplit.numeric.Dense;
import adasplit.statistic.Studentized;
import adasplit.trial.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** One subgroup's test that every unit gains a shift, for any shift and on the same draws. */
final class ShiftedTest {
  private final Units units;
  private final int from;
  private final int to;
  private final double size;
  private final double level;
  private final Scoring scoring;
  private final ShiftedResiduals residuals;
  private final Redraw redraw;
  private final RepeatedDraws draws;
  private final Map<Double, Expansion> byPenalty = new HashMap<>();

  /**
   * A block's statistics as polynomials in the shift.
   *
   * @param sums of the outcome's and the treatment's residuals, less their means
   * @param squares the three products of those two, or none unless studentized
   */
  private record Polynomials(double[][] sums, double[][] squares, long[] masses) {
    static Polynomials of(
        WeightedSum y, WeightedSum z, List<Studentized.Squares> squares, Assignments block) {
      return new Polynomials(
          new double[][] {y.centred(block), z.centred(block)},
          squares.stream().map(each -> each.values(block)).toArray(double[][]::new),
          block.masses());
    }

    double numerator(int draw, double shift) {
      return sums[0][draw] - shift * sums[1][draw];
    }

    double variance(int draw, double shift, double least) {
      return Math.max(least, square(squares[0][draw], squares[1][draw], squares[2][draw], shift));
    }
  }

  private record Expansion(
      WeightedSum y,
      WeightedSum z,
      List<Studentized.Squares> squares,
      Polynomials actual,
      List<Polynomials> blocks) {
    /** The blocks are asked for in order, and each is computed when first needed. */
    Polynomials block(int index, Supplier<Assignments> draws) {
      if (index == blocks.size()) {
        blocks.add(Polynomials.of(y, z, squares, draws.get()));
      }
      return blocks.get(index);
    }

    double usualVariance(double shift) {
      return square(squares.get(0).usual(), squares.get(1).usual(), squares.get(2).usual(), shift);
    }
  }

  ShiftedTest(
      ScoredCohort cohort,
      int subgroup,
      Scoring scoring,
      ShiftedResiduals residuals,
      RandomizationTests tests,
      double level) {
    this.level = level;
    this.scoring = scoring;
    this.residuals = residuals;
    units = cohort.units();
    from = cohort.subgroups().start(subgroup);
    to = cohort.subgroups().end(subgroup);
    size = Dense.largest(Arrays.copyOfRange(cohort.trial().outcome().values(), from, to));
    redraw = cohort.redraw(subgroup, unit -> true);
    draws = tests.repeated(redraw, level);
  }

  private static double square(double yy, double yz, double zz, double shift) {
    return yy + shift * (shift * zz - 2 * yz);
  }

  /** Whether the one-sided test does not reject: upward for a sign of 1, and downward for -1. */
  boolean keeps(double shift, double sign) {
    ShiftedResiduals.Parts parts = residuals.at(shift);
    return (scoring.ranked() ? byRanks(parts, shift, sign) : bySums(parts, shift, sign)) > level;
  }

  private double byRanks(ShiftedResiduals.Parts parts, double shift, double sign) {
    double[] shifted = Arrays.copyOfRange(parts.outcome(), from, to);
    Dense.addScaled(shifted, -shift, Arrays.copyOfRange(parts.treatment(), from, to));
    double[] ranks = Scoring.ranks(shifted, size + Math.abs(shift));
    Statistic statistic = scoring.statistics(redraw, units, from, ranks, List.of(sign)).get(0);
    if (!statistic.scale().varies()) {
      return 1;
    }
    double threshold = statistic.values(redraw.actual())[0] - statistic.scale().tolerance();
    return draws.pValue(
        level,
        (index, maker) -> {
          Assignments block = maker.get();
          return Tally.count(statistic.values(block), threshold, block.masses());
        });
  }

  private double bySums(ShiftedResiduals.Parts parts, double shift, double sign) {
    Expansion expansion = byPenalty.computeIfAbsent(parts.penalty(), unused -> expand(parts));
    double tolerance =
        expansion.y().scale().tolerance() + Math.abs(shift) * expansion.z().scale().tolerance();
    double threshold = sign * expansion.actual().numerator(0, shift) - tolerance;
    double least = 0;
    if (scoring.studentized()) {
      double reach =
          expansion.y().scale().deviation() + Math.abs(shift) * expansion.z().scale().deviation();
      double usual = expansion.usualVariance(shift);
      // A shift that explains every outcome leaves only rounding, which is no evidence.
      if (usual <= Math.ulp(reach * reach) * (to - from)) {
        return 1;
      }
      least = Studentized.LEAST_VARIANCE * usual;
      threshold *= Math.abs(threshold) / expansion.actual().variance(0, shift, least);
    }
    return byTerms(expansion, shift, sign, least, threshold);
  }

  private double byTerms(
      Expansion expansion, double shift, double sign, double least, double threshold) {
    return draws.pValue(
        level,
        (index, maker) -> {
          Polynomials block = expansion.block(index, maker);
          return Tally.count(values(block, shift, sign, least), threshold, block.masses());
        });
  }

  /** A studentized value is squared with its sign, which keeps the order and spares the root. */
  private double[] values(Polynomials block, double shift, double sign, double least) {
    double[] values = new double[block.masses().length];
    for (int draw = 0; draw < values.length; draw++) {
      values[draw] = sign * block.numerator(draw, shift);
    }
    for (int draw = 0; scoring.studentized() && draw < values.length; draw++) {
      values[draw] *= Math.abs(values[draw]) / block.variance(draw, shift, least);
    }
    return values;
  }

  private Expansion expand(ShiftedResiduals.Parts parts) {
    WeightedSum y = scoring.sum(redraw, units, from, Arrays.copyOfRange(parts.outcome(), from, to));
    WeightedSum z =
        scoring.sum(redraw, units, from, Arrays.copyOfRange(parts.treatment(), from, to));
    List<Studentized.Squares> squares =
        scoring.studentized()
            ? List.of(
                Studentized.Squares.of(y, y, redraw),
                Studentized.Squares.of(y, z, redraw),
                Studentized.Squares.of(z, z, redraw))
            : List.of();
    return new Expansion(
        y, z, squares, Polynomials.of(y, z, squares, redraw.actual()), new ArrayList<>());
  }
}
