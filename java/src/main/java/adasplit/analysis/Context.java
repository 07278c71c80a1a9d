package adasplit.analysis;

import adasplit.draw.RandomizationTests;
import adasplit.estimate.Request;
import adasplit.method.Borrowing;
import adasplit.method.Fitting;
import adasplit.method.Procedure;
import adasplit.method.Scanning;
import adasplit.method.Splitting;
import adasplit.method.Testing;
import adasplit.method.WholeSubgroups;
import adasplit.trial.Study;
import adasplit.work.Work;
import java.util.List;

/**
 * What the parts of one comparison's analysis share.
 *
 * @param subgroups how many the family has
 */
record Context(
    Study study, int subgroups, Options options, Plan plan, RandomizationTests tests, Work work) {
  Fitting fitting() {
    return new Fitting(options.method() != Method.UNADJUSTED, options.mu(), options.shift());
  }

  Testing testing() {
    return new Testing(plan.scoring(), signs(), options.seed(), tests, work);
  }

  List<Double> signs() {
    return options.alternative().signs();
  }

  Request estimating() {
    return new Request(
        plan.estimand(),
        fitting().adjusted(),
        plan.horizon(),
        options.confidence(),
        options.isRobust());
  }

  /** Whether a subgroup has a test for each set that holds it. */
  boolean testsEverySet() {
    return options.method().borrows() && plan.multiplicity().combines();
  }

  Procedure procedure() {
    return switch (options.method()) {
      case ADJUSTED, UNADJUSTED -> new WholeSubgroups(plan.scoring());
      case ADASPLIT -> Splitting.adaptive(options.control());
      case RANDOM_SPLIT -> Splitting.random(options.control(), options.seed());
      case BORROW -> Borrowing.of(tests, testsEverySet());
      case SCAN ->
          Scanning.of(
              new Scanning.Setup(
                  study.sources(), scansRanks(), options.shift() != 0, testsEverySet(), tests));
    };
  }

  /** Ranks would let censoring pass for an effect. */
  private boolean scansRanks() {
    return !plan.scoring().ranked() && study.outcome().censoring() == null;
  }
}
