package adasplit.scan;

import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.numeric.Ties;
import adasplit.result.Responders;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The guesses at who gains, made from the covariates alone. Each feature, a contrast in one column,
 * gives two shapes: shape 2f expects the gain where feature f is high, and shape 2f + 1 where low.
 */
public final class Shapes {
  private final double[][] x;
  private final Ranges subgroups;
  private final List<Feature> features = new ArrayList<>();

  /** By subgroup, column and unit, the rank within the subgroup. */
  private final List<double[][]> ranks;

  private record Feature(int column, Pattern contrast, double prior) {}

  /** Columns with the same source, such as the levels of a factor, share one covariate's prior. */
  public Shapes(Units units, int[] sources, Work work) {
    x = units.x();
    subgroups = units.layout().subgroups();
    int[] varying = Indices.filter(Indices.upTo(x.length), column -> distinct(x[column]) > 1);
    int[] widths = new int[x.length];
    int covariates = 0;
    for (int column : varying) {
      covariates += widths[sources[column]]++ == 0 ? 1 : 0;
    }
    for (int column : varying) {
      boolean twoValued = distinct(x[column]) == 2;
      for (Pattern contrast : Pattern.values()) {
        if (twoValued == (contrast == Pattern.GROUP)) {
          double prior = contrast.share() / widths[sources[column]] / covariates;
          features.add(new Feature(column, contrast, prior));
        }
      }
    }
    ranks = work.map(subgroups.count(), this::rank);
  }

  /** Counts up to 3. */
  private static int distinct(double[] values) {
    double other = values[0];
    for (double value : values) {
      if (value != values[0] && value != other && other != values[0]) {
        return 3;
      }
      other = value == values[0] ? other : value;
    }
    return other == values[0] ? 1 : 2;
  }

  private double[][] rank(int subgroup) {
    double[][] own = new double[x.length][];
    Arrays.setAll(
        own, c -> Ties.quantiles(x[c], subgroups.start(subgroup), subgroups.end(subgroup), 0));
    return own;
  }

  int features() {
    return features.size();
  }

  public int count() {
    return 2 * features.size();
  }

  /** The priors of all shapes add up to 1. */
  double prior(int shape) {
    return features.get(shape / 2).prior() / 2;
  }

  /** By unit of the subgroup, the feature less its mean. */
  double[] contrast(int subgroup, int feature) {
    Feature own = features.get(feature);
    double[] values = ranks.get(subgroup)[own.column()].clone();
    for (int i = 0; i < values.length; i++) {
      values[i] = own.contrast().value(values[i]);
    }
    return Ranges.whole(values.length).centre(values);
  }

  /** By unit of the subgroup. */
  public double[] weights(int subgroup, int shape) {
    Feature own = features.get(shape / 2);
    double[] weights = ranks.get(subgroup)[own.column()].clone();
    for (int i = 0; i < weights.length; i++) {
      weights[i] = own.contrast().weight(weights[i], shape % 2 == 0);
    }
    return weights;
  }

  /** Says which units a shape weights, by thresholds that are values of the covariate. */
  public Responders describe(int subgroup, int shape, double z, double share) {
    Feature own = features.get(shape / 2);
    double[] values =
        Arrays.copyOfRange(x[own.column()], subgroups.start(subgroup), subgroups.end(subgroup));
    double[] weights = weights(subgroup, shape);
    int[] order = KeySort.ascending(values);
    Ranges runs = Ranges.cut(order.length, i -> weights[order[i]] > 0 != weights[order[i - 1]] > 0);
    int units = (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
    Responders.Form form = own.contrast().form(shape % 2 == 0);
    if (runs.count() == 1) {
      boolean flat = weights[order[0]] == weights[order[order.length - 1]];
      return flat
          ? new Responders(Responders.Form.EVERYONE, -1, Double.NaN, Double.NaN, units, z, share)
          : new Responders(form, own.column(), Double.NaN, Double.NaN, units, z, share);
    }
    // Ties can leave a bowl with one side only.
    if (runs.count() == 2 && own.contrast() == Pattern.BOWL) {
      form = weights[order[0]] > 0 ? Responders.Form.AT_MOST : Responders.Form.ABOVE;
    }
    double high = runs.count() > 2 ? values[order[runs.end(1) - 1]] : Double.NaN;
    return new Responders(
        form, own.column(), values[order[runs.end(0) - 1]], high, units, z, share);
  }
}
