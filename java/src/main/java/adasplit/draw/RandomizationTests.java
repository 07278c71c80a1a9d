package adasplit.draw;

import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs tests: exactly where there are few assignments, otherwise by Monte Carlo, with a fixed
 * number of draws or by a {@link Schedule}. A source gives the same draws in every call, and never
 * those of another.
 */
public final class RandomizationTests {
  /** An interval keeps each draw's sums, so a schedule gives it no more draws than this. */
  private static final int MOST_REPEATED = 250_000;

  private static final int MAX_BLOCK_WORDS = 1 << 20;
  private static final int MIN_BLOCK_DRAWS = 32;
  private static final int MAX_KEPT_WORDS = 1 << 21;

  /** Under a schedule, only the most assignments that are enumerated. */
  private final int draws;

  private final @Nullable Schedule schedule;
  private final Resumable resumable;
  private final Work work;
  private final Queue<long[]> spareBuffers = new ConcurrentLinkedQueue<>();
  private final AtomicInteger mostDraws = new AtomicInteger();

  private volatile @Nullable Kept lastKept;

  /** The tests that keep their weights once they have a p-value, so that more draws can follow. */
  public enum Resumable {
    NONE,
    /** Those whose p-value is below the negligible level. */
    SMALLEST,
    ALL
  }

  private record Kept(Redraw.Source source, double level, RepeatedDraws draws) {}

  /** A fixed number of draws, or an enumeration, is all one stage. */
  private record Stage(Redraw.Source source, int index) {}

  private record Block(Stage stage, int number, int firstDraw, int draws) {
    Scheme scheme() {
      return stage.source().scheme();
    }
  }

  public RandomizationTests(int draws, Work work) {
    this(draws, null, Resumable.NONE, work);
  }

  public RandomizationTests(Schedule schedule, Resumable resumable, Work work) {
    this(Schedule.ENUMERATED, schedule, resumable, work);
  }

  private RandomizationTests(
      int draws, @Nullable Schedule schedule, Resumable resumable, Work work) {
    this.draws = draws;
    this.schedule = schedule;
    this.resumable = resumable;
    this.work = work;
  }

  public boolean isScheduled() {
    return schedule != null;
  }

  /** The most random draws that any test has had so far. */
  public int mostDraws() {
    return mostDraws.get();
  }

  /** Finds the p-value of each tally that has none yet. */
  public void run(List<Tally> tallies, DoubleConsumer progress) {
    List<Tally> pending = tallies.stream().filter(tally -> !tally.isFinished()).toList();
    Schedule plan = schedule;
    if (plan == null) {
      advance(pending, 1, progress);
      return;
    }
    // Even a test that a bound settles has some draws, to show its distribution.
    advance(pending.stream().filter(tally -> tally.read(plan).settled()).toList());
    List<Tally> open = pending.stream().filter(tally -> !tally.read(plan).settled()).toList();
    while (!open.isEmpty()) {
      progress.accept(1 - (double) open.size() / pending.size());
      advance(open, Schedule.FIRST + 1, unused -> {});
      open = open.stream().filter(tally -> !tally.read(plan).settled()).toList();
    }
    for (Tally tally : pending) {
      tally.finish(plan);
      boolean small = tally.read(plan).pValue() <= plan.negligible();
      if (resumable != Resumable.ALL && !(resumable == Resumable.SMALLEST && small)) {
        tally.release();
      }
    }
  }

  /** Gives each tally, of which none is settled, its next stage of draws. */
  public void advance(List<Tally> tallies) {
    advance(tallies, 1, unused -> {});
  }

  /** The same for a tally that is read with a tilt, whose last stage is the tilted draws. */
  public void advanceWithTilt(Tally tally, Schedule plan) {
    if (tally.read(plan).pValue() > Schedule.TILTED_BELOW) {
      advance(List.of(tally));
    } else {
      mostDraws.accumulateAndGet(tally.tilt(work), Math::max);
    }
  }

  /** What the draws so far say of a tally's p-value, if no p-value is too small to matter. */
  public Reading readDeeply(Tally tally) {
    return tally.readDeeply(Objects.requireNonNull(schedule));
  }

  /** Gives each tally, of which no deep reading is settled, the draws that come next. */
  public void advanceDeeply(List<Tally> tallies) {
    List<Tally> plain = new ArrayList<>();
    for (Tally tally : tallies) {
      double tiltedBelow = Objects.requireNonNull(schedule).deepTilt();
      if (tally.canTilt() && readDeeply(tally).pValue() <= tiltedBelow) {
        mostDraws.accumulateAndGet(tally.tilt(work), Math::max);
      } else {
        plain.add(tally);
      }
    }
    advance(plain);
  }

  private void advance(List<Tally> tallies, int fewestStages, DoubleConsumer progress) {
    Map<Stage, List<Tally>> byStage = new LinkedHashMap<>();
    for (Tally tally : tallies) {
      Redraw.Source source = tally.source();
      int end = isStaged(source) ? Math.max(fewestStages, tally.stages() + 1) : 1;
      if (schedule != null) {
        schedule.checkReach(end - 1);
      }
      for (int index = tally.stages(); index < end; index++) {
        byStage.computeIfAbsent(new Stage(source, index), unused -> new ArrayList<>()).add(tally);
      }
      tally.extendTo(end);
    }
    List<Block> blocks = new ArrayList<>();
    byStage.keySet().forEach(stage -> blocks.addAll(blocks(stage)));
    AtomicInteger finished = new AtomicInteger();
    work.forEach(
        blocks.size(),
        b -> {
          Block block = blocks.get(b);
          long[] bits = buffer(block);
          Assignments drawn = draw(block, bits);
          for (Tally tally : byStage.getOrDefault(block.stage(), List.of())) {
            work.checkCancelled();
            tally.add(block.stage().index(), drawn);
          }
          spareBuffers.add(bits);
          progress.accept((double) finished.incrementAndGet() / blocks.size());
        });
    byStage.forEach(
        (stage, own) -> {
          if (!isStaged(stage.source())) {
            own.forEach(tally -> tally.complete(isExact(stage.source())));
          }
        });
  }

  /** The most draws that a schedule gives an interval at a level. */
  public static int mostRepeated(double level) {
    return Math.min(MOST_REPEATED, Math.max(Schedule.ENUMERATED, Schedule.drawsFor(level)));
  }

  /** The draws that tell whether a test with this source rejects at a level. */
  public RepeatedDraws repeated(Redraw redraw, double level) {
    Redraw.Source source = redraw.source();
    Kept known = lastKept;
    if (known != null && known.source().equals(source) && known.level() == level) {
      return known.draws();
    }
    int wanted = schedule != null && isStaged(source) ? schedule.stagesToDecide(level) : 1;
    int count = wanted;
    while (Schedule.draws(count - 1) > MOST_REPEATED) {
      count--;
    }
    boolean keep =
        (long) end(new Stage(source, count - 1)) * source.scheme().words() <= MAX_KEPT_WORDS;
    List<List<Supplier<Assignments>>> stages = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      stages.add(new ArrayList<>());
      for (Block block : blocks(new Stage(source, index))) {
        Supplier<Assignments> maker = () -> draw(block, new long[length(block)]);
        stages.get(index).add(keep ? maker.get()::afresh : maker);
      }
    }
    RepeatedDraws repeated =
        new RepeatedDraws(stages, isExact(source), count == wanted && count > 1 ? schedule : null);
    lastKept = new Kept(source, level, repeated);
    return repeated;
  }

  private boolean isExact(Redraw.Source source) {
    return source.scheme().assignments() <= source.scheme().draws(draws);
  }

  private boolean isStaged(Redraw.Source source) {
    return schedule != null && !source.scheme().enumerates(draws);
  }

  private int end(Stage stage) {
    return isStaged(stage.source())
        ? Schedule.draws(stage.index())
        : stage.source().scheme().draws(draws);
  }

  private List<Block> blocks(Stage stage) {
    Scheme scheme = stage.source().scheme();
    int start = Schedule.draws(stage.index() - 1);
    long total = (long) end(stage) - start;
    mostDraws.accumulateAndGet(isExact(stage.source()) ? 0 : end(stage), Math::max);
    int most =
        Math.max(
            MIN_BLOCK_DRAWS,
            Math.min(scheme.blockDraws(), MAX_BLOCK_WORDS / Math.max(1, scheme.words())));
    long count = (total + most - 1) / most;
    List<Block> blocks = new ArrayList<>();
    for (int number = 0; number < count; number++) {
      int first = (int) (total * number / count);
      // The stages before this one have fewer blocks than draws, so no number is used twice.
      blocks.add(
          new Block(stage, start + number, first, (int) (total * (number + 1) / count) - first));
    }
    return blocks;
  }

  /** With room for one more draw, so that a buffer fits blocks that differ by one. */
  private static int length(Block block) {
    return (block.draws() + 1) * Math.max(1, block.scheme().words());
  }

  private long[] buffer(Block block) {
    long[] bits = spareBuffers.poll();
    int needed = block.draws() * block.scheme().words();
    return bits == null || bits.length < needed ? new long[length(block)] : bits;
  }

  private Assignments draw(Block block, long[] bits) {
    Scheme scheme = block.scheme();
    long[] assignment = new long[Math.max(1, scheme.words())];
    long[] masses = new long[block.draws()];
    if (scheme.enumerates(draws)) {
      for (int draw = 0; draw < masses.length; draw++) {
        work.checkCancelled();
        masses[draw] = scheme.enumerate((long) block.firstDraw() + draw, assignment);
        TableKernel.store(assignment, draw, bits, masses.length);
      }
    } else {
      Scheme.Drawer drawer = scheme.drawer(block.stage().source().stream().block(block.number()));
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
