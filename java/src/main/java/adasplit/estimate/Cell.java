package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import java.util.Arrays;

/**
 * The clusters of one cell, by arm, with what each adds to an estimate's error.
 *
 * @param stratum its code, or -1 for clusters pooled over strata
 * @param shared whether the stratum goes on in other subgroups, which ties their errors together
 */
record Cell(int stratum, boolean shared, Part treated, Part control) {
  /**
   * One arm's clusters.
   *
   * @param codes each one's code in the study
   * @param shares each one's share in the arm's mean over the subgroup
   */
  record Part(int[] codes, double[] shares, double[] terms) {
    int count() {
      return codes.length;
    }

    double share() {
      return Dense.sum(shares);
    }

    /** The variance that it would add if each cluster's mean had a variance of 1. */
    double load() {
      return Dense.dot(shares, shares);
    }

    /** Bell and McCaffrey's CR2 in a single cell, and Neyman's variance for equal clusters. */
    double variance() {
      double meanTerm = Dense.mean(terms, 0, count());
      double meanShare = share() / count();
      double variance = 0;
      for (int c = 0; c < count(); c++) {
        double leverage = 1.0 / count() + shares[c] - meanShare;
        variance += (terms[c] - meanTerm) * (terms[c] - meanTerm) / (1 - leverage);
      }
      return variance;
    }

    /** Bell and McCaffrey's degrees of freedom, which are count - 1 for equal clusters. */
    double freedom() {
      double total = share();
      double squares = 0;
      double inflated = 0;
      double inflatedSquares = 0;
      for (double share : shares) {
        double part = share / total;
        double factor = part * part / (1 - part);
        squares += part * part;
        inflated += factor;
        inflatedSquares += factor * factor;
      }
      return 1 / (squares + inflated * inflated - inflatedSquares);
    }
  }

  /** Whether only its total is independent, or an arm has no variance of its own. */
  boolean isSmall() {
    return shared || treated.count() < 2 || control.count() < 2;
  }

  Part arm(int treatment) {
    return treatment == 1 ? treated : control;
  }

  /** An arm's terms about their mean. */
  double[] centred(int treatment) {
    return Ranges.whole(arm(treatment).count()).centre(arm(treatment).terms());
  }

  /**
   * The same for scores at the true effect, whose total is noise too. Each arm takes its likely
   * part of that total, and the squares then add up to an unbiased variance.
   *
   * @param spreads the relative variances of a control and of a treated cluster's mean
   */
  double[] centred(int treatment, double[] spreads) {
    double treatedPart =
        spreads[1] * treated.load() / (spreads[1] * treated.load() + spreads[0] * control.load());
    double lost = treatedPart * (1 - treatedPart) * (1.0 / treated.count() + 1.0 / control.count());
    double[] terms = centred(treatment);
    double shift = total() * (treatment == 1 ? treatedPart : 1 - treatedPart) / terms.length;
    Arrays.setAll(terms, c -> (terms[c] + shift) / Math.sqrt(1 - lost));
    return terms;
  }

  double share() {
    return (treated.share() + control.share()) / 2;
  }

  /**
   * The part of its total's variance that is lost to fitting the subgroup's mean. That mean cancels
   * from a matched set as far as its arms are alike in size.
   */
  double leverage() {
    boolean matched = Math.min(treated.count(), control.count()) < 2;
    double gap = treated.share() - control.share();
    return matched ? Math.min(share(), gap * gap / share()) : 0;
  }

  double load() {
    return treated.load() + control.load();
  }

  double total() {
    return Dense.sum(treated.terms()) + Dense.sum(control.terms());
  }
}
