package adasplit.estimate;

import adasplit.design.Complete;
import adasplit.design.Grouping;
import adasplit.outcome.Estimand;
import adasplit.outcome.Numbers;
import adasplit.outcome.Outcome;
import adasplit.result.Effect;
import adasplit.result.Interaction;
import adasplit.settings.Measure;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import adasplit.trial.Term;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Fits one measure to a whole trial, whose fields a test may set first. */
final class Fitted {
  Outcome outcome;
  boolean[] treated;
  double[][] x = new double[0][];
  int[] strata;
  int[] clusters;
  int[] levels;
  double horizon = Double.NaN;
  boolean robust;

  Fitted(Outcome outcome, boolean[] treated) {
    this.outcome = outcome;
    this.treated = treated;
  }

  /** A table of events, with the treated first. */
  static Fitted table(int events, int size, int controlEvents, int controlSize) {
    return new Fitted(
        Numbers.of(
            IntStream.range(0, size + controlSize)
                .mapToDouble(i -> (i < size ? i < events : i - size < controlEvents) ? 1 : 0)
                .toArray()),
        size);
  }

  /** The first so many units are the treated. */
  Fitted(Outcome outcome, int treatedCount) {
    this(outcome, new boolean[outcome.values().length]);
    Arrays.fill(treated, 0, treatedCount, true);
  }

  Study study(Outcome read) {
    return new Study(
        read,
        x,
        IntStream.range(0, x.length).toArray(),
        treated,
        new Complete(new Grouping(strata, clusters)));
  }

  Term term() {
    return new Term(levels == null ? new int[treated.length] : levels, null);
  }

  OrderedTrial ordered(Outcome read) {
    Study study = study(read);
    return OrderedTrial.of(study, study.cohorts(term()).get(0), 0);
  }

  private Request request(Measure measure) {
    Estimand estimand =
        outcome.kind().estimands().stream()
            .filter(own -> own.measure() == measure)
            .findFirst()
            .orElseThrow();
    return new Request(estimand, true, horizon, 0.95, robust);
  }

  List<Level> levels(Measure measure) {
    Study study = study(request(measure).estimand().reading(outcome, horizon));
    return study.cohorts(term()).stream()
        .map(cohort -> OrderedTrial.of(study, cohort, 0))
        .flatMap(trial -> Estimators.fit(trial, request(measure), new Work(1)).stream())
        .toList();
  }

  Level level(Measure measure) {
    return levels(measure).get(0);
  }

  Interaction interaction(Measure measure) {
    return Interactions.of(CommonScores.of(levels(measure), clusters != null), request(measure));
  }

  Effect effect(Measure measure) {
    return level(measure).estimate().effect();
  }
}
