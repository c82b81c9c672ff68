package dev.larder.core.curve;

import static dev.larder.core.curve.RecencyStack.DEPTH;

import java.util.concurrent.TimeUnit;

/**
 * The depths at which one sample of the keys is read, and the work that may be spent on them.
 *
 * <p>A level earns an allowance of operations as time passes. When that is spent it rests until it
 * has earned a whole burst, which is long enough to refill its stack and then measure.
 */
final class Level {
  private static final long NANOS_PER_OPERATION = 20_000;
  private static final int BURST = 16 * DEPTH;
  private static final int SETTLING = 2 * DEPTH;

  /** About half a minute's worth. With fewer, the curve jumps with each mood of the traffic. */
  private static final int BURSTS_REMEMBERED = 48;

  /** How many of the cache's operations can be followed without a rest, however fast they come. */
  private static final int UNBROKEN_OPERATIONS = 1 << 23;

  private static final int HALF_LIFE_READS = 1 << 22;
  private static final long HALF_LIFE_NANOS = TimeUnit.MINUTES.toNanos(10);

  private final RecencyStack stack = new RecencyStack();

  /** Faded counts of reads by depth; the last holds the deeper and the unknown. */
  private final float[] reads = new float[DEPTH + 1];

  private final int maxAllowance;
  private final int halfLifeReads;

  private long allowance;
  private long earnedAt;
  private boolean resting;
  private int unsettled;
  private int readsSinceFading;
  private long fadedAt;

  /** Makes a level that sees one key in {@code 2^sampleBits}. */
  Level(int sampleBits, long now) {
    maxAllowance = Math.max(UNBROKEN_OPERATIONS >> sampleBits, 2 * BURST);
    halfLifeReads = Math.max(HALF_LIFE_READS >> sampleBits, BURST);
    allowance = maxAllowance;
    earnedAt = now;
    fadedAt = now;
  }

  void read(int hash) {
    allowance--;
    int depth = stack.use(hash);
    if (unsettled > 0) {
      unsettled--;
      return;
    }
    reads[depth]++;
    if (++readsSinceFading == halfLifeReads) {
      fade(0.5);
    }
  }

  void write(int hash) {
    allowance--;
    stack.use(hash);
  }

  void remove(int hash) {
    allowance--;
    stack.remove(hash);
  }

  /** Lets time pass, and returns whether the level can work now. */
  boolean advance(long now) {
    long earned = (now - earnedAt) / NANOS_PER_OPERATION;
    earnedAt += earned * NANOS_PER_OPERATION;
    allowance = Math.min(maxAllowance, allowance + earned);
    if (now - fadedAt >= HALF_LIFE_NANOS) {
      // Idle time alone fades nothing, and never all: a quiet cache still shows its last curve.
      double halfLives = Math.min(16, (double) (now - fadedAt) / HALF_LIFE_NANOS);
      fade(readsSinceFading == 0 ? 1 : Math.pow(0.5, halfLives));
      fadedAt = now;
    }
    resting = allowance < (resting ? BURST : 1);
    return !resting;
  }

  /** Notes that traffic went by unseen, which leaves the stack and the counts out of date. */
  void resume() {
    unsettled = SETTLING;
    fade(Math.min(1, (double) BURSTS_REMEMBERED * BURST / readsFrom(0)));
  }

  /** Returns the reads at {@code depth} or deeper, interpolating between whole depths. */
  double readsFrom(double depth) {
    int whole = (int) depth;
    double sum = reads[whole] * (1 - (depth - whole));
    for (int deeper = whole + 1; deeper <= DEPTH; deeper++) {
      sum += reads[deeper];
    }
    return sum;
  }

  private void fade(double factor) {
    for (int depth = 0; depth <= DEPTH; depth++) {
      reads[depth] *= (float) factor;
    }
    readsSinceFading = 0;
  }
}
