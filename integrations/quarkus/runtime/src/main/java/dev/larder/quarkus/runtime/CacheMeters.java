package dev.larder.quarkus.runtime;

import static java.util.Objects.requireNonNull;

import dev.larder.core.engine.Entries;
import dev.larder.jcache.LarderCache;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.cache.CacheMeterBinder;
import java.util.function.ToLongFunction;

/** Micrometer's usual cache meters, and the bytes. Loaded only when Micrometer is present. */
final class CacheMeters extends CacheMeterBinder<LarderCache<?, ?>> {
  private CacheMeters(LarderCache<?, ?> cache) {
    super(cache, cache.getName(), Tags.empty());
  }

  /** Quarkus adds its registries to the global one, and empties that at shutdown. */
  static void register(LarderCache<?, ?> cache) {
    new CacheMeters(cache).bindTo(Metrics.globalRegistry);
  }

  @Override
  protected Long size() {
    return read(LarderCache::size);
  }

  @Override
  protected long hitCount() {
    return read(cache -> cache.statistics().getCacheHits());
  }

  @Override
  protected Long missCount() {
    return read(cache -> cache.statistics().getCacheMisses());
  }

  @Override
  protected Long evictionCount() {
    return read(cache -> cache.statistics().getCacheEvictions());
  }

  @Override
  protected long putCount() {
    return read(cache -> cache.statistics().getCachePuts());
  }

  @Override
  protected void bindImplementationSpecificMetrics(MeterRegistry registry) {
    Gauge.builder("cache.bytes", getCache(), CacheMeters::bytes)
        .tags(getTagsWithCacheName())
        .baseUnit(BaseUnits.BYTES)
        .description("The estimated bytes of the entries on the heap")
        .register(registry);
    count(
        registry,
        "cache.stale.answers",
        "Expired values that stood in for failed loads",
        entries -> entries.loadCounts().staleAnswers());
    count(
        registry,
        "cache.refreshes",
        "Reloads in the background, failed ones included",
        entries -> entries.loadCounts().refreshes());
    count(
        registry,
        "cache.refresh.failures",
        "Reloads in the background that failed",
        entries -> entries.loadCounts().refreshFailures());
    count(
        registry,
        "cache.keys.unsupported",
        "Uses of keys that the second level cannot hold",
        Entries::unsupportedKeys);
  }

  private void count(
      MeterRegistry registry,
      String name,
      String description,
      ToLongFunction<Entries<?, ?>> figure) {
    FunctionCounter.builder(
            name,
            requireNonNull(getCache()),
            cache -> (double) figure.applyAsLong(cache.unwrap(Entries.class)))
        .tags(getTagsWithCacheName())
        .description(description)
        .register(registry);
  }

  private static double bytes(LarderCache<?, ?> cache) {
    long bytes = cache.isClosed() ? 0 : cache.bytes();
    return bytes < 0 ? Double.NaN : (double) bytes;
  }

  private long read(ToLongFunction<LarderCache<?, ?>> figure) {
    LarderCache<?, ?> cache = getCache();
    return cache == null || cache.isClosed() ? 0 : figure.applyAsLong(cache);
  }
}
