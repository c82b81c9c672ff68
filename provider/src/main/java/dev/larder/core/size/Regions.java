package dev.larder.core.size;

/**
 * How the collector rounds up large objects. G1, ZGC and Shenandoah give each one whole regions,
 * whose rest nothing else may use: under G1 an array of half a region takes twice its size.
 *
 * @param largestPacked the size of the largest object that shares a region with others
 */
record Regions(long largestPacked, long regionBytes) {
  private static final long KILOBYTE = 1 << 10;
  private static final long MEGABYTE = 1 << 20;
  private static final Regions CURRENT = ofThisJvm();

  /** Returns the heap that an object of this size takes. */
  static long occupiedBy(long bytes) {
    long region = CURRENT.regionBytes;
    return bytes <= CURRENT.largestPacked ? bytes : (bytes + region - 1) / region * region;
  }

  private static Regions ofThisJvm() {
    long heap = Runtime.getRuntime().maxMemory();
    if (Layout.flag("UseG1GC", false)) {
      long region = Long.parseLong(Layout.option("G1HeapRegionSize", "0"));
      if (region > 0) {
        return new Regions(region / 2, region);
      }
    } else if (Layout.flag("UseZGC", false)) {
      // An object may take an eighth of a small or medium page. A tiny heap has no medium ones.
      return new Regions(powerOfTwo(heap / 32, 2 * MEGABYTE, 32 * MEGABYTE) / 8, 2 * MEGABYTE);
    } else if (Layout.flag("UseShenandoahGC", false)) {
      long region = powerOfTwo(heap / 2048, 256 * KILOBYTE, 32 * MEGABYTE);
      return new Regions(region, region);
    }
    return new Regions(Long.MAX_VALUE, 1);
  }

  private static long powerOfTwo(long wanted, long least, long most) {
    return Long.highestOneBit(Math.max(least, Math.min(most, wanted)));
  }
}
