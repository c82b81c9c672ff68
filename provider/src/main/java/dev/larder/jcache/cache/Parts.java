package dev.larder.jcache.cache;

import dev.larder.config.Setting;
import dev.larder.copy.Copier;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.RemovalListener;
import dev.larder.jcache.Weigher;
import dev.larder.jcache.event.Events;
import dev.larder.jcache.expiry.Expiry;
import dev.larder.jcache.integration.Customisations;
import dev.larder.jcache.integration.Loading;
import dev.larder.jcache.integration.Writing;
import dev.larder.jcache.management.Statistics;
import javax.cache.Cache;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import org.jspecify.annotations.Nullable;

/**
 * What a cache is made of, apart from its storage.
 *
 * @param loading present if the cache has a loader, which {@code loadAll} uses even without
 *     read-through
 * @param writing present if the cache writes through
 */
public record Parts<K, V>(
    String name,
    ManagerContext context,
    ResolvedConfiguration<K, V> configuration,
    Copier copier,
    Statistics statistics,
    Expiry expiry,
    Events<K, V> events,
    @Nullable Loading<K, V> loading,
    @Nullable Writing<K, V> writing,
    @Nullable Weigher<? super K, ? super V> weigher) {

  static <K, V> Parts<K, V> assemble(
      Cache<K, V> cache,
      ManagerContext context,
      ResolvedConfiguration<K, V> configuration,
      Customisations made) {
    String name = cache.getName();
    CompleteConfiguration<K, V> standard = configuration.jcache();
    Copier copier =
        configuration.settings().isOn(Setting.STORE_BY_VALUE)
            ? Copier.byValue(name, context.manager().getClassLoader())
            : Copier.byReference();
    Statistics statistics = new Statistics(context.time());
    CacheLoader<K, V> loader = made.createIfAny(standard.getCacheLoaderFactory(), "loader");
    CacheWriter<? super K, ? super V> writer =
        made.createIfAny(standard.getCacheWriterFactory(), "writer");
    Expiry expiry =
        new Expiry(
            name,
            made.create(standard.getExpiryPolicyFactory(), "expiry policy"),
            configuration.settings(),
            loader != null && standard.isReadThrough(),
            context.time());
    return new Parts<>(
        name,
        context,
        configuration,
        copier,
        statistics,
        expiry,
        new Events<>(cache, copier, context.sizer(), context.background().callbacks(), made),
        loader == null ? null : new Loading<>(name, loader, statistics, context.time()),
        writer == null || !standard.isWriteThrough() ? null : new Writing<>(name, writer),
        made.createIfAny(configuration.weigherFactory(), "weigher"));
  }

  /** Returns the loader that misses go to, if the cache reads through. */
  @Nullable Loading<K, V> readThrough() {
    return configuration.jcache().isReadThrough() ? loading : null;
  }

  /** Returns the one source of removal, expiry and eviction events, and of their statistics. */
  public RemovalListener<K, Object> departures() {
    return (cause, key, content, replacement) -> {
      Object value = Expiring.valueOf(content);
      switch (cause) {
        case REMOVED -> {
          statistics.recordRemoval();
          events.removed(key, value);
        }
        case EXPIRED -> events.expired(key, value);
        case BOUND, BUDGET, OVERSIZED, TRIMMED -> {
          statistics.recordEviction();
          events.evicted(key, value);
        }
        case REPLACED, CLEARED -> {}
      }
    };
  }
}
