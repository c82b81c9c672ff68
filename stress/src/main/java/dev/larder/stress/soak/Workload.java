package dev.larder.stress.soak;

import dev.larder.core.EvictionPolicy;
import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import javax.cache.CacheManager;

/** A manager whose caches between them use every kind of bound, expiry, listener and storage. */
final class Workload implements AutoCloseable {
  static final long BUDGET_BYTES = 2 << 20;
  private static final Duration LIFETIME = Duration.ofSeconds(1);
  private static final int KEYS = 16_000;
  private static final int BATCH = 256;
  private static final int BATCHES_PER_PASSING_CACHE = 64;

  private final CacheManager manager;
  private final List<SoakedCache> caches;
  private final AtomicLong batches = new AtomicLong();

  Workload() {
    Properties settings = new Properties();
    settings.setProperty("larder.budget", BUDGET_BYTES + "B");
    manager =
        new LarderCachingProvider()
            .getCacheManager(URI.create("larder:soak"), Workload.class.getClassLoader(), settings);
    var counted = byValue(false).setMaxEntries(2_000).setExpireAfterWrite(LIFETIME);
    var weighed =
        byValue(true)
            .setMaxBytes(2 << 20)
            .setPolicy(EvictionPolicy.ADAPTIVE)
            .setExpireAfterAccess(LIFETIME);
    var loaded =
        byValue(false)
            .setExpireAfterWrite(LIFETIME)
            .setRefreshAfter(Duration.ofMillis(50))
            .setStaleIfError(LIFETIME)
            .setExpiryJitter(0.1)
            .setCacheLoaderFactory(ParcelLoader::new)
            .setReadThrough(true);
    caches =
        List.of(
            new SoakedCache(manager, "counted", counted, /* synchronous= */ true),
            new SoakedCache(manager, "weighed", weighed, /* synchronous= */ false),
            new SoakedCache(manager, "loaded", loaded, /* synchronous= */ true));
  }

  private static LarderConfiguration<Long, Parcel> byValue(boolean byValue) {
    return new LarderConfiguration<Long, Parcel>().setStoreByValue(byValue);
  }

  /** Does a few hundred operations. The keys move on, so that anything kept per key piles up. */
  void runBatch() {
    long batch = batches.getAndIncrement();
    ThreadLocalRandom random = ThreadLocalRandom.current();
    if (batch % BATCHES_PER_PASSING_CACHE == 0) {
      String name = "passing-" + batch;
      var configuration = byValue(true).setExpireAfterWrite(Duration.ofHours(1));
      SoakedCache passing = new SoakedCache(manager, name, configuration, /* synchronous= */ false);
      for (int i = 0; i < BATCH; i++) {
        passing.operate(random.nextInt(64), random);
      }
      manager.destroyCache(name);
      return;
    }
    for (int i = 0; i < BATCH; i++) {
      long key = 4 * batch + (long) (KEYS * Math.pow(random.nextDouble(), 3));
      caches.get(random.nextInt(caches.size())).operate(key, random);
    }
  }

  long operations() {
    return batches.get() * BATCH;
  }

  long total(ToLongFunction<SoakedCache> figure) {
    return caches.stream().mapToLong(figure).sum();
  }

  List<String> check(Function<SoakedCache, List<String>> check) {
    List<String> violations = new ArrayList<>();
    caches.forEach(cache -> violations.addAll(check.apply(cache)));
    return violations;
  }

  @Override
  public void close() {
    manager.close();
  }
}
