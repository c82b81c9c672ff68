package dev.larder.core.curve;

import static dev.larder.core.curve.RecencyStack.DEPTH;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;

/**
 * Estimates the hit ratio that an LRU cache of any size would have on recent traffic, if each miss
 * were followed by a put. It is thread-safe, takes fixed memory and keeps only hashes.
 *
 * <p>A read hits in every LRU cache that is larger than the key's depth in the order of use. As in
 * SHARDS (Waldspurger et al., FAST 2015), depths are measured among the keys whose hash falls in a
 * sample, and scaled up. No one sampling rate suits both small and large sizes, so there are
 * several levels: the first sees every key, and each further one sees a quarter as many and reaches
 * four times as deep. A level is asked only what share of the reads that were too deep for the
 * level before are also too deep for the size in question, and the shares are multiplied. Hot keys
 * never lie that deep, so it does not matter which of them a sample happens to hold.
 *
 * <p>Work is rationed by time (see {@link Level}). Under heavy traffic the fine levels rest between
 * short bursts, and nearly every call ends after a multiplication and a test. A call that finds
 * another thread at work is dropped.
 */
public final class HitRatioCurve {
  private static final int LEVELS = 9;
  private static final int BITS_PER_LEVEL = 2;
  private static final int OPERATIONS_PER_CLOCK_READ = 64;
  private static final int RECENT_BITS = 5;

  /** One in so many uses of a recent hash is recorded anyway, so that resting levels wake. */
  private static final int RECENT_USES_PER_RECORD = 256;

  private enum Operation {
    READ,
    WRITE,
    REMOVE
  }

  /** The bits that are zero in every hash that a working level samples. Read without the lock. */
  private int sampleMask;

  /**
   * Hashes near the top of the stacks. Only the first level counts such shallow reads, so while it
   * rests, a hot key in the sample is turned away here without a write. Read without the lock.
   */
  private final int[] recent = new int[1 << RECENT_BITS];

  private final LongSupplier nanoClock;
  private final Level[] levels = new Level[LEVELS];
  private final Turn turn = new Turn();

  /** Makes a curve that has seen no traffic. */
  public HitRatioCurve() {
    this(System::nanoTime);
  }

  HitRatioCurve(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
    long now = nanoClock.getAsLong();
    Arrays.setAll(levels, level -> new Level(level * BITS_PER_LEVEL, now));
  }

  /** Records a get, whether it hit or missed. */
  public void read(int keyHashCode) {
    int hash = spread(keyHashCode);
    if ((hash & sampleMask) == 0) {
      use(hash, Operation.READ);
    }
  }

  /** Records a put. */
  public void write(int keyHashCode) {
    int hash = spread(keyHashCode);
    if ((hash & sampleMask) == 0) {
      use(hash, Operation.WRITE);
    }
  }

  /** Records a removal that a cache of any size would have made too, so not an eviction. */
  public void remove(int keyHashCode) {
    int hash = spread(keyHashCode);
    if ((hash & sampleMask) == 0) {
      record(hash, Operation.REMOVE);
    }
  }

  /** Returns the hit ratio, from 0 to 1, of a cache of so many entries; NaN before any read. */
  public double hitRatio(long entries) {
    turn.lock.lock();
    try {
      chooseWorkingLevels();
      return levels[0].readsFrom(0) == 0 ? Double.NaN : 1 - missRatio(Math.max(0, entries));
    } finally {
      turn.lock.unlock();
    }
  }

  private double missRatio(long entries) {
    double missRatio = 1;
    double depth = (double) entries;
    double knownDepth = 0;
    for (Level level : levels) {
      double candidates = level.readsFrom(knownDepth);
      if (depth <= knownDepth || candidates == 0) {
        break;
      }
      missRatio *= level.readsFrom(Math.min(depth, DEPTH)) / candidates;
      depth /= 1 << BITS_PER_LEVEL;
      knownDepth = DEPTH >> BITS_PER_LEVEL;
    }
    return missRatio;
  }

  private void use(int hash, Operation operation) {
    if (sampleMask == 0
        || recent[recentCell(hash)] != hash
        || ThreadLocalRandom.current().nextInt(RECENT_USES_PER_RECORD) == 0) {
      record(hash, operation);
    }
  }

  private void record(int hash, Operation operation) {
    if (!turn.lock.tryLock()) {
      return;
    }
    try {
      recent[recentCell(hash)] = operation == Operation.REMOVE ? ~hash : hash;
      int coarsest = Math.min(LEVELS - 1, Integer.numberOfLeadingZeros(hash) / BITS_PER_LEVEL);
      for (int level = finestWorkingLevel(); level <= coarsest; level++) {
        switch (operation) {
          case READ -> levels[level].read(hash);
          case WRITE -> levels[level].write(hash);
          case REMOVE -> levels[level].remove(hash);
        }
      }
      if (++turn.operations % OPERATIONS_PER_CLOCK_READ == 0) {
        chooseWorkingLevels();
      }
    } finally {
      turn.lock.unlock();
    }
  }

  /** A level works only if all coarser ones do. The last never rests, since it wakes the others. */
  private void chooseWorkingLevels() {
    long now = nanoClock.getAsLong();
    int finest = 0;
    for (int level = 0; level < LEVELS; level++) {
      if (!levels[level].advance(now) && level < LEVELS - 1) {
        finest = level + 1;
      }
    }
    int before = finestWorkingLevel();
    for (int level = finest; level < before; level++) {
      levels[level].resume();
    }
    if (finest != before) {
      sampleMask = ~(-1 >>> (finest * BITS_PER_LEVEL));
    }
  }

  private int finestWorkingLevel() {
    return Integer.bitCount(sampleMask) / BITS_PER_LEVEL;
  }

  /** The offset keeps hash code 0, which is often a hot key, out of the samples. */
  private static int spread(int keyHashCode) {
    return keyHashCode * 0x9E3779B9 + 0x7F4A7C15;
  }

  private static int recentCell(int hash) {
    return (hash * 0x85EBCA6B) >>> (Integer.SIZE - RECENT_BITS);
  }

  /** What every recording thread writes, kept apart from the fields that every get reads. */
  private static final class Turn {
    final ReentrantLock lock = new ReentrantLock();
    int operations;
  }
}
