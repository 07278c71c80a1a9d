package adasplit.outcome;

import adasplit.guard.Require;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.result.Arm;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Events that can recur, over each unit's spells at risk.
 *
 * @param spells by unit, in order of time
 */
public record Recurrences(Spell[][] spells, int @Nullable [] strata) implements FollowUp {
  /** A stretch at risk, which may end in an event. */
  public record Spell(double start, double stop, boolean event) {}

  static final List<Estimand> ESTIMANDS = List.of(Estimand.RECURRENCE_RATIO);

  /** Its columns have a value for each spell, in any order. Patients are numbered from 1. */
  static Outcome read(Columns columns) {
    int count = columns.y().length;
    int[] units =
        Arrays.stream(columns.others().apply("patient")).mapToInt(at -> (int) at - 1).toArray();
    Require.codes(units, units.length, 0, count - 1, "The patient");
    double[] starts = columns.numbers("start", units.length, 0, "The start");
    double[] stops = columns.numbers("stop", units.length, 0, "The stop");
    double[] events = columns.flags("recurred", units.length, "The event indicator");
    return new Recurrences(byUnit(count, units, starts, stops, events), columns.strata());
  }

  private static Spell[][] byUnit(
      int count, int[] units, double[] starts, double[] stops, double[] events) {
    double[] both = Arrays.copyOf(starts, 2 * units.length);
    System.arraycopy(stops, 0, both, units.length, units.length);
    double[] times = Times.mergeTies(both);
    int[] order = new KeySort(units.length).thenBy(i -> units[i]).thenBy(stops).order();
    Spell[][] spells = new Spell[count][];
    int next = 0;
    for (int unit = 0; unit < count; unit++) {
      int first = next;
      while (next < order.length && units[order[next]] == unit) {
        next++;
      }
      Require.that(next > first, "Every unit needs an interval at risk.");
      spells[unit] = new Spell[next - first];
      double last = 0;
      for (int i = first; i < next; i++) {
        Spell spell =
            new Spell(times[order[i]], times[units.length + order[i]], events[order[i]] == 1);
        Require.that(spell.start() < spell.stop(), "An interval must stop after it starts.");
        Require.that(spell.start() >= last, "A unit's intervals must not overlap.");
        spells[unit][i - first] = spell;
        last = spell.stop();
      }
    }
    return spells;
  }

  @Override
  public Kind kind() {
    return Kind.RECURRENT;
  }

  /** Where each unit's follow-up ends. */
  @Override
  public double[] values() {
    return Arrays.stream(spells).mapToDouble(own -> own[own.length - 1].stop()).toArray();
  }

  @Override
  public Marks marks(int from, int to) {
    int count = 2 * Arrays.stream(spells, from, to).mapToInt(own -> own.length).sum();
    Marks marks =
        new Marks(new int[count], new double[count], new double[count], Dense.filled(count, 1));
    int next = 0;
    for (int unit = from; unit < to; unit++) {
      for (Spell spell : spells[unit]) {
        Arrays.fill(marks.units(), next, next + 2, unit);
        marks.times()[next] = spell.stop();
        marks.events()[next++] = spell.event() ? 1 : 0;
        marks.times()[next] = spell.start();
        marks.signs()[next++] = -1;
      }
    }
    return marks;
  }

  @Override
  public Times censoring() {
    return Times.allEnding(values());
  }

  @Override
  public Outcome select(int[] rows) {
    return new Recurrences(
        Arrays.stream(rows).mapToObj(row -> spells[row]).toArray(Spell[][]::new),
        strata == null ? null : Indices.gather(strata, rows));
  }

  @Override
  public double skewness() {
    return Shape.skewnessOfCounts(this);
  }

  @Override
  public Arm summary(int[] members, double confidence) {
    double events = 0;
    double exposure = 0;
    for (int member : members) {
      for (Spell spell : spells[member]) {
        events += spell.event() ? 1 : 0;
        exposure += spell.stop() - spell.start();
      }
    }
    return Arm.of(members.length, events, exposure);
  }
}
