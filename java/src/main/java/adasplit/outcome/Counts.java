package adasplit.outcome;

import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.result.Arm;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Numbers of events over unequal exposures, which are tested less the numbers expected. */
public record Counts(double[] values, double[] exposure) implements Outcome {
  static final List<Estimand> ESTIMANDS = List.of(Estimand.RATE_RATIO);

  static Outcome read(Columns columns) {
    double[] values = columns.values(-Columns.LARGEST);
    return new Counts(
        values, columns.numbers("exposure", values.length, 1 / Columns.LARGEST, "The exposure"));
  }

  /** Any outcome's values as counts, over equal exposures if it has none. */
  public static Counts of(Outcome outcome) {
    double[] own = outcome.exposure();
    return new Counts(
        outcome.values(), own != null ? own : Dense.filled(outcome.values().length, 1));
  }

  public static boolean areCounts(double[] values) {
    return Arrays.stream(values).allMatch(value -> value >= 0 && value == Math.rint(value));
  }

  @Override
  public Kind kind() {
    return Kind.COUNT;
  }

  @Override
  public List<double[]> otherColumns() {
    return List.of(exposure);
  }

  @Override
  public Outcome select(int[] rows) {
    return new Counts(Dense.gather(values, rows), Dense.gather(exposure, rows));
  }

  @Override
  public double[] scores(Ranges subgroups) {
    double[] scores = new double[values.length];
    for (int k = 0; k < subgroups.count(); k++) {
      int from = subgroups.start(k);
      int to = subgroups.end(k);
      // Summed in order of size, so that not even rounding follows the order of the rows.
      double[] sorted = Arrays.copyOfRange(exposure, from, to);
      Arrays.sort(sorted);
      double rate = Dense.sum(Arrays.copyOfRange(values, from, to)) / Dense.sum(sorted);
      for (int unit = from; unit < to; unit++) {
        scores[unit] = values[unit] - rate * exposure[unit];
      }
    }
    return scores;
  }

  @Override
  public double skewness() {
    return Shape.skewnessOfCounts(this);
  }

  @Override
  public Arm summary(int[] members, double confidence) {
    double[] own = Dense.gather(values, members);
    return Numbers.withMoments(
        Arm.of(own.length, Dense.sum(own), Dense.sum(Dense.gather(exposure, members))), own);
  }

  @Override
  public @Nullable Times censoring() {
    boolean equal = Arrays.stream(exposure).allMatch(time -> time == exposure[0]);
    return equal ? null : Times.allEnding(exposure);
  }

  /** Where nobody has two events, the exposure may end at the first, which is then no loss. */
  @Override
  public @Nullable Times dropout() {
    return Dense.isBinary(values) && censoring() != null
        ? new Times(exposure, values, null).censoring()
        : censoring();
  }
}
