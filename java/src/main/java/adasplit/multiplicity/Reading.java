package adasplit.multiplicity;

import adasplit.result.TestResult;

/** How to take a test's p-value: as it is, or moved by its Monte-Carlo error. */
@FunctionalInterface
public interface Reading {
  Reading AS_IS = (test, draws) -> test.pValue();

  double of(TestResult test, int draws);
}
