import adasplit.analysis.Analysis;
import adasplit.analysis.Method;
import adasplit.analysis.Options;
import adasplit.analysis.SubgroupResult;
import adasplit.analysis.Trial;
import java.util.Random;

/** Runs AdaSplit on a synthetic trial in which only the second subgroup responds. */
public final class Example {
  private Example() {}

  public static void main(String[] args) {
    int n = 400;
    double[] outcome = new double[n];
    double[] age = new double[n];
    boolean[] treated = new boolean[n];
    int[] subgroup = new int[n];
    Random random = new Random(1);
    for (int i = 0; i < n; i++) {
      age[i] = 40 + 40 * random.nextDouble();
      treated[i] = random.nextBoolean();
      subgroup[i] = i % 2;
      outcome[i] = age[i] / 20 + (treated[i] ? subgroup[i] : 0) + random.nextGaussian();
    }

    Trial trial = Trial.builder(outcome, treated).covariate(age).subgroups(subgroup).build();
    Options options = Options.seeded(1).withMethod(Method.ADASPLIT);
    for (SubgroupResult result : Analysis.run(trial, options)) {
      System.out.printf(
          "synthetic: estimate %.2f, adjusted p %.4f%n",
          result.estimate(), result.adjustedPValue());
    }
  }
}
