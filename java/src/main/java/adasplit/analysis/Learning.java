package adasplit.analysis;

import adasplit.guard.Require;
import adasplit.learn.BarLearner;
import adasplit.learn.Residuals;
import adasplit.numeric.Basis;
import adasplit.numeric.Dense;
import adasplit.outcome.Shape;
import adasplit.result.EffectModel;
import adasplit.settings.BarSettings;
import adasplit.trial.BlindedTrial;
import adasplit.trial.Cohort;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import adasplit.trial.Term;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.List;

/** Learning outside a test: the effect from chosen units, or the outcome by a model of your own. */
public final class Learning {
  private Learning() {}

  /**
   * A fitted effect.
   *
   * @param posterior by row, the chance of treatment given the outcome
   * @param imputed whether the other rows' treatments were imputed, as the options asked
   */
  public record Fit(EffectModel model, double[] posterior, boolean imputed) {
    public Fit(EffectModel model, double[] posterior) {
      this(model, posterior, true);
    }
  }

  /**
   * Rows to fit together, in an order that hides their arms.
   *
   * @param outcome in that order; for a survival or an ordinal outcome, its scores
   * @param kinds in that order, a number from 0 shared by rows that must get one fitted value
   */
  public record BlindRows(int[] rows, double[] outcome, int[] kinds) {}

  /**
   * Runs BaR-learner with the options' learners. It reads only the revealed rows' treatments. It
   * imputes none where the residuals are far from normal, as for a rare event, since it would read
   * their long tail as one of the arms and overstate the effect.
   */
  public static Fit effect(Trial trial, boolean[] revealed, Options options) {
    return effect(trial, revealed, options, new Work(options.threads()));
  }

  @Internal
  public static Fit effect(Trial trial, boolean[] revealed, Options options, Work work) {
    Study study = trial.study();
    Require.length(revealed.length, study.rows(), "The revealed rows");
    Require.that(
        trial.subgroups() == 1
            || (trial.terms().size() == 1 && study.separates(trial.terms().get(0))),
        "BaR-learner takes no subgroups that overlap or share clusters.");
    OrderedTrial whole = OrderedTrial.of(study, study.cohorts(trial.terms().get(0)).get(0), 0);
    double[] residuals = Residuals.of(whole.units(), whole.mu(), options.mu(), work);
    BlindedTrial view = whole.blind();
    for (int unit = 0; unit < residuals.length; unit++) {
      if (revealed[whole.rows()[unit]]) {
        view.reveal(unit);
      }
    }
    Basis basis = new Basis(whole.units().x(), residuals.length, work);
    BarSettings asked = options.control().bar();
    boolean imputed =
        asked.lambda() == 0
            || view.revealedCount() == residuals.length
            || Shape.isBellShaped(residuals);
    BarSettings settings =
        imputed
            ? asked
            : new BarSettings(asked.learner(), 0, 1, asked.variance(), asked.reweight());
    BarLearner.Effects effects = new BarLearner(view, residuals, basis, settings, work).fit();
    double[] posterior = Dense.filled(study.rows(), Double.NaN);
    Dense.scatter(effects.posterior(), 1, whole.rows(), posterior);
    return new Fit(effects.model().get(), posterior, imputed);
  }

  /**
   * How to fit {@link Trial.Builder#mu} for a term without seeing the arms: one fit for each set of
   * rows, in its order, and then the mean over each kind.
   */
  public static List<BlindRows> blindRows(Trial trial, int term, Options options) {
    Study study = Plan.of(List.of(trial), options).tested(trial).study();
    return blindRows(study, trial.terms().get(term), options);
  }

  /** By comparison, the same for each term and, last, for the whole trial if its fit is needed. */
  @Internal
  public static List<List<List<BlindRows>>> blindRows(List<Trial> comparisons, Options options) {
    Plan plan = Plan.of(comparisons, options);
    List<List<List<BlindRows>>> all = new ArrayList<>();
    for (Trial trial : comparisons) {
      List<Term> terms = new ArrayList<>(trial.terms());
      if (plan.fitsWholeTrial(options)) {
        terms.add(new Term(new int[trial.study().rows()], null));
      }
      Study study = plan.tested(trial).study();
      all.add(terms.stream().map(term -> blindRows(study, term, options)).toList());
    }
    return all;
  }

  private static List<BlindRows> blindRows(Study study, Term term, Options options) {
    List<BlindRows> sets = new ArrayList<>();
    for (Cohort cohort : study.cohorts(term)) {
      OrderedTrial ordered = OrderedTrial.of(study, cohort, options.shift());
      sets.add(new BlindRows(ordered.rows(), ordered.units().y(), ordered.units().kinds()));
    }
    return sets;
  }
}
