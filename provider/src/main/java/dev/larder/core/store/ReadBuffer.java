package dev.larder.core.store;

import java.lang.invoke.VarHandle;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Collects hits, to be replayed onto the policy in batches.
 *
 * <p>All threads append to one array without synchronizing. Used by one thread at a time it loses
 * nothing and keeps the order, which is what makes LRU exact. Threads that read at the same moment
 * overwrite each other's hits and fight over the array's cache lines. A replay notices them, as
 * hits that arrive while it runs, and then only a sample of hits is recorded, thinner for as long
 * as they keep colliding. The first insertion that meets no reader ends the sampling.
 */
final class ReadBuffer {
  /** Added to the slot of an entry that was overwritten, not read. */
  static final int WRITE = Integer.MIN_VALUE;

  /** Where uses are replayed to. */
  interface Sink {
    /**
     * Takes the first {@code count} uses, oldest first, and may change them. Each is a slot, which
     * may be out of date and may have {@link #WRITE} added, or {@link Policy#NONE} for a miss.
     *
     * @param scale how many uses each stands for
     */
    void replay(int[] uses, int count, int scale);
  }

  private static final int BATCH = 128;

  /** A cache line of padding keeps the tail away from whatever lies before the array. */
  private static final int TAIL = 15;

  private static final int START = TAIL + 1;
  private static final int DUE = START + BATCH;

  /** Room for hits that come while a timer or an operator has the store's lock. */
  private static final int END = DUE + BATCH / 2;

  private static final int MIN_SKIP_MASK = 15;
  private static final int MAX_SKIP_MASK = 1023;

  /** Two readers often fail to meet in one replay, so it takes several to say that one has left. */
  private static final int CALM_REPLAYS = 8;

  private final int[] hits = new int[END + TAIL];

  /** A copy to replay while readers go on. It grows as needed, so an idle store has none. */
  private int[] batch = {};

  /** A hit is recorded if a random number has none of these bits. */
  private int skipMask;

  private int calmReplays;

  ReadBuffer() {
    hits[TAIL] = START;
  }

  /** Notes a hit, and returns whether a replay is due. */
  boolean record(int slot) {
    int mask = skipMask;
    if (mask != 0 && (ThreadLocalRandom.current().nextInt() & mask) != 0) {
      return false;
    }
    int[] hits = this.hits;
    int tail = hits[TAIL];
    if (tail < END) {
      hits[tail] = slot;
      hits[TAIL] = tail + 1;
    }
    return tail >= DUE;
  }

  /** Replays the hits under the store's lock, for a reader that was told that it is due. */
  void replayDue(Sink sink) {
    // Fewer hits than a batch mean that another reader has just replayed them.
    boolean overtaken = hits[TAIL] < DUE;
    if (drain(sink) || overtaken) {
      thin();
    } else if (skipMask != 0 && ++calmReplays >= CALM_REPLAYS) {
      setSkipMask(skipMask > MIN_SKIP_MASK ? skipMask >> 1 : 0);
    }
  }

  /** Replays the hits under the store's lock, because the order is about to matter. */
  void replay(Sink sink) {
    if (drain(sink)) {
      thin();
    } else {
      setSkipMask(0);
    }
  }

  /** Returns whether hits arrived meanwhile. */
  private boolean drain(Sink sink) {
    int count = hits[TAIL] - START;
    if (count == 0) {
      return false;
    }
    if (batch.length < count) {
      batch = new int[Math.min(END - START, 2 * count)];
    }
    System.arraycopy(hits, START, batch, 0, count);
    hits[TAIL] = START;
    sink.replay(batch, count, skipMask + 1);
    VarHandle.acquireFence();
    return hits[TAIL] != START;
  }

  private void thin() {
    setSkipMask(Math.min(MAX_SKIP_MASK, (skipMask << 1) | MIN_SKIP_MASK));
  }

  /** Every reader loads this cache line, so it is written only for a change. */
  private void setSkipMask(int mask) {
    if (mask != skipMask || calmReplays != 0) {
      skipMask = mask;
      calmReplays = 0;
    }
  }
}
