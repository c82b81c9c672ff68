package dev.larder.benchmarks.heap;

import java.util.Arrays;
import java.util.SplittableRandom;

/** The keys of the benchmarks. */
final class Keys {
  private static final double ZIPF_EXPONENT = 0.99;

  private Keys() {}

  /** Returns a new box for a key. Keys are scattered, so no table finds them in tidy order. */
  static Long ofRank(long rank) {
    long mixed = (rank + 1) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }

  /** Returns a seeded Zipf sample. Its keys equal the stored ones, but are other objects. */
  static Long[] zipf(int distinct, int length) {
    double[] cumulative = new double[distinct];
    Arrays.setAll(cumulative, rank -> Math.pow(rank + 1, -ZIPF_EXPONENT));
    for (int rank = 1; rank < distinct; rank++) {
      cumulative[rank] += cumulative[rank - 1];
    }
    SplittableRandom random = new SplittableRandom(107);
    Long[] boxes = new Long[distinct];
    Long[] sample = new Long[length];
    for (int i = 0; i < length; i++) {
      int found = Arrays.binarySearch(cumulative, random.nextDouble(cumulative[distinct - 1]));
      int rank = found < 0 ? ~found : found;
      if (boxes[rank] == null) {
        boxes[rank] = ofRank(rank);
      }
      sample[i] = boxes[rank];
    }
    return sample;
  }
}
