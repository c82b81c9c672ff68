package dev.larder.core.adaptive;

/**
 * Counts of uses that fade as the cache turns over, kept so that fading rewrites nothing.
 *
 * <p>A score is the logarithm of a count plus the time when it was taken, so a later clock makes
 * every stored score stand for less. The clock runs on arrivals: a cache that hits keeps what it
 * knows, and one whose traffic has changed forgets quickly.
 */
final class Scores {
  /** Scores wrap around at this width. */
  static final int BITS = 18;

  private static final double HALF_LIFE_TURNOVERS = 10;
  private static final int TICK_BITS = 8;
  private static final double TICKS_PER_TURNOVER = (1 << TICK_BITS) / HALF_LIFE_TURNOVERS;
  private static final int MASK = (1 << BITS) - 1;

  /** A float's bits are a logarithm with 23 bits after the point, straight between powers of 2. */
  private static final int FLOAT_TO_TICKS = 23 - TICK_BITS;

  private static final int FLOAT_ONE = Float.floatToRawIntBits(1);

  /** A ceiling lets a former favourite fade within a few half-lives. */
  private static final float MOST_USES = 16;

  /** What an unknown key is credited with: enough to displace an entry that is long dead. */
  private static final float USES_OF_UNKNOWN = 1f / 128;

  private static final float FEWEST_USES = 0x1p-40f;

  private double exactTicks;
  private int ticks;

  /** Lets time pass by a share of the cache's weight. */
  void advance(double turnovers) {
    exactTicks += turnovers * TICKS_PER_TURNOVER;
    if (exactTicks > MASK) {
      exactTicks -= 1 << BITS;
    }
    ticks = (int) exactTicks;
  }

  int ofUnknownKey() {
    return of(USES_OF_UNKNOWN);
  }

  /** Returns a score raised by uses made now. */
  int plus(int score, float uses) {
    return uses == 0 ? score : of(Math.min(MOST_USES, uses(score) + uses));
  }

  /** Returns what is left of one use after so many turnovers. */
  static float faded(double turnovers) {
    return antilog(-(int) (turnovers * TICKS_PER_TURNOVER));
  }

  /**
   * Returns a little more than the count that a key reaches if it is used once in so many
   * turnovers. A key that has been idle that long has lost its claim to any higher count.
   */
  static float mostUsesAfter(float idleTurnovers) {
    return (float) (1.6 * HALF_LIFE_TURNOVERS) / idleTurnovers;
  }

  /** Returns the number of uses that a score stands for now. */
  float uses(int score) {
    int log = (score - ticks) << (Integer.SIZE - BITS) >> (Integer.SIZE - BITS);
    // Above the ceiling lie only scores so old that the clock has come round.
    return log < log(FEWEST_USES) || log > log(2 * MOST_USES) ? FEWEST_USES : antilog(log);
  }

  private int of(float uses) {
    return (log(uses) + ticks) & MASK;
  }

  private static int log(float value) {
    return (Float.floatToRawIntBits(value) - FLOAT_ONE) >> FLOAT_TO_TICKS;
  }

  private static float antilog(int log) {
    return Float.intBitsToFloat(FLOAT_ONE + (log << FLOAT_TO_TICKS));
  }
}
