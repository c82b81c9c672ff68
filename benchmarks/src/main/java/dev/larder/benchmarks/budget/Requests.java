package dev.larder.benchmarks.budget;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** The gets of a mix, in order. The first half warms the caches up, and the second is counted. */
final class Requests {
  final int caches;
  final int length;

  // By request. A key is the number of the first request for it, so no two caches share one.
  final int[] cache;
  final int[] key;
  final int[] bytes;

  private final List<Map<Long, Integer>> firstRequests = new ArrayList<>();
  private int added;

  Requests(int caches, int length) {
    this.caches = caches;
    this.length = length;
    cache = new int[length];
    key = new int[length];
    bytes = new int[length];
    for (int i = 0; i < caches; i++) {
      firstRequests.add(new HashMap<>());
    }
  }

  void add(int toCache, long ownKey, int valueBytes) {
    cache[added] = toCache;
    key[added] = firstRequests.get(toCache).computeIfAbsent(ownKey, unused -> added);
    bytes[added++] = valueBytes;
  }

  boolean counts(int request) {
    return request >= length / 2;
  }

  /** Makes each request in turn, and returns the percentage of those counted that hit. */
  double hitRatio(IntPredicate hits) {
    int count = 0;
    for (int request = 0; request < length; request++) {
      count += hits.test(request) && counts(request) ? 1 : 0;
    }
    return percent(count);
  }

  double percent(long hits) {
    return 200.0 * hits / length;
  }
}
