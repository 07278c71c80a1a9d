package adasplit.numeric;

import adasplit.work.Work;
import java.util.Arrays;

/** An orthogonal basis F of the intercept, which comes first, and the covariates, with F'F = nI. */
public final class Basis {
  private final int covariates;
  private final Standardiser standardiser;
  private final Cholesky factor;
  private final Tiles vectors;

  public Basis(double[][] x, int rows, Work work) {
    covariates = x.length;
    Standardiser scaling = new Standardiser(x, Ranges.whole(rows), work);
    Tiles.ColumnWriter source =
        (column, firstRow, target) -> {
          if (column == 0) {
            Arrays.fill(target, 1);
          } else {
            scaling.read(column - 1, firstRow, target);
          }
        };
    Tiles design = Tiles.of(rows, covariates + 1, source, work);
    standardiser = scaling;
    factor = new Cholesky(Dense.scaled(1.0 / rows, design.gram(work)), covariates + 1);
    vectors = design.whiten(factor, work);
  }

  public Tiles vectors() {
    return vectors;
  }

  /** The intercept and slopes, in the covariates' own units, of the function F beta. */
  public double[] coefficients(double[] beta) {
    double[] padded = new double[covariates + 1];
    int next = 0;
    for (int c = 0; c <= covariates; c++) {
      padded[c] = factor.keeps(c) ? beta[next++] : 0;
    }
    double[] coefficients = factor.solveUpper(padded);
    for (int c = 0; c < covariates; c++) {
      coefficients[c + 1] *= standardiser.factor(c);
      coefficients[0] -= coefficients[c + 1] * standardiser.mean(c, 0);
    }
    return coefficients;
  }
}
