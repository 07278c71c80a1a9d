package adasplit.draw;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One test's draws, to go through many times. They are kept if small, and otherwise made again. */
public final class RepeatedDraws {
  private final List<List<Supplier<Assignments>>> stages;
  private final boolean exact;
  private final @Nullable Schedule schedule;

  RepeatedDraws(
      List<List<Supplier<Assignments>>> stages, boolean exact, @Nullable Schedule schedule) {
    this.stages = stages;
    this.exact = exact;
    this.schedule = schedule;
  }

  /** Whether they are all the assignments there are. */
  public boolean isExact() {
    return exact;
  }

  public List<Supplier<Assignments>> blocks() {
    return stages.stream().flatMap(List::stream).toList();
  }

  /**
   * A p-value that is on the same side of the level as the test's own.
   *
   * @param count from a block's index and its draws, its mass in the tail and in all
   */
  public double pValue(double level, BiFunction<Integer, Supplier<Assignments>, long[]> count) {
    long[] hits = new long[stages.size()];
    long tail = 0;
    long total = 0;
    int index = 0;
    for (int stage = 0; stage < hits.length; stage++) {
      for (Supplier<Assignments> block : stages.get(stage)) {
        long[] masses = count.apply(index++, block);
        tail += masses[0];
        total += masses[1];
      }
      hits[stage] = tail;
      if (schedule != null) {
        Reading reading = schedule.read(Arrays.copyOf(hits, stage + 1), 1);
        if (reading.settled() || reading.pValue() <= level || stage == hits.length - 1) {
          return reading.pValue();
        }
      }
    }
    return Tally.pValue(tail, total, exact);
  }
}
