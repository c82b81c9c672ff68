package dev.larder.jcache.management;

import dev.larder.core.curve.HitRatioCurve;
import dev.larder.core.engine.Bounds;
import dev.larder.core.engine.Room;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cache's sampled hit ratios around its present size. A framework's face gets it by {@code
 * unwrap}.
 *
 * @param points from the smallest size to the largest; empty until gets are sampled
 */
public record SizeCurve(List<Point> points) {
  private static final double[] FACTORS = {0.125, 0.25, 0.5, 1, 2, 4, 8};

  /**
   * The hit ratio at one size.
   *
   * @param factor the size, as a multiple of the present one
   * @param bytes the size in bytes, or -1 if entries are not weighed
   */
  public record Point(double factor, long entries, long bytes, double hitRatio) {}

  /** Reads the samples, which are null while the curve is off. */
  public static SizeCurve of(Room<?, ?> room, @Nullable HitRatioCurve samples) {
    long count = room.count();
    long bytes = room.bytes();
    double entryBytes = bytes > 0 && count > 0 ? (double) bytes / count : Double.NaN;
    double present = presentSize(room, count, entryBytes);
    List<Point> points = new ArrayList<>();
    for (double factor : FACTORS) {
      long entries = Math.round(factor * present);
      double hitRatio = samples == null ? Double.NaN : samples.hitRatio(entries);
      if (!Double.isNaN(hitRatio)) {
        long size = Double.isNaN(entryBytes) ? -1 : Math.round(entries * entryBytes);
        points.add(new Point(factor, entries, size, hitRatio));
      }
    }
    return new SizeCurve(List.copyOf(points));
  }

  /** Returns the entries that the cache's own bounds have room for, or else those it holds. */
  private static double presentSize(Room<?, ?> room, long count, double entryBytes) {
    double most = (double) room.maxEntries();
    if (room.maxWeight() != Bounds.NONE && !Double.isNaN(entryBytes)) {
      return Math.min(most, (double) room.maxWeight() / entryBytes);
    }
    return room.maxEntries() == Bounds.NONE ? (double) count : most;
  }
}
