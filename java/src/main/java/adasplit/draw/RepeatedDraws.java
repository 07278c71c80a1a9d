package adasplit.draw;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** One test's draws, to go through many times. They are kept if small, and otherwise made again. */
public final class RepeatedDraws {
  private final List<Supplier<Assignments>> blocks;
  private final boolean exact;

  RepeatedDraws(List<Supplier<Assignments>> blocks, boolean exact) {
    this.blocks = blocks;
    this.exact = exact;
  }

  public <T> List<T> map(Function<Assignments, T> task) {
    List<T> results = new ArrayList<>();
    for (Supplier<Assignments> block : blocks) {
      results.add(task.apply(block.get()));
    }
    return results;
  }

  /** From each block's mass in the tail, and in all. */
  public double pValue(List<long[]> counts) {
    long tail = 0;
    long total = 0;
    for (long[] count : counts) {
      tail += count[0];
      total += count[1];
    }
    return Tally.pValue(tail, total, exact);
  }
}
