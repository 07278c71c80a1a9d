package adasplit.design;

import adasplit.draw.ShuffleScheme;
import adasplit.numeric.Ranges;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Complete randomization: a fixed number of the clusters in each stratum are treated. */
public record Complete(Grouping grouping) implements Design {
  @Override
  public boolean fixesCounts() {
    return true;
  }

  @Override
  public boolean allowsConditioning() {
    return true;
  }

  /** The treated share of the stratum's clusters. */
  @Override
  public double[] chances(int[] rows, boolean[] treated) {
    int[] all = grouping.clustersByStratum(rows, row -> true);
    int[] ones = grouping.clustersByStratum(rows, row -> treated[row]);
    double[] chances = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      int stratum = grouping.stratum(rows[i]);
      chances[i] = (double) ones[stratum] / all[stratum];
    }
    return chances;
  }

  @Override
  public Slots redraw(int[] leaders, boolean[] treated) {
    Ranges cells =
        Ranges.cut(
            leaders.length, i -> grouping.stratum(leaders[i]) != grouping.stratum(leaders[i - 1]));
    List<ShuffleScheme.Quota> counts = new ArrayList<>();
    boolean[] mixed = new boolean[leaders.length];
    for (int cell = 0; cell < cells.count(); cell++) {
      int ones = 0;
      for (int i = cells.start(cell); i < cells.end(cell); i++) {
        ones += treated[leaders[i]] ? 1 : 0;
      }
      if (ones > 0 && ones < cells.size(cell)) {
        counts.add(new ShuffleScheme.Quota(cells.size(cell), ones));
        Arrays.fill(mixed, cells.start(cell), cells.end(cell), true);
      }
    }
    ShuffleScheme scheme = new ShuffleScheme(counts);
    int[] used = scheme.slots();
    int[] slots = new int[leaders.length];
    int next = 0;
    for (int i = 0; i < slots.length; i++) {
      slots[i] = mixed[i] ? used[next++] : -1;
    }
    return new Slots(scheme, slots);
  }
}
