package adasplit.outcome;

import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.numeric.Ties;
import adasplit.result.Arm;
import java.util.List;

/** Ordered categories, which are tested by their mid-ranks. */
public record Grades(double[] values) implements Outcome {
  static final List<Estimand> ESTIMANDS =
      List.of(Estimand.WIN_PROBABILITY, Estimand.WIN_ODDS, Estimand.COMMON_ODDS);

  static Outcome read(Columns columns) {
    return new Grades(columns.values(-Columns.LARGEST));
  }

  @Override
  public Estimand preferred(boolean report, boolean hasHorizon) {
    return report ? Estimand.WIN_ODDS : Estimand.WIN_PROBABILITY;
  }

  @Override
  public boolean isOrdinal() {
    return true;
  }

  @Override
  public Kind kind() {
    return Kind.ORDINAL;
  }

  @Override
  public Outcome select(int[] rows) {
    return new Grades(Dense.gather(values, rows));
  }

  @Override
  public double[] scores(Ranges subgroups) {
    double[] scores = new double[values.length];
    for (int k = 0; k < subgroups.count(); k++) {
      double[] part = Ties.quantiles(values, subgroups.start(k), subgroups.end(k), 0);
      System.arraycopy(part, 0, scores, subgroups.start(k), part.length);
    }
    return scores;
  }

  @Override
  public Arm summary(int[] members, double confidence) {
    return Arm.of(members.length, Double.NaN, Double.NaN);
  }
}
