package adasplit.split;

import adasplit.learn.BarLearner;
import adasplit.result.Refit;
import java.util.List;

/**
 * A finished split.
 *
 * @param steps the step at which each unit was revealed, from 0, or -1 if it never was
 * @param effects the last fit
 * @param refits the course of an adaptive search, from step 1
 */
public record Split(int[] steps, BarLearner.Effects effects, List<Refit> refits) {}
