package adasplit.draw;

import adasplit.numeric.Hashing;
import adasplit.numeric.Work;
import adasplit.result.TestResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;

/**
 * Runs upper-tailed tests: exactly where a subgroup has no more assignments than draws, otherwise
 * by Monte Carlo. A subgroup gets the same draws in every call, and never those of another.
 */
public final class RandomizationTests {
  private static final int MAX_BLOCK_DRAWS = 2048;
  private static final int MAX_BLOCK_WORDS = 1 << 20;
  private static final int MIN_BLOCK_DRAWS = 32;

  private final int draws;
  private final long seed;
  private final Work work;
  private final Queue<long[]> spareBuffers = new ConcurrentLinkedQueue<>();

  /** Statistics that share one subgroup's draws. */
  public record Request(SubgroupDraws draws, List<Statistic> statistics) {
    private List<Tally> tallies() {
      return statistics.stream().map(statistic -> new Tally(draws, statistic)).toList();
    }
  }

  private record Block(
      SubgroupDraws source, List<Tally> tallies, int number, int firstDraw, int draws) {}

  public RandomizationTests(int draws, long seed, Work work) {
    this.draws = draws;
    this.seed = seed;
    this.work = work;
  }

  /** The results of all statistics, in the order requested. */
  public List<TestResult> run(List<Request> requests, DoubleConsumer progress) {
    List<List<Tally>> tallies = work.map(requests.size(), r -> requests.get(r).tallies());
    List<Block> blocks = new ArrayList<>();
    for (int r = 0; r < requests.size(); r++) {
      addBlocks(
          requests.get(r).draws(), tallies.get(r).stream().filter(Tally::varies).toList(), blocks);
    }
    AtomicInteger finished = new AtomicInteger();
    work.forEach(
        blocks.size(),
        b -> {
          runBlock(blocks.get(b));
          progress.accept((double) finished.incrementAndGet() / blocks.size());
        });
    List<TestResult> results = new ArrayList<>();
    for (int r = 0; r < requests.size(); r++) {
      double assignments = requests.get(r).draws().scheme().assignments();
      tallies.get(r).forEach(tally -> results.add(tally.result(assignments, assignments <= draws)));
    }
    return results;
  }

  private void addBlocks(SubgroupDraws source, List<Tally> tallies, List<Block> blocks) {
    if (tallies.isEmpty()) {
      return;
    }
    long total = (long) Math.min(draws, source.scheme().assignments());
    int most =
        Math.max(
            MIN_BLOCK_DRAWS, Math.min(MAX_BLOCK_DRAWS, MAX_BLOCK_WORDS / source.scheme().words()));
    long count = (total + most - 1) / most;
    for (int number = 0; number < count; number++) {
      int first = (int) (total * number / count);
      blocks.add(
          new Block(source, tallies, number, first, (int) (total * (number + 1) / count) - first));
    }
  }

  private void runBlock(Block block) {
    Scheme scheme = block.source().scheme();
    int words = scheme.words();
    long[] bits = spareBuffers.poll();
    if (bits == null || bits.length < block.draws() * words) {
      bits = new long[(block.draws() + 1) * words];
    }
    long[] masses = new long[block.draws()];
    if (scheme.assignments() <= draws) {
      for (int draw = 0; draw < masses.length; draw++) {
        work.checkCancelled();
        masses[draw] = scheme.enumerate((long) block.firstDraw() + draw, bits, draw * words);
      }
    } else {
      Scheme.Drawer drawer =
          scheme.drawer(Hashing.stream(seed, block.source().subgroup(), block.number()));
      Arrays.fill(masses, 1);
      for (int draw = 0; draw < masses.length; draw++) {
        work.checkCancelled();
        drawer.draw(bits, draw * words);
      }
    }
    for (Tally tally : block.tallies()) {
      work.checkCancelled();
      tally.add(bits, masses);
    }
    spareBuffers.add(bits);
  }
}
