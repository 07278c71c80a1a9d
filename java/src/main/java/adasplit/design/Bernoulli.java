package adasplit.design;

import adasplit.draw.CoinScheme;
import adasplit.guard.Require;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;

/** An independent coin for each cluster, with its probability by row. */
public record Bernoulli(Grouping grouping, double[] probabilities) implements Design {
  @Override
  public boolean fixesCounts() {
    return false;
  }

  @Override
  public boolean allowsConditioning() {
    return true;
  }

  @Override
  public double[] chances(int[] rows, boolean[] treated) {
    return Dense.gather(probabilities, rows);
  }

  @Override
  public Slots redraw(int[] leaders, boolean[] treated) {
    return new Slots(new CoinScheme(chances(leaders, treated)), Indices.upTo(leaders.length));
  }

  @Override
  public void check(boolean[] treated) {
    Design.super.check(treated);
    Require.that(!grouping.isStratified(), "A Bernoulli design has no strata.");
    Require.column(probabilities, treated.length, 1e-9, 1 - 1e-9, "The probability");
    grouping.checkShared(row -> probabilities[row], "The probability varies inside a cluster.");
  }
}
