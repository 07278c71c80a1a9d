package adasplit.search;

import adasplit.draw.Assignments;
import adasplit.draw.RepeatedDraws;
import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** The distribution of the draws' largest scores. */
final class LargestScores {
  private static final double TIED = 1e-9;

  /** From the largest down, each with the p-value of a score that just reaches it. */
  private final double[] scores;

  private final double[] pValues;

  /** That of a score above them all. */
  private final double least;

  LargestScores(RuleTests tests, RepeatedDraws draws, Work work) {
    DoubleStream.Builder values = DoubleStream.builder();
    DoubleStream.Builder masses = DoubleStream.builder();
    for (Supplier<Assignments> block : draws.blocks()) {
      Assignments drawn = block.get();
      Arrays.stream(tests.largest(drawn, work)).forEach(values);
      Arrays.stream(drawn.masses()).forEach(masses::add);
    }
    double[] unsorted = values.build().toArray();
    int[] order = KeySort.ascending(Dense.scaled(-1, unsorted));
    scores = Dense.gather(unsorted, order);
    pValues = Dense.gather(masses.build().toArray(), order);
    // The trial's own assignment counts as one more Monte-Carlo draw.
    double tail = draws.isExact() ? 0 : 1;
    double total = tail + Dense.sum(pValues);
    least = tail / total;
    for (int i = 0; i < pValues.length; i++) {
      tail += pValues[i];
      pValues[i] = Math.min(1, tail / total);
    }
  }

  int count() {
    return scores.length;
  }

  double pValue(double score) {
    int reached = (int) Arrays.stream(scores).filter(other -> other >= score - TIED).count();
    return reached == 0 ? least : pValues[reached - 1];
  }

  /** A score is rejected at the level if it lies above this. */
  double threshold(double level) {
    int first = (int) Arrays.stream(pValues).filter(p -> p <= level).count();
    return least > level
        ? Double.POSITIVE_INFINITY
        : scores[Math.min(first, scores.length - 1)] + TIED;
  }
}
