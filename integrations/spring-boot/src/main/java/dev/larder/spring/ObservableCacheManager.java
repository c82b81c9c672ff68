package dev.larder.spring;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/** Tells of caches as they come and go, for which JCache has no event. */
class ObservableCacheManager extends ReservingCacheManager {
  /** Is called by one thread at a time. */
  interface Observer {
    void added(Cache<?, ?> cache);

    void removed(String cacheName);
  }

  private final List<Observer> observers = new ArrayList<>();
  private final Map<String, Cache<?, ?>> announced = new ConcurrentHashMap<>();

  ObservableCacheManager(CacheManager delegate) {
    super(delegate);
  }

  /** Tells the observer of the caches that exist, and from now on of every change. */
  synchronized void observe(Observer observer) {
    if (!isClosed()) {
      // A peer's settings file lists caches that the manager creates by itself.
      getCacheNames().forEach(this::getCache);
    }
    observers.add(observer);
    announced.values().forEach(observer::added);
  }

  @Override
  public <K, V, C extends Configuration<K, V>> Cache<K, V> createCache(
      String name, C configuration) {
    Cache<K, V> cache = super.createCache(name, configuration);
    announce(cache);
    return cache;
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name, Class<K> keyType, Class<V> valueType) {
    return announceIfNew(super.getCache(name, keyType, valueType));
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name) {
    return announceIfNew(super.getCache(name));
  }

  @Override
  public void destroyCache(String name) {
    super.destroyCache(name);
    withdrawIfClosed(name);
  }

  @Override
  public void close() {
    super.close();
    announced.keySet().forEach(this::withdrawIfClosed);
  }

  /** With {@code larder.create-missing}, a look-up may have created the cache. */
  private <K, V> @Nullable Cache<K, V> announceIfNew(@Nullable Cache<K, V> cache) {
    if (cache != null && !cache.equals(announced.get(cache.getName()))) {
      announce(cache);
    }
    return cache;
  }

  private synchronized void announce(Cache<?, ?> cache) {
    withdrawIfClosed(cache.getName());
    if (!cache.isClosed() && announced.putIfAbsent(cache.getName(), cache) == null) {
      observers.forEach(observer -> observer.added(cache));
    }
  }

  private synchronized void withdrawIfClosed(String name) {
    Cache<?, ?> cache = announced.get(name);
    if (cache != null && cache.isClosed()) {
      announced.remove(name);
      observers.forEach(observer -> observer.removed(name));
    }
  }
}
