package dev.larder.core.demand;

import java.util.function.IntUnaryOperator;

/**
 * Foretells a row of figures from what they usually are and what they have been just now.
 *
 * <p>Neither will do alone. When traffic moves to a new phase, room should follow at once. When it
 * only swings to and fro, room that follows is taken back before it has earned anything. So the
 * forecast keeps score of how much of its past swings away from the usual was still there a span
 * later, and goes that far with the present one. It never goes all the way: what has only just
 * stopped may well go on, and should not be given up for next to nothing.
 *
 * <p>A span is about as long as room takes to earn. Where traffic is thin, seconds count instead.
 */
final class Forecast {
  /** A half-life, which is over after so many spans or so many seconds. */
  private record Memory(double spans, double seconds) {
    /** Returns the part that fades in the given time. */
    double fading(double spansPassed, double secondsPassed) {
      return 1 - Math.pow(0.5, Math.max(spansPassed / spans, secondsPassed / seconds));
    }
  }

  private static final Memory RECENT = new Memory(0.25, 2);
  private static final Memory SWINGS = new Memory(1, 2);
  private static final Memory USUAL = new Memory(8, 600);
  private static final Memory SCORE = new Memory(16, 600);

  /** The usual creeps up on a lasting change, so even that is never all there a span later. */
  private static final double BOLDNESS = 1.5;

  private static final double MOST_TRUST = 0.95;

  /** Swings of less than this share of the figures are too small to shake the trust in them. */
  private static final double SMALL_SWING = 0.05;

  private float[] usual;
  private float[] recent;
  private float[] pastSwing;

  /** How much of the usual's memory has been filled. */
  private double experience;

  // Sums of squares and of products, over the row.
  private double pastSwingSize;
  private double foretold;
  private double cameTrue;

  private double trust = MOST_TRUST;

  Forecast(int length) {
    usual = new float[length];
    recent = new float[length];
    pastSwing = new float[length];
  }

  /** Takes in what the figures were during the time that has passed, which is more than none. */
  void observe(float[] figures, double spans, double seconds) {
    double faded = USUAL.fading(spans, seconds);
    experience += (1 - experience) * faded;
    if (experience == 0) {
      return;
    }
    float toUsual = (float) (faded / experience);
    float toRecent = (float) Math.max(toUsual, RECENT.fading(spans, seconds));
    float toSwings = (float) SWINGS.fading(spans, seconds);
    double agreement = 0;
    double swingSize = 0;
    double usualSize = 0;
    for (int i = 0; i < figures.length; i++) {
      agreement += pastSwing[i] * (figures[i] - usual[i]);
      usual[i] = towards(usual[i], figures[i], toUsual);
      recent[i] = towards(recent[i], figures[i], toRecent);
      float swing = recent[i] - usual[i];
      pastSwing[i] = towards(pastSwing[i], swing, toSwings);
      swingSize += swing * swing;
      usualSize += usual[i] * usual[i];
    }
    double toScore = SCORE.fading(spans, seconds);
    cameTrue += (agreement - cameTrue) * toScore;
    foretold += (pastSwingSize - foretold) * toScore;
    pastSwingSize += (swingSize - pastSwingSize) * toSwings;
    double doubt = SMALL_SWING * SMALL_SWING * usualSize + Double.MIN_NORMAL;
    trust = Math.max(0, Math.min(MOST_TRUST, BOLDNESS * (cameTrue + doubt) / (foretold + doubt)));
  }

  boolean isKnown() {
    return experience > 0;
  }

  double get(int index) {
    return usual[index] + trust * (recent[index] - usual[index]);
  }

  /** Makes a new row, in which each place continues the history of the old one that is named. */
  void rearrange(int length, IntUnaryOperator oldIndex) {
    usual = rearranged(usual, length, oldIndex);
    recent = rearranged(recent, length, oldIndex);
    pastSwing = rearranged(pastSwing, length, oldIndex);
  }

  private static float[] rearranged(float[] row, int length, IntUnaryOperator oldIndex) {
    float[] next = new float[length];
    for (int i = 0; i < length; i++) {
      next[i] = row[oldIndex.applyAsInt(i)];
    }
    return next;
  }

  /** Rounds to zero before a figure becomes subnormal, which would make arithmetic slow. */
  private static float towards(float from, float to, float part) {
    float moved = from + (to - from) * part;
    return Math.abs(moved) < 1e-12f ? 0 : moved;
  }
}
