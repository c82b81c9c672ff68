package dev.larder.disk;

/**
 * The sizes that follow from {@code disk.max-bytes}. They share out the room between the bound and
 * twice the bound: at most 0.22 of it for the index, 0.55 for dead records, and the rest for the
 * tail and the dead part of the oldest segment.
 */
record Geometry(long maxBytes) {
  /** What an entry counts as at least, which keeps the index small beside the bound. */
  static final int MIN_ENTRY_BYTES = 256;

  /** As many slots as one mapping can hold. */
  private static final int MAX_ENTRIES = 1 << 25;

  private static final int KIB = 1 << 10;
  private static final int MIB = 1 << 20;
  private static final int PAGE_BYTES = 4 * KIB;

  static int charge(int recordBytes) {
    return Math.max(recordBytes, MIN_ENTRY_BYTES);
  }

  int maxEntries() {
    return (int) clamp(maxBytes / MIN_ENTRY_BYTES, 1, MAX_ENTRIES);
  }

  /** The size of the tail, and so of each commit. Stored files depend on it. */
  int tailBytes() {
    long bytes =
        Math.max(clamp(maxBytes / 64, 32 * KIB, 256 * KIB), Math.min(maxBytes / 4096, 4 * MIB));
    return (int) (bytes - bytes % PAGE_BYTES);
  }

  /** The log's length from which live records are moved on. Small files waste more. */
  long cleaningLength() {
    return (long) (maxBytes * (maxBytes < 8 * MIB ? 1.15 : 1.4));
  }

  /** The length that the log never passes. */
  long maxLength() {
    return Math.max(cleaningLength(), (long) (cleaningLength() + maxBytes * 0.15));
  }

  /** The length of log from which a new file is begun. */
  long segmentBytes() {
    return Math.max(128 * KIB, maxBytes / 16);
  }

  private static long clamp(long value, long min, long max) {
    return Math.max(min, Math.min(value, max));
  }
}
