package adasplit.estimate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import adasplit.outcome.Numbers;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;

class CovariateAdjustmentTest {
  /** The slope of a plain fit without a cluster, once the effect of treatment is taken out. */
  @Property(seed = "1", tries = 20)
  void predictsEachClusterFromTheOthers(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int clusterSize) {
    Random random = new Random(seed);
    int size = 24 * clusterSize;
    double[] x = random.doubles(size).toArray();
    // Both arms have the same covariates, so the effect's estimate takes nothing from the slope.
    System.arraycopy(x, 0, x, size / 2, size / 2);
    double[] y = new double[size];
    Arrays.setAll(y, i -> 40 * x[i] + random.nextGaussian() + (2 * i < size ? 9 : 0));
    Fitted fitted = new Fitted(Numbers.of(y), size / 2);
    fitted.x = new double[][] {x};
    fitted.clusters = IntStream.range(0, size).map(i -> i / clusterSize).toArray();
    OrderedTrial trial = fitted.ordered(fitted.outcome);
    double[] seen =
        CovariateAdjustment.predictions(trial, trial.outcome().values(), true, new Work(1));
    double effect = StatUtils.mean(y, 0, size / 2) - StatUtils.mean(y, size / 2, size / 2);
    double[] shares = new double[size];
    for (int unit = 0; unit < size; unit++) {
      int row = trial.rows()[unit];
      SimpleRegression others = new SimpleRegression();
      IntStream.range(0, size)
          .filter(i -> fitted.clusters[i] != fitted.clusters[row])
          .forEach(i -> others.addData(x[i], y[i] - (fitted.treated[i] ? effect : 0)));
      shares[unit] = seen[unit] / (others.getSlope() * (x[row] - StatUtils.mean(x)));
    }
    // The ridge's small penalty shrinks all nearly alike.
    assertEquals(1, StatUtils.mean(shares), 0.005);
    assertEquals(StatUtils.min(shares), StatUtils.max(shares), 5e-4);
  }
}
