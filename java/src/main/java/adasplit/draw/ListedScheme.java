package adasplit.draw;

import java.util.List;
import java.util.SplittableRandom;

/** Assignments that the caller made, all of which every test uses. */
public final class ListedScheme implements Scheme {
  private final List<long[]> listed;
  private final double[] chances;
  private final boolean whole;

  /** They are the whole design, or else a sample from it. */
  public ListedScheme(List<long[]> listed, double[] chances, boolean whole) {
    this.listed = listed;
    this.chances = chances;
    this.whole = whole;
  }

  @Override
  public double[] chances() {
    return chances;
  }

  @Override
  public int words() {
    return (chances.length + 63) / 64;
  }

  @Override
  public double assignments() {
    return whole ? listed.size() : Double.POSITIVE_INFINITY;
  }

  @Override
  public int draws(int wanted) {
    return listed.size();
  }

  @Override
  public boolean enumerates(int wanted) {
    return true;
  }

  @Override
  public Drawer drawer(SplittableRandom random) {
    return bits -> enumerate(random.nextInt(listed.size()), bits);
  }

  @Override
  public long enumerate(long index, long[] bits) {
    System.arraycopy(listed.get((int) index), 0, bits, 0, words());
    return 1;
  }
}
