package dev.larder.jcache.integration;

import dev.larder.core.time.Time;
import dev.larder.jcache.management.Statistics;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheLoaderException;
import org.jspecify.annotations.Nullable;

/** Calls a loader, times it, and turns its exceptions into the one that JCache names. */
public final class Loading<K, V> {
  private final String cacheName;
  private final CacheLoader<K, V> loader;
  private final Statistics statistics;
  private final Time time;

  public Loading(String cacheName, CacheLoader<K, V> loader, Statistics statistics, Time time) {
    this.cacheName = cacheName;
    this.loader = loader;
    this.statistics = statistics;
    this.time = time;
  }

  public @Nullable V load(K key) {
    return call(() -> loader.load(key));
  }

  /** The result may lack keys, or map them to null. */
  public Map<K, V> loadAll(List<K> keys) {
    Map<K, V> loaded = call(() -> loader.loadAll(keys));
    return loaded == null ? Map.of() : loaded;
  }

  private <T> @Nullable T call(Supplier<@Nullable T> load) {
    long started = time.now();
    boolean failed = true;
    int[] depth = Nesting.enter();
    try {
      T loaded = load.get();
      failed = false;
      return loaded;
    } catch (CacheLoaderException e) {
      throw e;
    } catch (Exception e) {
      Interrupts.restoreAfter(e);
      throw new CacheLoaderException("The loader of cache '" + cacheName + "' failed", e);
    } finally {
      depth[0]--;
      statistics.recordLoad(time.now() - started, failed);
    }
  }
}
