package adasplit.borrow;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;

/**
 * Sums of one value per subgroup, with some left out. They are built up from both ends, since
 * subtracting a subgroup from a total would leave its trace in the rounding.
 */
public final class Pool<T> {
  private final List<T> each;
  private final List<T> before = new ArrayList<>();
  private final List<T> last = new ArrayList<>();
  private final BinaryOperator<T> plus;

  public Pool(List<T> each, T none, BinaryOperator<T> plus) {
    this.each = each;
    this.plus = plus;
    before.add(none);
    last.add(none);
    for (int k = 0; k < each.size(); k++) {
      before.add(plus.apply(before.get(k), each.get(k)));
      last.add(plus.apply(last.get(k), each.get(each.size() - 1 - k)));
    }
  }

  /** Bit i of the mask also leaves out the subgroup that comes i + 1 places later. */
  public T without(int subgroup, int laterOmitted) {
    int window = Integer.SIZE - Integer.numberOfLeadingZeros(laterOmitted);
    T sum = plus.apply(before.get(subgroup), last.get(each.size() - subgroup - 1 - window));
    for (int i = 0; i < window; i++) {
      if ((laterOmitted >> i & 1) == 0) {
        sum = plus.apply(sum, each.get(subgroup + 1 + i));
      }
    }
    return sum;
  }
}
