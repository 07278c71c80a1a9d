package adasplit.curve;

import java.util.Arrays;

/** A natural cubic spline with as many terms as knots: a constant, a line, and then its bends. */
record Spline(double[] knots) {
  /** The outer knots lie this share of the units from the ends. */
  private static final double OUTER = 0.04;

  /** Takes sorted values, with at least as many distinct ones as terms. */
  static Spline of(double[] sorted, int terms) {
    double[] distinct = Arrays.stream(sorted).distinct().toArray();
    double[] knots = spaced(sorted, terms, OUTER);
    if (Arrays.stream(knots).distinct().count() < terms) {
      knots = spaced(distinct, terms, distinct.length < 20 ? 0 : OUTER);
    }
    return new Spline(knots);
  }

  private static double[] spaced(double[] sorted, int count, double outer) {
    double[] knots = new double[count];
    Arrays.setAll(knots, k -> quantile(sorted, outer + (1 - 2 * outer) * k / (count - 1)));
    return knots;
  }

  static double quantile(double[] sorted, double share) {
    double place = share * (sorted.length - 1);
    int below = (int) place;
    return sorted[below] + (place - below) * (sorted[(int) Math.ceil(place)] - sorted[below]);
  }

  double[] at(double value) {
    double x = scaled(value);
    double[] terms = new double[knots.length];
    terms[0] = 1;
    terms[1] = x;
    for (int k = 2; k < terms.length; k++) {
      terms[k] = bend(x, k - 2) - bend(x, knots.length - 2);
    }
    return terms;
  }

  /** From 0 at the first knot to 1 at the last. */
  private double scaled(double value) {
    return (value - knots[0]) / (knots[knots.length - 1] - knots[0]);
  }

  private double bend(double x, int knot) {
    double start = scaled(knots[knot]);
    return (Math.pow(Math.max(0, x - start), 3) - Math.pow(Math.max(0, x - 1), 3)) / (1 - start);
  }
}
