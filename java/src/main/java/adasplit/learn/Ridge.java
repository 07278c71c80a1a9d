package adasplit.learn;

import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.numeric.Standardiser;
import adasplit.numeric.Tiles;
import adasplit.work.Work;
import java.util.Arrays;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Ridge regression on standardised covariates, with a free intercept for each group. */
public final class Ridge {
  private static final double NULL_EIGENVALUE = 1e-10;
  private static final int GRID_STEPS_PER_DECADE = 5;
  private static final int GRID_DECADES = 4;

  private final Tiles design;
  private final double[] gram;
  private final int freedom;
  private final double[] eigenvalues;
  private final double[][] eigenvectors;
  private final Work work;

  /** A penalty and the slopes that it gives. */
  public record Solution(double penalty, double[] slopes) {}

  private record Spectrum(double[] values, RealMatrix vectors) {
    /** Takes a positive definite matrix. */
    static Spectrum of(RealMatrix matrix) {
      try {
        EigenDecomposition eigen = new EigenDecomposition(matrix);
        return new Spectrum(eigen.getRealEigenvalues(), eigen.getV());
      } catch (MaxCountExceededException stalled) {
        // It stalls on many equal eigenvalues, as from sites of one size. This is slower, and ends.
        SingularValueDecomposition singular = new SingularValueDecomposition(matrix);
        return new Spectrum(singular.getSingularValues(), singular.getV());
      }
    }
  }

  public Ridge(double[][] x, Ranges groups, Work work) {
    this.work = work;
    design = new Standardiser(x, groups, work).tiles(work);
    gram = design.gram(work);
    freedom = design.rows() - groups.count();
    int p = x.length;
    eigenvalues = new double[p];
    eigenvectors = new double[p][];
    if (p > 0) {
      // The shift keeps the library's iteration away from clusters of zero eigenvalues.
      double shift = design.rows();
      double[][] shifted = new double[p][];
      for (int c = 0; c < p; c++) {
        shifted[c] = Arrays.copyOfRange(gram, c * p, (c + 1) * p);
        shifted[c][c] += shift;
      }
      Spectrum spectrum = Spectrum.of(new Array2DRowRealMatrix(shifted, false));
      for (int c = 0; c < p; c++) {
        double value = spectrum.values()[c] - shift;
        eigenvalues[c] = value > NULL_EIGENVALUE * shift ? value : 0;
        eigenvectors[c] = spectrum.vectors().getColumn(c);
      }
    }
  }

  /** The covariates, standardised and centred within groups. */
  public Tiles design() {
    return design;
  }

  /** The factor of X'X + penalty I. */
  public Cholesky factor(double penalty) {
    double[] penalised = gram.clone();
    Dense.addToDiagonal(penalised, design.columns(), penalty);
    return new Cholesky(penalised, design.columns());
  }

  /** Fits a target that is centred within groups, by generalised cross-validation. */
  public Solution fit(double[] centred) {
    double[] scores = project(centred);
    double penalty = choosePenalty(scores, Dense.dot(centred, centred));
    return new Solution(penalty, slopes(scores, penalty));
  }

  /** X'target along each eigenvector. */
  double[] project(double[] centred) {
    double[] cross = design.transposeMultiply(Tiles.values(centred), work);
    double[] scores = new double[eigenvectors.length];
    for (int c = 0; c < scores.length; c++) {
      scores[c] = Dense.dot(eigenvectors[c], cross);
    }
    return scores;
  }

  double[] slopes(double[] scores, double penalty) {
    double[] slopes = new double[scores.length];
    for (int c = 0; c < scores.length; c++) {
      if (eigenvalues[c] > 0) {
        Dense.addScaled(slopes, scores[c] / (eigenvalues[c] + penalty), eigenvectors[c]);
      }
    }
    return slopes;
  }

  double choosePenalty(double[] scores, double totalSquares) {
    int steps = GRID_DECADES * GRID_STEPS_PER_DECADE;
    double best = design.rows() * Math.pow(10, GRID_DECADES);
    double bestError = Double.POSITIVE_INFINITY;
    for (int step = steps; step >= -steps - 1; step--) {
      double penalty =
          step < -steps ? 0 : design.rows() * Math.pow(10, (double) step / GRID_STEPS_PER_DECADE);
      double used = 0;
      double squares = totalSquares;
      for (int c = 0; c < scores.length; c++) {
        if (eigenvalues[c] > 0) {
          double kept = eigenvalues[c] / (eigenvalues[c] + penalty);
          used += kept;
          squares -= scores[c] * scores[c] / eigenvalues[c] * kept * (2 - kept);
        }
      }
      // With many covariates the criterion can prefer to interpolate, which leaves nothing to test.
      if (used > freedom * 0.5 + 1e-9) {
        break;
      }
      double error = squares / ((freedom - used) * (freedom - used));
      if (error < bestError) {
        bestError = error;
        best = penalty;
      }
    }
    return best;
  }
}
