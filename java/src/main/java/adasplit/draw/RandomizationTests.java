package adasplit.draw;

import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs tests: exactly where there are no more assignments than draws, otherwise by Monte Carlo. A
 * source gives the same draws in every call, and never those of another.
 */
public final class RandomizationTests {
  private static final int MAX_BLOCK_WORDS = 1 << 20;
  private static final int MIN_BLOCK_DRAWS = 32;
  private static final int MAX_KEPT_WORDS = 1 << 21;

  private final int draws;
  private final Work work;
  private final Queue<long[]> spareBuffers = new ConcurrentLinkedQueue<>();
  private final AtomicInteger mostDraws = new AtomicInteger();

  private volatile @Nullable Kept lastKept;

  private record Kept(Redraw.Source source, RepeatedDraws draws) {}

  private record Block(Redraw.Source source, int number, int firstDraw, int draws) {}

  public RandomizationTests(int draws, Work work) {
    this.draws = draws;
    this.work = work;
  }

  /** Counts the draws for each tally that still needs them. */
  public void run(List<Tally> tallies, DoubleConsumer progress) {
    Map<Redraw.Source, List<Tally>> bySource = new LinkedHashMap<>();
    for (Tally tally : tallies) {
      Tally.Job job = tally.job();
      if (job != null) {
        bySource.computeIfAbsent(job.source(), unused -> new ArrayList<>()).add(tally);
      }
    }
    List<Block> blocks = new ArrayList<>();
    bySource.keySet().forEach(source -> blocks.addAll(blocks(source)));
    AtomicInteger finished = new AtomicInteger();
    work.forEach(
        blocks.size(),
        b -> {
          Block block = blocks.get(b);
          long[] bits = buffer(block);
          Assignments drawn = draw(block, bits);
          for (Tally tally : bySource.getOrDefault(block.source(), List.of())) {
            work.checkCancelled();
            tally.add(drawn);
          }
          spareBuffers.add(bits);
          progress.accept((double) finished.incrementAndGet() / blocks.size());
        });
    bySource.forEach((source, own) -> own.forEach(tally -> tally.finish(isExact(source))));
    bySource.keySet().stream()
        .filter(source -> !isExact(source))
        .forEach(source -> mostDraws.accumulateAndGet(source.scheme().draws(draws), Math::max));
  }

  /** The most random draws that any test has had so far. */
  public int mostDraws() {
    return mostDraws.get();
  }

  /** The draws that a test with this source gets. */
  public RepeatedDraws repeated(Redraw redraw) {
    Redraw.Source source = redraw.source();
    Kept known = lastKept;
    if (known != null && known.source().equals(source)) {
      return known.draws();
    }
    boolean keep = (long) source.scheme().draws(draws) * source.scheme().words() <= MAX_KEPT_WORDS;
    List<Supplier<Assignments>> blocks = new ArrayList<>();
    for (Block block : blocks(source)) {
      Supplier<Assignments> maker = () -> draw(block, new long[length(block)]);
      blocks.add(keep ? maker.get()::afresh : maker);
    }
    RepeatedDraws repeated = new RepeatedDraws(blocks, isExact(source));
    lastKept = new Kept(source, repeated);
    return repeated;
  }

  private boolean isExact(Redraw.Source source) {
    return source.scheme().assignments() <= source.scheme().draws(draws);
  }

  private List<Block> blocks(Redraw.Source source) {
    long total = source.scheme().draws(draws);
    int most =
        Math.max(
            MIN_BLOCK_DRAWS,
            Math.min(
                source.scheme().blockDraws(),
                MAX_BLOCK_WORDS / Math.max(1, source.scheme().words())));
    long count = (total + most - 1) / most;
    List<Block> blocks = new ArrayList<>();
    for (int number = 0; number < count; number++) {
      int first = (int) (total * number / count);
      blocks.add(new Block(source, number, first, (int) (total * (number + 1) / count) - first));
    }
    return blocks;
  }

  /** With room for one more draw, so that a buffer fits blocks that differ by one. */
  private static int length(Block block) {
    return (block.draws() + 1) * Math.max(1, block.source().scheme().words());
  }

  private long[] buffer(Block block) {
    long[] bits = spareBuffers.poll();
    int needed = block.draws() * block.source().scheme().words();
    return bits == null || bits.length < needed ? new long[length(block)] : bits;
  }

  private Assignments draw(Block block, long[] bits) {
    Scheme scheme = block.source().scheme();
    long[] assignment = new long[Math.max(1, scheme.words())];
    long[] masses = new long[block.draws()];
    if (scheme.enumerates(draws)) {
      for (int draw = 0; draw < masses.length; draw++) {
        work.checkCancelled();
        masses[draw] = scheme.enumerate((long) block.firstDraw() + draw, assignment);
        TableKernel.store(assignment, draw, bits, masses.length);
      }
    } else {
      Scheme.Drawer drawer = scheme.drawer(block.source().stream().block(block.number()));
      Arrays.fill(masses, 1);
      for (int draw = 0; draw < masses.length; draw++) {
        work.checkCancelled();
        drawer.draw(assignment);
        TableKernel.store(assignment, draw, bits, masses.length);
      }
    }
    return new Assignments(bits, masses);
  }
}
