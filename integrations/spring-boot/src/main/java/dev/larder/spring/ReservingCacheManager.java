package dev.larder.spring;

import dev.larder.jcache.LarderConfiguration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.StreamSupport;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.expiry.EternalExpiryPolicy;
import org.jspecify.annotations.Nullable;

/**
 * Tries out caches that do not exist yet, so that whatever would fail their first use fails now.
 * The names stay free: the application may still create such a cache in its own way.
 */
class ReservingCacheManager extends ForwardingCacheManager {
  /** Trial caches that stay open to keep their directory from another process. Nobody sees them. */
  private final Map<String, Cache<?, ?>> reserved = new ConcurrentHashMap<>();

  private final ReentrantLock lock = new ReentrantLock();
  private volatile boolean trying;

  ReservingCacheManager(CacheManager delegate) {
    super(delegate);
  }

  /**
   * Returns the settings that the cache has, or would have if it were made from the template.
   *
   * @throws javax.cache.CacheException if it cannot be made
   */
  LarderConfiguration<?, ?> tryOut(String name, Configuration<?, ?> template) {
    lock.lock();
    trying = true;
    try {
      Cache<?, ?> existing = allNames().contains(name) ? super.getCache(name) : null;
      if (existing != null) {
        return Caches.settingsOf(existing);
      }
      Cache<?, ?> trial = super.createCache(name, withoutCallbacks(template));
      LarderConfiguration<?, ?> settings = Caches.settingsOf(trial);
      if (settings.getDiskPath().isPresent()) {
        reserved.put(name, trial);
      } else {
        trial.close();
      }
      return settings;
    } finally {
      trying = false;
      lock.unlock();
    }
  }

  @Override
  public <K, V, C extends Configuration<K, V>> Cache<K, V> createCache(
      String name, C configuration) {
    release(name);
    return super.createCache(name, configuration);
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name, Class<K> keyType, Class<V> valueType) {
    release(name);
    return super.getCache(name, keyType, valueType);
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name) {
    release(name);
    return super.getCache(name);
  }

  @Override
  public void destroyCache(String name) {
    release(name);
    super.destroyCache(name);
  }

  @Override
  public Iterable<String> getCacheNames() {
    return allNames().stream().filter(name -> !reserved.containsKey(name)).toList();
  }

  private List<String> allNames() {
    return StreamSupport.stream(super.getCacheNames().spliterator(), false).toList();
  }

  private void release(String name) {
    if (!trying && !reserved.containsKey(name)) {
      return;
    }
    lock.lock();
    try {
      Cache<?, ?> trial = reserved.get(name);
      if (trial != null) {
        trial.close();
        reserved.remove(name);
      }
    } finally {
      lock.unlock();
    }
  }

  /** Closing a cache closes its loader, writer, listeners and policy, which may be shared beans. */
  private static <K, V> Configuration<K, V> withoutCallbacks(Configuration<K, V> template) {
    if (!(template instanceof CompleteConfiguration<K, V> complete)) {
      return template;
    }
    var bare = new LarderConfiguration<>(complete);
    complete
        .getCacheEntryListenerConfigurations()
        .forEach(bare::removeCacheEntryListenerConfiguration);
    bare.setCacheLoaderFactory(null).setReadThrough(false);
    bare.setCacheWriterFactory(null).setWriteThrough(false);
    return bare.setExpiryPolicyFactory(EternalExpiryPolicy.factoryOf());
  }
}
