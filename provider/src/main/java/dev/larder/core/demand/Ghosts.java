package dev.larder.core.demand;

/**
 * A sample of the keys that a cache has evicted, which tells how much more room would have kept one
 * that comes back: the shadow queue of Cliffhanger (Cidon et al., NSDI 2016), but as long as the
 * whole budget, so that it sees a loop that only a large step would hold.
 *
 * <p>One eviction is remembered for each grain of bytes, by its hash. Every eviction's weight is
 * counted, so depths stay accurate however thin the sample is.
 */
final class Ghosts {
  private static final int HASH = 0;
  private static final int STAMP = 1;
  private static final int WEIGHT = 2;
  private static final int DEADLINE = 3;
  private static final int FIELDS = 4;
  private static final int BUCKET = 8 * FIELDS;

  /** Half of a bucket, so that few buckets overflow. */
  private static final int GHOSTS_PER_BUCKET = 4;

  /** Deadlines are kept to about an eighth of a second. */
  private static final int TICK_BITS = 27;

  private final Depths depths = new Depths();

  /** A cell of weight 0 is free. */
  private int[] cells = new int[BUCKET];

  private int buckets = 1;
  private int mostBuckets = 1;
  private long grain = 1;
  private long untilSample;
  private int random;
  private int now;

  /** Sets the bytes that one ghost stands for, and how many bytes of evictions to remember. */
  void limit(long grain, long reach) {
    this.grain = grain;
    depths.limit(grain, reach);
    mostBuckets = (int) (reach / grain / GHOSTS_PER_BUCKET) + 1;
    if (buckets > 4 * mostBuckets) {
      rehash(mostBuckets);
    }
  }

  void timeIs(long nanos) {
    now = ticks(nanos);
  }

  void evicted(int hash, int weight, long deadline) {
    int stamp = depths.push(weight, 0);
    if (weight < grain) {
      untilSample -= weight;
      if (untilSample >= 0) {
        return;
      }
      // Even steps would fall in with the rhythm of two streams that take turns.
      random = random * 1_664_525 + 1_013_904_223;
      untilSample += Math.round(grain * (1 + random * 0x1p-32));
    }
    int cell = cellFor(hash);
    if (isLive(cell) && cells[cell + HASH] != hash && buckets < mostBuckets) {
      rehash(Math.min(2 * buckets, mostBuckets));
      cell = cellFor(hash);
    }
    cells[cell + HASH] = hash;
    cells[cell + STAMP] = stamp;
    cells[cell + WEIGHT] = weight;
    cells[cell + DEADLINE] = ticks(deadline);
  }

  /** Looks for a key that enters a cache of {@code held} bytes after so many reads missed it. */
  void entered(int hash, long held, double reads, Reuse reuse) {
    int first = bucketOf(hash);
    for (int cell = first; cell < first + BUCKET; cell += FIELDS) {
      if (cells[cell + HASH] == hash && isLive(cell)) {
        int weight = cells[cell + WEIGHT];
        long bytes = Math.max(grain, weight);
        int layer = depths.layerOf(cells[cell + STAMP]);
        // No room would have kept an entry past its deadline.
        if (cells[cell + DEADLINE] >= now) {
          long depth = held + Math.max(weight, depths.depthOf(layer));
          reuse.countDepth(depth, reads * bytes / weight);
        }
        depths.add(layer, -bytes);
        cells[cell + WEIGHT] = 0;
        return;
      }
    }
  }

  /** Returns the cell that has the hash, or else a free one, or else the oldest. */
  private int cellFor(int hash) {
    int first = bucketOf(hash);
    int chosen = first;
    for (int cell = first; cell < first + BUCKET; cell += FIELDS) {
      if (cells[cell + HASH] == hash) {
        return cell;
      }
      if (cells[chosen + WEIGHT] != 0
          && (cells[cell + WEIGHT] == 0 || cells[cell + STAMP] - cells[chosen + STAMP] < 0)) {
        chosen = cell;
      }
    }
    return chosen;
  }

  private boolean isLive(int cell) {
    return cells[cell + WEIGHT] != 0 && depths.remembers(cells[cell + STAMP]);
  }

  private void rehash(int bucketCount) {
    int[] old = cells;
    cells = new int[bucketCount * BUCKET];
    buckets = bucketCount;
    for (int cell = 0; cell < old.length; cell += FIELDS) {
      if (old[cell + WEIGHT] != 0 && depths.remembers(old[cell + STAMP])) {
        System.arraycopy(old, cell, cells, cellFor(old[cell + HASH]), FIELDS);
      }
    }
  }

  private static int ticks(long nanos) {
    return (int) Math.min(Integer.MAX_VALUE, nanos >> TICK_BITS);
  }

  private int bucketOf(int hash) {
    int mixed = hash * 0x9E3779B9;
    mixed = (mixed ^ (mixed >>> 15)) * 0x85EBCA6B;
    return (int) ((Integer.toUnsignedLong(mixed) * buckets) >>> Integer.SIZE) * BUCKET;
  }
}
