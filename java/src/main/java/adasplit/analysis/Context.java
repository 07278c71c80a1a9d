package adasplit.analysis;

import adasplit.draw.RandomizationTests;
import adasplit.estimate.Estimates;
import adasplit.method.Borrowing;
import adasplit.method.Procedure;
import adasplit.method.Scanning;
import adasplit.method.Splitting;
import adasplit.method.WholeSubgroups;
import adasplit.numeric.Work;
import adasplit.trial.Study;
import java.util.List;

/** What the parts of one analysis share. */
record Context(Study study, Options options, Plan plan, RandomizationTests tests, Work work) {
  boolean adjusted() {
    return options.method() != Method.UNADJUSTED;
  }

  List<Double> signs() {
    return options.alternative().signs();
  }

  Estimates.Request estimating() {
    return new Estimates.Request(plan.measure(), adjusted(), plan.horizon(), options.confidence());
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
          Scanning.of(new Scanning.Setup(study.sources(), scansRanks(), testsEverySet(), tests));
    };
  }

  /** Ranks would let censoring pass for an effect. */
  private boolean scansRanks() {
    return !plan.scoring().ranked() && !study.outcome().isSurvival();
  }
}
