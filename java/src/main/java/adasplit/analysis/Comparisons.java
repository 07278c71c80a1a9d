package adasplit.analysis;

import adasplit.guard.Require;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.trial.Study;
import adasplit.trial.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Divides a trial of several arms into trials of two, which share their controls. */
final class Comparisons {
  private Comparisons() {}

  static List<Trial> of(Trial trial, int[] arms) {
    Study study = trial.study();
    Require.codes(arms, study.rows(), 0, study.rows() - 1, "The arm");
    Require.that(study.design().allowsConditioning(), "A replayed design takes only two arms.");
    study.design().grouping().checkShared(row -> arms[row], "The arm varies inside a cluster.");
    for (int row = 0; row < arms.length; row++) {
      Require.that(
          study.treated()[row] == arms[row] > 0, "The controls, and only they, must be in arm 0.");
    }
    List<Trial> comparisons = new ArrayList<>();
    for (int code = 1; code < Indices.count(arms); code++) {
      int arm = code;
      Require.that(
          Arrays.stream(arms).anyMatch(own -> own == arm), "Arm " + arm + " has no units.");
      comparisons.add(
          select(
              trial,
              Indices.filter(
                  Indices.upTo(arms.length), row -> arms[row] == 0 || arms[row] == arm)));
    }
    return comparisons;
  }

  private static Trial select(Trial trial, int[] rows) {
    double[] mu = gather(trial.mu(), rows);
    List<Term> terms = new ArrayList<>();
    for (Term term : trial.terms()) {
      terms.add(
          new Term(
              Indices.gather(term.codes(), rows),
              term.mu() == trial.mu() ? mu : gather(term.mu(), rows)));
      terms.get(terms.size() - 1).checkFilled(term.count());
    }
    return new Trial(trial.study().select(rows), terms, mu);
  }

  private static double @Nullable [] gather(double @Nullable [] values, int[] rows) {
    return values == null ? null : Dense.gather(values, rows);
  }
}
