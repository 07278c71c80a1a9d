package adasplit.outcome;

import java.util.List;
import java.util.function.Function;

/** The register of outcomes. Other code asks an outcome what it can do, never which kind it is. */
@SuppressWarnings("ImmutableEnumChecker")
public enum Kind {
  NUMERIC(Numbers::read, Numbers.ESTIMANDS),
  BINARY(Numbers::read, Binary.ESTIMANDS),
  ORDINAL(Grades::read, Grades.ESTIMANDS),
  SURVIVAL(Times::read, Times.ESTIMANDS),
  COUNT(Counts::read, Counts.ESTIMANDS),
  RECURRENT(Recurrences::read, Recurrences.ESTIMANDS),
  COMPETING(Causes::read, Causes.ESTIMANDS);

  private final Function<Columns, Outcome> reader;
  private final List<Estimand> estimands;

  Kind(Function<Columns, Outcome> reader, List<Estimand> estimands) {
    this.reader = reader;
    this.estimands = estimands;
  }

  public Outcome read(Columns columns) {
    return reader.apply(columns);
  }

  /** The first is the default, unless the outcome prefers another. */
  public List<Estimand> estimands() {
    return estimands;
  }
}
