package adasplit.split;

import adasplit.numeric.Ranges;
import adasplit.numeric.ScoreKey;
import adasplit.numeric.Smallest;
import adasplit.trial.BlindedTrial;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongPredicate;

/** Reveals whole bundles of units by score, and never more of a subgroup than it may give up. */
final class NuisanceFold {
  private static final double LARGEST_SHARE_OF_TWINS = 0.15;

  private final BlindedTrial trial;
  private final Ranges subgroups;
  private final Ranges bundles;
  private final int[] room;
  private final int[] steps;

  /** Bundles already revealed, and those that never are. */
  private final boolean[] unavailable;

  /** A subgroup may give up a share of all its units, or of those that are not in crowds. */
  NuisanceFold(BlindedTrial trial, double maxShare, boolean countCrowds) {
    this.trial = trial;
    subgroups = trial.units().layout().subgroups();
    bundles = trial.units().layout().twins();
    room = new int[subgroups.count()];
    Arrays.setAll(room, subgroups::size);
    steps = new int[trial.units().count()];
    Arrays.fill(steps, -1);
    unavailable = new boolean[bundles.count()];
    for (int bundle = 0; bundle < unavailable.length; bundle++) {
      boolean crowd = isCrowd(bundle);
      // A stratum with one arm teaches nothing.
      unavailable[bundle] = trial.units().precision(bundles.start(bundle)) == 0 || crowd;
      if (crowd && !countCrowds) {
        room[subgroups.at(bundles.start(bundle))] -= bundles.size(bundle);
      }
    }
    Arrays.setAll(room, k -> (int) Math.floor(maxShare * room[k] + 1e-9));
  }

  /** Losing many twins at once, such as all with one binary outcome, can leave nothing to test. */
  private boolean isCrowd(int bundle) {
    int size = bundles.size(bundle);
    Ranges plain = trial.units().layout().bundles();
    int first = bundles.start(bundle);
    return size > 2
        && size > plain.size(plain.at(first))
        && size > LARGEST_SHARE_OF_TWINS * subgroups.size(subgroups.at(first));
  }

  int[] steps() {
    return steps;
  }

  /** Reveals about as many units as wanted from any subgroups, and says how many it did. */
  int revealLowest(IntToDoubleFunction score, int wanted, int step) {
    return reveal(0, subgroups.count(), score, key -> true, wanted, step);
  }

  void revealLowestIn(int subgroup, IntToDoubleFunction score, int wanted, int step) {
    reveal(subgroup, subgroup + 1, score, key -> true, Math.min(wanted, room[subgroup]), step);
  }

  void revealNegative(IntToDoubleFunction score, int step) {
    for (int k = 0; k < subgroups.count(); k++) {
      reveal(k, k + 1, score, ScoreKey::isNegative, room[k], step);
    }
  }

  private int reveal(
      int fromSubgroup,
      int toSubgroup,
      IntToDoubleFunction score,
      LongPredicate admits,
      int wanted,
      int step) {
    int revealed = 0;
    // A subgroup that fills up leaves the batch short, so the others are searched again.
    while (revealed < wanted) {
      Smallest lowest = new Smallest(wanted - revealed);
      for (int k = fromSubgroup; k < toSubgroup; k++) {
        offerCandidates(k, score, lowest);
      }
      int before = revealed;
      for (long key : lowest.sorted()) {
        if (revealed < wanted && admits.test(key)) {
          revealed += revealIfRoom(ScoreKey.index(key), step);
        }
      }
      if (revealed == before) {
        break;
      }
    }
    return revealed;
  }

  private void offerCandidates(int subgroup, IntToDoubleFunction score, Smallest lowest) {
    int end = room[subgroup] == 0 ? 0 : bundles.at(subgroups.end(subgroup));
    for (int bundle = bundles.at(subgroups.start(subgroup)); bundle < end; bundle++) {
      int size = bundles.size(bundle);
      if (!unavailable[bundle] && size <= room[subgroup]) {
        double sum = score.applyAsDouble(bundles.start(bundle));
        for (int member = 1; member < size; member++) {
          sum += score.applyAsDouble(bundles.start(bundle) + member);
        }
        lowest.offer(ScoreKey.of(size == 1 ? sum : sum / size, bundle));
      }
    }
  }

  private int revealIfRoom(int bundle, int step) {
    int subgroup = subgroups.at(bundles.start(bundle));
    if (bundles.size(bundle) > room[subgroup]) {
      return 0;
    }
    room[subgroup] -= bundles.size(bundle);
    unavailable[bundle] = true;
    for (int unit = bundles.start(bundle); unit < bundles.end(bundle); unit++) {
      trial.reveal(unit);
      steps[unit] = step;
    }
    return bundles.size(bundle);
  }
}
