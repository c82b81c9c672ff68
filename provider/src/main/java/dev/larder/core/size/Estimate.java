package dev.larder.core.size;

/** A size and the {@link Doubt} about it in one {@code long}, so that no object need carry them. */
@SuppressWarnings("EnumOrdinal") // Ordinals go nowhere but into an estimate and out again.
public final class Estimate {
  /** In place of an estimate or a size: the walk was not finished. */
  public static final long GAVE_UP = -1;

  private static final Doubt[] DOUBTS = Doubt.values();
  private static final int DOUBT_BITS = 2;

  private Estimate() {}

  public static long of(long bytes, Doubt doubt) {
    return bytes << DOUBT_BITS | doubt.ordinal();
  }

  public static long bytes(long estimate) {
    return estimate >> DOUBT_BITS;
  }

  public static Doubt doubt(long estimate) {
    return DOUBTS[(int) estimate & ((1 << DOUBT_BITS) - 1)];
  }
}
