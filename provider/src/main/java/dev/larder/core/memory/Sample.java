package dev.larder.core.memory;

import dev.larder.core.size.Boundary;
import dev.larder.core.size.Doubt;
import dev.larder.core.size.Estimate;
import dev.larder.core.size.FullWalk;
import dev.larder.core.size.Sizer;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.Store;
import java.util.concurrent.ThreadLocalRandom;

/**
 * What a typical entry takes in a cache that Larder does not weigh.
 *
 * @param entries how many the cache had
 */
record Sample(long bytesEach, Doubt doubt, long entries) {
  static final Sample NONE = new Sample(0, Doubt.SLIGHT, 0);

  private static final int PROBES = 64;

  /** One walk takes in all, and the first entry only clears the way of what they all share. */
  static Sample of(Store<?, Object> store, Scales scales, long enoughBytes) {
    int positions = store.positions();
    int stride = Math.max(1, positions / PROBES);
    FullWalk walk = new Sizer().fully(Boundary.NONE, Long.MAX_VALUE);
    long first = 0;
    int overhead = 0;
    int found = 0;
    for (int at = ThreadLocalRandom.current().nextInt(stride);
        at < positions && walk.counted() - first < enoughBytes;
        at += stride) {
      Object key = store.keyAt(at);
      Object content = key == null ? null : store.peek(key, key.hashCode());
      if (content != null) {
        walk.include(Expiring.valueOf(content)).include(key);
        overhead = scales.overhead(content);
        first = found++ == 0 ? walk.counted() : first;
      }
    }
    long each = found > 1 ? (walk.counted() - first) / (found - 1) : first;
    // A sample can miss the few large entries, so there is always some doubt.
    Doubt doubt = Estimate.doubt(walk.estimate()) == Doubt.BLIND ? Doubt.BLIND : Doubt.SLIGHT;
    return new Sample(each + overhead, doubt, store.count());
  }
}
