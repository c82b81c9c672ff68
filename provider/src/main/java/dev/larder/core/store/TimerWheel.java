package dev.larder.core.store;

import java.util.Arrays;

/**
 * Finds the slots that are due, at constant cost for each.
 *
 * <p>Times are ticks of about a millisecond, read as base-16 numbers. A slot goes into the bucket
 * named by the highest digit in which its tick differs from the wheel's, and that digit's value.
 * When the wheel reaches a bucket, its slots are handed back one at a time; one that is not yet due
 * is scheduled again and lands on a finer level. So a deadline can move later without the wheel
 * being told.
 */
final class TimerWheel {
  private static final int TICK_SHIFT = 20;
  private static final int DIGIT_BITS = 4;
  private static final int DIGITS = 1 << DIGIT_BITS;
  private static final int LEVELS = (Long.SIZE - TICK_SHIFT) / DIGIT_BITS;

  private final int[] heads = new int[LEVELS * DIGITS];

  /** For each level, a bit for each bucket that holds slots. */
  private final int[] occupied = new int[LEVELS];

  /**
   * At twice a slot's number: its predecessor, the complement of its bucket if it is the first
   * there, or 0 if it is not scheduled. Right after that, its successor.
   */
  private int[] links;

  private long tick;

  TimerWheel(int capacity) {
    links = new int[2 * capacity];
  }

  void schedule(int slot, long deadline) {
    cancel(slot);
    if (deadline == Expiring.NEVER) {
      return;
    }
    long due = Math.max(tick, (deadline >>> TICK_SHIFT) + 1);
    int level = (Long.SIZE - 1 - Long.numberOfLeadingZeros((due ^ tick) | 1)) / DIGIT_BITS;
    int digit = (int) (due >>> (level * DIGIT_BITS)) & (DIGITS - 1);
    int bucket = level * DIGITS + digit;
    int first = heads[bucket];
    links[2 * slot] = ~bucket;
    links[2 * slot + 1] = first;
    if (first != Policy.NONE) {
      links[2 * first] = slot;
    }
    heads[bucket] = slot;
    occupied[level] |= 1 << digit;
  }

  void cancel(int slot) {
    int previous = links[2 * slot];
    if (previous == 0) {
      return;
    }
    int next = links[2 * slot + 1];
    links[2 * slot] = 0;
    if (next != Policy.NONE) {
      links[2 * next] = previous;
    }
    if (previous > 0) {
      links[2 * previous + 1] = next;
      return;
    }
    int bucket = ~previous;
    heads[bucket] = next;
    if (next == Policy.NONE) {
      occupied[bucket / DIGITS] &= ~(1 << (bucket % DIGITS));
    }
  }

  /** Returns a slot that the caller must schedule again or cancel, or none if nothing is due. */
  int peek(long now) {
    int bucket = earliestBucket();
    if (bucket < 0 || startOf(bucket) > now >>> TICK_SHIFT) {
      return Policy.NONE;
    }
    tick = Math.max(tick, startOf(bucket));
    return heads[bucket];
  }

  /** Returns the time at which {@link #peek} will next have something. */
  long nextDue() {
    int bucket = earliestBucket();
    long start = bucket < 0 ? Long.MAX_VALUE : startOf(bucket);
    return start > Long.MAX_VALUE >>> TICK_SHIFT ? Expiring.NEVER : start << TICK_SHIFT;
  }

  /** As {@link Policy#resize}. */
  void resize(int capacity, int[] renumbered) {
    if (renumbered.length == 0) {
      links = Arrays.copyOf(links, 2 * capacity);
      return;
    }
    int[] resized = new int[2 * capacity];
    for (int slot = 1; slot < renumbered.length; slot++) {
      int previous = links[2 * slot];
      if (previous != 0) {
        resized[2 * renumbered[slot]] = previous < 0 ? previous : renumbered[previous];
        resized[2 * renumbered[slot] + 1] = renumbered[links[2 * slot + 1]];
      }
    }
    for (int bucket = 0; bucket < heads.length; bucket++) {
      heads[bucket] = renumbered[heads[bucket]];
    }
    links = resized;
  }

  private int earliestBucket() {
    int earliest = -1;
    for (int level = 0; level < LEVELS; level++) {
      if (occupied[level] != 0) {
        int bucket = level * DIGITS + Integer.numberOfTrailingZeros(occupied[level]);
        if (earliest < 0 || startOf(bucket) < startOf(earliest)) {
          earliest = bucket;
        }
      }
    }
    return earliest;
  }

  private long startOf(int bucket) {
    int shift = bucket / DIGITS * DIGIT_BITS;
    long higherDigits = tick >>> (shift + DIGIT_BITS) << DIGIT_BITS;
    return (higherDigits | (bucket % DIGITS)) << shift;
  }
}
