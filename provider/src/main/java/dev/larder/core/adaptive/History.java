package dev.larder.core.adaptive;

import org.jspecify.annotations.Nullable;

/**
 * What is remembered of keys that left: the score, the region they left from, and when.
 *
 * <p>A record is one long, and holds part of a hash in place of the key. A full bucket gives up its
 * lowest score. Pages are allocated on first use, so a cache that never evicts pays nothing, and no
 * call clears a large array.
 */
final class History {
  /** Stands for no record. */
  static final long NONE = 0;

  /** Departure times wrap around at this width. */
  static final int TIME_BITS = 14;

  private static final int RECORDS_PER_ENTRY = 3;
  private static final int BUCKET = 8;
  private static final int PAGE = 4096;

  private static final int TIME_SHIFT = Scores.BITS;
  private static final int LAST_USE_SHIFT = TIME_SHIFT + TIME_BITS;
  private static final int REGION_SHIFT = LAST_USE_SHIFT + LruShadow.EPOCH_BITS;
  private static final int FINGERPRINT_SHIFT = REGION_SHIFT + 1;

  private final Scores scores;
  private long[] @Nullable [] pages = new long[0][];
  private int buckets;
  private int sizedFor;

  History(Scores scores) {
    this.scores = scores;
  }

  static int score(long record) {
    return (int) record & ((1 << Scores.BITS) - 1);
  }

  static int time(long record) {
    return (int) (record >>> TIME_SHIFT) & ((1 << TIME_BITS) - 1);
  }

  static int lastUse(long record) {
    return (int) (record >>> LAST_USE_SHIFT) & ((1 << LruShadow.EPOCH_BITS) - 1);
  }

  static int region(long record) {
    return (int) (record >>> REGION_SHIFT) & 1;
  }

  /** Starts afresh if the number of entries is far from the one that the table was sized for. */
  void fit(int entries) {
    if (entries > 2L * sizedFor || entries < sizedFor / 4) {
      sizedFor = entries;
      buckets = (int) ((long) entries * RECORDS_PER_ENTRY / BUCKET) + 1;
      pages = new long[buckets / (PAGE / BUCKET) + 1][];
    }
  }

  /** Removes and returns a key's record, or {@link #NONE}. */
  long take(int hash) {
    long mixed = mix(hash);
    int bucket = bucketOf(mixed);
    long[] page = buckets == 0 ? null : pages[bucket / (PAGE / BUCKET)];
    if (page != null) {
      int first = bucket % (PAGE / BUCKET) * BUCKET;
      for (int cell = first; cell < first + BUCKET; cell++) {
        long record = page[cell];
        if (record >>> FINGERPRINT_SHIFT == fingerprint(mixed)) {
          page[cell] = NONE;
          return record;
        }
      }
    }
    return NONE;
  }

  /** Remembers a key. The table must have been {@linkplain #fit fitted}. */
  void put(int hash, int score, int lastUse, int region, int time) {
    long mixed = mix(hash);
    int bucket = bucketOf(mixed);
    long[] page = pages[bucket / (PAGE / BUCKET)];
    if (page == null) {
      page = new long[(int) Math.min(PAGE, (long) buckets * BUCKET)];
      pages[bucket / (PAGE / BUCKET)] = page;
    }
    page[leastValued(page, bucket % (PAGE / BUCKET) * BUCKET)] =
        fingerprint(mixed) << FINGERPRINT_SHIFT
            | (long) region << REGION_SHIFT
            | (long) lastUse << LAST_USE_SHIFT
            | (long) time << TIME_SHIFT
            | score;
  }

  private int leastValued(long[] page, int first) {
    int least = first;
    float fewest = Float.MAX_VALUE;
    for (int cell = first; cell < first + BUCKET; cell++) {
      if (page[cell] == NONE) {
        return cell;
      }
      float uses = scores.uses(score(page[cell]));
      if (uses < fewest) {
        fewest = uses;
        least = cell;
      }
    }
    return least;
  }

  private int bucketOf(long mixed) {
    return (int) (((mixed >>> Integer.SIZE) * buckets) >>> Integer.SIZE);
  }

  /** Odd, so that no record is {@link #NONE}. */
  private static long fingerprint(long mixed) {
    return (mixed & (-1L >>> FINGERPRINT_SHIFT)) | 1;
  }

  private static long mix(int hash) {
    long mixed = hash * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
    return mixed ^ (mixed >>> 32);
  }
}
