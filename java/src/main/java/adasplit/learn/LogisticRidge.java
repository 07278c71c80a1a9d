package adasplit.learn;

import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import adasplit.numeric.Logit;
import adasplit.numeric.Ranges;
import adasplit.numeric.Tiles;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.Arrays;

/** Penalised logistic regression with an intercept for each subgroup, by Newton's method. */
final class LogisticRidge {
  private static final int MAX_ITERATIONS = 50;
  private static final double CONVERGED = 1e-9;
  private static final double LONGEST_STEP = 3;

  /** Keeps the slopes finite where the covariates separate the outcomes. */
  private static final double LEAST_PENALTY = 0.1;

  private final double[] y;
  private final Ranges subgroups;
  private final Tiles design;
  private final double penalty;
  private final double[] slopes;
  private final double[] logits;
  private final Work work;

  private LogisticRidge(Units units, Work work) {
    this.work = work;
    y = units.y();
    subgroups = units.layout().subgroups();
    Ridge ridge = new Ridge(units.x(), subgroups, work);
    design = ridge.design();
    // The linear fit's penalty, on the logit scale, shrinks by about as much.
    double[] centred = subgroups.centre(y);
    penalty = Math.max(LEAST_PENALTY, ridge.fit(centred).penalty() * Dense.meanSquare(centred));
    slopes = new double[design.columns()];
    logits = new double[y.length];
    for (int k = 0; k < subgroups.count(); k++) {
      double mean = Dense.mean(y, subgroups.start(k), subgroups.end(k));
      Arrays.fill(logits, subgroups.start(k), subgroups.end(k), Logit.of(mean));
    }
  }

  static double[] fitted(Units units, Work work) {
    LogisticRidge fit = new LogisticRidge(units, work);
    double change = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS && change > CONVERGED; iteration++) {
      change = fit.step();
    }
    return Arrays.stream(fit.logits).map(Logit::inverse).toArray();
  }

  /** Solves for the slopes with the intercepts eliminated, and returns the largest change. */
  private double step() {
    double[] errors = new double[y.length];
    double[] weights = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      double chance = Logit.inverse(logits[i]);
      errors[i] = y[i] - chance;
      weights[i] = chance * (1 - chance);
    }
    double[] hessian = design.gram(Tiles.values(weights), work);
    double[] gradient = design.transposeMultiply(Tiles.values(errors), work);
    Dense.addToDiagonal(hessian, slopes.length, penalty);
    Dense.addScaled(gradient, -penalty, slopes);
    double[][] centres = new double[subgroups.count()][slopes.length];
    double[] shifts = new double[subgroups.count()];
    for (int k = 0; k < subgroups.count(); k++) {
      double weight = 1e-6;
      double error = 0;
      for (int i = subgroups.start(k); i < subgroups.end(k); i++) {
        weight += weights[i];
        error += errors[i];
        Dense.addScaled(centres[k], weights[i], design.row(i));
      }
      centres[k] = Dense.scaled(1 / weight, centres[k]);
      shifts[k] = error / weight;
      Dense.addOuter(hessian, -weight, centres[k]);
      Dense.addScaled(gradient, -error, centres[k]);
    }
    double[] direction = new Cholesky(hessian, slopes.length).solve(gradient);
    double[] change = design.multiply(direction, work);
    double largest = 0;
    for (int k = 0; k < subgroups.count(); k++) {
      double shift = shifts[k] - Dense.dot(centres[k], direction);
      for (int i = subgroups.start(k); i < subgroups.end(k); i++) {
        change[i] += shift;
        largest = Math.max(largest, Math.abs(change[i]));
      }
    }
    double length = Math.min(1, LONGEST_STEP / largest);
    Dense.addScaled(slopes, length, direction);
    Dense.addScaled(logits, length, change);
    return largest;
  }
}
