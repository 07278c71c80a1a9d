package adasplit.result;

/**
 * How to read an effect.
 *
 * @param none its value where treatment does nothing
 * @param direction 1 if it rises with a greater outcome or a later event, and -1 if it falls
 */
public record Scale(Link link, double none, int direction) {
  /** Of an effect that does not say. */
  public static final Scale UNKNOWN = new Scale(Link.IDENTITY, Double.NaN, 0);
}
