package adasplit.outcome;

import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.result.Arm;
import org.apache.commons.math3.special.Erf;

/** Where a falling curve reaches a half, or the middle of the stretch for which it rests there. */
final class Median {
  /** A curve this close to a half is at a half. */
  private static final double HALF = 1e-9;

  private double reached = Double.NaN;
  private double left = Double.NaN;

  private Median() {}

  /** Of Kaplan and Meier's curve, and of its limits by Greenwood's variance of the logarithm. */
  static Arm addTo(Arm arm, Times times, double confidence) {
    double quantile = Math.sqrt(2) * Erf.erfInv(confidence);
    KeySort sort = new KeySort(times.values().length).thenBy(times.values());
    int[] order = sort.order();
    Ranges ties = sort.ties();
    Median[] curves = {new Median(), new Median(), new Median()};
    double survival = 1;
    double variance = 0;
    for (int t = 0; t < ties.count() && Double.isNaN(curves[2].left); t++) {
      double deaths = 0;
      for (int i = ties.start(t); i < ties.end(t); i++) {
        deaths += times.events()[order[i]];
      }
      if (deaths > 0) {
        double atRisk = order.length - ties.start(t);
        survival *= 1 - deaths / atRisk;
        variance += deaths / (atRisk * (atRisk - deaths));
        double spread = survival > 0 ? Math.exp(quantile * Math.sqrt(variance)) : Double.NaN;
        double time = times.values()[order[ties.start(t)]];
        curves[0].pass(time, survival / spread);
        curves[1].pass(time, survival);
        curves[2].pass(time, survival * spread);
      }
    }
    return arm.withMedian(curves[1].value(), curves[0].value(), curves[2].value());
  }

  private void pass(double time, double height) {
    reached = Double.isNaN(reached) && height < 0.5 + HALF ? time : reached;
    left = Double.isNaN(left) && height < 0.5 - HALF ? time : left;
  }

  private double value() {
    return Double.isNaN(left) ? reached : (reached + left) / 2;
  }
}
