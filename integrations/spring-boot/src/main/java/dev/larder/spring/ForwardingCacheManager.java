package dev.larder.spring;

import java.net.URI;
import java.util.Properties;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/** Passes every call on to another manager. */
abstract class ForwardingCacheManager implements CacheManager {
  private final CacheManager delegate;

  ForwardingCacheManager(CacheManager delegate) {
    this.delegate = delegate;
  }

  @Override
  public <K, V, C extends Configuration<K, V>> Cache<K, V> createCache(
      String name, C configuration) {
    return delegate.createCache(name, configuration);
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name, Class<K> keyType, Class<V> valueType) {
    return delegate.getCache(name, keyType, valueType);
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name) {
    return delegate.getCache(name);
  }

  @Override
  public void destroyCache(String name) {
    delegate.destroyCache(name);
  }

  @Override
  public void close() {
    delegate.close();
  }

  @Override
  public CachingProvider getCachingProvider() {
    return delegate.getCachingProvider();
  }

  @Override
  public URI getURI() {
    return delegate.getURI();
  }

  @Override
  public ClassLoader getClassLoader() {
    return delegate.getClassLoader();
  }

  @Override
  public Properties getProperties() {
    return delegate.getProperties();
  }

  @Override
  public Iterable<String> getCacheNames() {
    return delegate.getCacheNames();
  }

  @Override
  public void enableManagement(String name, boolean enabled) {
    delegate.enableManagement(name, enabled);
  }

  @Override
  public void enableStatistics(String name, boolean enabled) {
    delegate.enableStatistics(name, enabled);
  }

  @Override
  public boolean isClosed() {
    return delegate.isClosed();
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return delegate.unwrap(type);
  }
}
