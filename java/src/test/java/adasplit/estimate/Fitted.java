package adasplit.estimate;

import adasplit.design.Complete;
import adasplit.design.Grouping;
import adasplit.outcome.Outcome;
import adasplit.result.Effect;
import adasplit.settings.Measure;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import adasplit.trial.Term;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Fits one measure to a whole trial, whose fields a test may set first. */
final class Fitted {
  Outcome outcome;
  boolean[] treated;
  double[][] x = new double[0][];
  int[] strata;
  int[] clusters;
  double horizon = Double.NaN;
  boolean robust;

  Fitted(Outcome outcome, boolean[] treated) {
    this.outcome = outcome;
    this.treated = treated;
  }

  /** The first so many units are the treated. */
  Fitted(Outcome outcome, int treatedCount) {
    this(outcome, new boolean[outcome.values().length]);
    Arrays.fill(treated, 0, treatedCount, true);
  }

  Level level(Measure measure) {
    Estimators.Entry entry =
        Estimators.of(outcome.kind()).stream()
            .filter(own -> own.measure() == measure)
            .findFirst()
            .orElseThrow();
    Study study =
        new Study(
            entry.reading(outcome, horizon),
            x,
            IntStream.range(0, x.length).toArray(),
            treated,
            new Complete(new Grouping(strata, clusters)));
    OrderedTrial trial =
        OrderedTrial.of(study, study.cohorts(new Term(new int[treated.length], null)).get(0), 0);
    return entry.fit(trial, new Request(measure, true, horizon, 0.95, robust), new Work(1)).get(0);
  }

  Effect effect(Measure measure) {
    return level(measure).estimate().effect();
  }
}
