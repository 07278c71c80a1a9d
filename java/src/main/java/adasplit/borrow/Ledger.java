package adasplit.borrow;

import adasplit.work.Work;
import java.util.ArrayList;
import java.util.List;

/** Every subgroup's evidence, which leaves only in sums over permitted subgroups. */
public final class Ledger {
  private final int count;
  private final List<Pool<Evidence>> pools = new ArrayList<>();

  Ledger(List<Evidence> subgroups, Work work) {
    count = subgroups.size();
    Evidence none = Evidence.none(subgroups.get(0).shift().length);
    for (double[] deviations : SharedEffectModel.ownDeviations(none.shift().length)) {
      pools.add(
          new Pool<>(
              work.map(count, k -> subgroups.get(k).blurred(deviations)), none, Evidence::plus));
    }
  }

  /**
   * All subgroups except this one and some after it.
   *
   * @param laterOmitted bit i leaves out the subgroup that comes i + 1 places later
   */
  public Lenders without(int subgroup, int laterOmitted) {
    return new Lenders(
        count - 1 - Integer.bitCount(laterOmitted),
        pools.stream().map(pool -> pool.without(subgroup, laterOmitted)).toList());
  }
}
