package dev.larder.jcache.integration;

import dev.larder.core.load.BatchSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheLoaderException;
import org.jspecify.annotations.Nullable;

/** Calls a loader, and turns its exceptions into the one that JCache names. */
public final class LoaderSource<K, V> implements BatchSource<K, V> {
  private final String cacheName;
  private final CacheLoader<K, V> loader;

  public LoaderSource(String cacheName, CacheLoader<K, V> loader) {
    this.cacheName = cacheName;
    this.loader = loader;
  }

  @Override
  public CompletableFuture<@Nullable V> start(K key) {
    return CompletableFuture.<@Nullable V>completedFuture(call(() -> loader.load(key)));
  }

  @Override
  public Map<K, V> loadAll(List<K> keys) {
    Map<K, V> loaded = call(() -> loader.loadAll(keys));
    return loaded == null ? Map.of() : loaded;
  }

  private <T> @Nullable T call(Supplier<@Nullable T> load) {
    try {
      return load.get();
    } catch (CacheLoaderException e) {
      throw e;
    } catch (Exception e) {
      Interrupts.restoreAfter(e);
      throw new CacheLoaderException("The loader of cache '" + cacheName + "' failed", e);
    }
  }
}
