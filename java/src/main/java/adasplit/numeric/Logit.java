package adasplit.numeric;

/** The log-odds and its inverse. */
public final class Logit {
  private static final double MARGIN = 1e-12;

  private Logit() {}

  /** Finite even at 0 and 1. */
  public static double of(double probability) {
    double inside = Math.min(1 - MARGIN, Math.max(MARGIN, probability));
    return Math.log(inside / (1 - inside));
  }

  public static double inverse(double logit) {
    return 1 / (1 + Math.exp(-logit));
  }
}
