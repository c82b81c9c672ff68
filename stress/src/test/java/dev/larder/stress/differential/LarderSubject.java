package dev.larder.stress.differential;

import dev.larder.core.EvictionPolicy;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import java.util.Random;
import javax.cache.CacheManager;
import javax.cache.management.CacheStatisticsMXBean;

/** Larder as it is. Expired entries stay until its timer or a later step finds them. */
final class LarderSubject extends Subject {
  LarderSubject(CacheManager manager, Setup setup, Random random) {
    super(manager, bounds(random), setup);
  }

  /** No bound is ever reached, but each kind has paths of its own. */
  private static LarderConfiguration<Integer, Box> bounds(Random random) {
    var configuration = new LarderConfiguration<Integer, Box>();
    configuration.setPolicy(random.nextInt(3) == 0 ? EvictionPolicy.ADAPTIVE : EvictionPolicy.LRU);
    return random.nextInt(3) == 0 ? configuration : configuration.setMaxEntries(Step.KEYS);
  }

  @Override
  CacheStatisticsMXBean statistics() {
    return cache.unwrap(LarderCache.class).statistics();
  }

  @Override
  Outcome run(Step step) {
    // Clearing is silent, also about entries that have expired and are yet to be reported.
    if (step.operation() == Operation.CLEAR) {
      for (int key = 0; key < Step.KEYS; key++) {
        if (!cache.containsKey(key)) {
          cache.remove(key, new Box(0));
        }
      }
    }
    return super.run(step);
  }
}
