package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.draw.RandomizationTests;
import adasplit.result.Effect;
import adasplit.result.Link;
import adasplit.result.Remark;
import adasplit.result.Row;
import adasplit.result.Scale;
import adasplit.settings.Measure;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PublicApiTest {
  private static final int SIZE = 120;
  private static final Options OPTIONS = Options.seeded(1).withDraws(199);

  private final double[] y = new Random(1).doubles(SIZE).toArray();
  private final int[] thirds = IntStream.range(0, SIZE).map(row -> row % 3).toArray();
  private final boolean[] treated = new boolean[SIZE];

  PublicApiTest() {
    Arrays.fill(treated, 0, SIZE / 2, true);
  }

  @Test
  void shrinkageWorksOutsideAReportAndChangesNoTest() {
    Trial trial = Trial.builder(y, treated).subgroups(thirds).build();
    Findings shrunk = Analysis.findings(trial, OPTIONS.withShrinkage(true));
    Findings report = Analysis.findings(trial, Options.report(1).withShrinkage(true));
    assertEquals(3, shrunk.terms().get(0).shrunk().size());
    assertEquals(report.terms().get(0).shrunk(), shrunk.terms().get(0).shrunk());
    assertNull(shrunk.overall());
    assertEquals(Analysis.run(trial, OPTIONS), Analysis.run(trial, OPTIONS.withShrinkage(true)));
  }

  @Test
  void subgroupsReplaceTheLastOnesButDropNoTerm() {
    Trial again = Trial.builder(y, treated).subgroups(new int[SIZE]).subgroups(thirds).build();
    assertEquals(3, Analysis.run(again, OPTIONS).size());
    Trial.Builder withTerm = Trial.builder(y, treated).term(thirds);
    assertThrows(IllegalArgumentException.class, () -> withTerm.subgroups(thirds));
  }

  @Test
  void optionsCanBeReadBack() throws NoSuchMethodException {
    assertEquals(199, OPTIONS.draws());
    assertEquals(int.class, Options.class.getMethod("draws").getReturnType());
  }

  @Test
  void anEffectCarriesItsScaleVarianceAndFreedom() {
    Effect difference = effect(Trial.builder(y, treated), OPTIONS);
    double first = squaredError(Arrays.copyOfRange(y, 0, SIZE / 2));
    double second = squaredError(Arrays.copyOfRange(y, SIZE / 2, SIZE));
    assertEquals(new Scale(Link.IDENTITY, 0, 1), difference.scale());
    assertEquals(first + second, difference.variance(), 1e-12);
    double welch = 59 * Math.pow(first + second, 2) / (first * first + second * second);
    assertEquals(welch, difference.freedom(), 1);

    boolean[] died = new boolean[SIZE];
    Arrays.fill(died, true);
    Effect hazards =
        effect(Trial.builder(y, treated).events(died), OPTIONS.withMeasure(Measure.HAZARD_RATIO));
    assertEquals(new Scale(Link.LOG, 1, -1), hazards.scale());
    Effect wins = effect(Trial.builder(y, treated).ordinal(), OPTIONS);
    assertEquals(new Scale(Link.LOGIT, 0.5, 1), wins.scale());
  }

  @Test
  void anIntervalThatHoldsARejectedNullIsRemarkedOn() {
    assertTrue(hasGap(-1, 0.02));
    assertFalse(hasGap(-1, 0.03));
    assertFalse(hasGap(1, 0.02));
  }

  private boolean hasGap(double lower, double p) {
    Options options = OPTIONS.withInterval(Interval.RANDOMIZATION);
    Trial trial = Trial.builder(y, treated).build();
    Findings findings = Analysis.findings(trial, options);
    Row real = findings.rows().get(0);
    Effect effect = new Effect(1.5, 1, lower, 2, real.effect().scale(), 10);
    Row row =
        new Row(
            real.treated(), real.control(), effect, SIZE, 0, p, p, real.tests(), 0, 1, List.of());
    Work work = new Work(1);
    Plan plan = Plan.of(List.of(trial), options);
    Context context =
        new Context(trial.study(), 1, options, plan, new RandomizationTests(1, work), work);
    return new ResultRemarks(findings.cautions(), context).ofRow(row, 1).contains(Remark.GAP);
  }

  private static Effect effect(Trial.Builder trial, Options options) {
    return Analysis.findings(trial.build(), options).rows().get(0).effect();
  }

  private static double squaredError(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum()
        / (values.length * (values.length - 1.0));
  }
}
