package dev.larder.spring;

import dev.larder.core.engine.Entries;
import dev.larder.core.load.LoadCounts;
import dev.larder.jcache.LarderCache;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.BaseUnits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import javax.cache.Cache;

/**
 * Keeps one registry's meters in step with the caches. Names, types and tags are those that Boot
 * gives any JCache cache, so that dashboards carry over; the others come on top.
 */
final class CacheMeters implements ObservableCacheManager.Observer {
  private final MeterRegistry registry;
  private final String managerName;
  private final Map<String, List<Meter>> metersByCache = new HashMap<>();

  CacheMeters(MeterRegistry registry, String managerName) {
    this.managerName = managerName;
    this.registry = registry;
  }

  @Override
  public void added(Cache<?, ?> added) {
    LarderCache<?, ?> cache = added.unwrap(LarderCache.class);
    String name = cache.getName();
    Tags tags = Tags.of("cache", name, "name", name, "cache.manager", managerName);
    Entries<?, ?> core = added.unwrap(Entries.class);
    LoadCounts loads = core.loadCounts();
    metersByCache.put(
        name,
        List.of(
            counter(
                "cache.gets",
                "Look-ups, by result",
                tags.and("result", "hit"),
                cache,
                c -> c.statistics().getCacheHits()),
            counter(
                "cache.gets",
                "Look-ups, by result",
                tags.and("result", "miss"),
                cache,
                c -> c.statistics().getCacheMisses()),
            counter(
                "cache.puts", "Entries written", tags, cache, c -> c.statistics().getCachePuts()),
            counter(
                "cache.evictions",
                "Entries dropped for lack of room",
                tags,
                cache,
                c -> c.statistics().getCacheEvictions()),
            counter(
                "cache.stale.answers",
                "Calls answered with an expired value, because the load failed",
                tags,
                loads,
                LoadCounts::staleAnswers),
            counter(
                "cache.refreshes",
                "Loads started in the background",
                tags,
                loads,
                LoadCounts::refreshes),
            counter(
                "cache.refresh.failures",
                "Loads in the background that failed",
                tags,
                loads,
                LoadCounts::refreshFailures),
            counter(
                "cache.keys.unsupported",
                "Uses of keys that the disk or Redis level cannot hold",
                tags,
                core,
                Entries::unsupportedKeys),
            gauge("cache.removals", cache, c -> c.statistics().getCacheRemovals())
                .description("Entries removed by the application")
                .tags(tags)
                .register(registry),
            gauge("cache.size", cache, LarderCache::size)
                .description("Entries on the heap")
                .tags(tags)
                .register(registry),
            gauge("cache.bytes", cache, LarderCache::bytes)
                .description("Estimated bytes on the heap, unless only entries are bounded")
                .baseUnit(BaseUnits.BYTES)
                .tags(tags)
                .register(registry)));
  }

  @Override
  public void removed(String cacheName) {
    List<Meter> meters = metersByCache.remove(cacheName);
    if (meters != null) {
      meters.forEach(registry::remove);
    }
  }

  private <T> Meter counter(
      String name, String description, Tags tags, T owner, ToDoubleFunction<T> count) {
    return FunctionCounter.builder(name, owner, count)
        .description(description)
        .tags(tags)
        .register(registry);
  }

  /** Reports NaN, which is Micrometer's "unknown", for a closed cache or a negative figure. */
  private static Gauge.Builder<LarderCache<?, ?>> gauge(
      String name, LarderCache<?, ?> cache, ToDoubleFunction<LarderCache<?, ?>> figure) {
    return Gauge.builder(
        name,
        cache,
        c -> {
          double value = c.isClosed() ? -1 : figure.applyAsDouble(c);
          return value < 0 ? Double.NaN : value;
        });
  }
}
