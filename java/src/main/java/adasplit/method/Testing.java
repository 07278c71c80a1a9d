package adasplit.method;

import adasplit.draw.RandomizationTests;
import adasplit.work.Work;
import java.util.List;

/**
 * How residuals are tested.
 *
 * @param signs for each direction, the factor that turns it upward
 */
public record Testing(
    Scoring scoring, List<Double> signs, long seed, RandomizationTests tests, Work work) {}
