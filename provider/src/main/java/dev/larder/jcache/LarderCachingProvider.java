package dev.larder.jcache;

import com.google.auto.service.AutoService;
import dev.larder.jcache.manager.LarderCacheManager;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import javax.cache.CacheManager;
import javax.cache.configuration.OptionalFeature;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * Larder's JCache provider, which {@link javax.cache.Caching} finds by itself.
 *
 * <p>There is one manager for each URI and class loader, until it is closed. A {@code classpath:},
 * {@code file:} or {@code jar:} URI names a settings file; {@code larder:<any name>} only tells
 * managers apart. The default class loader is the calling thread's context class loader.
 */
@AutoService(CachingProvider.class)
public final class LarderCachingProvider implements CachingProvider {
  private static final URI DEFAULT_URI = URI.create("larder:default");

  private record Identity(URI uri, ClassLoader classLoader) {}

  private final ReentrantLock lock = new ReentrantLock();
  private final Map<Identity, CacheManager> managers = new HashMap<>();

  /** Creates a provider with managers of its own. */
  public LarderCachingProvider() {}

  @Override
  public CacheManager getCacheManager(
      @Nullable URI uri, @Nullable ClassLoader classLoader, @Nullable Properties properties) {
    Identity identity = identify(uri, classLoader);
    lock.lock();
    try {
      CacheManager manager = managers.get(identity);
      if (manager == null || manager.isClosed()) {
        manager =
            new LarderCacheManager(
                this,
                identity.uri,
                identity.classLoader,
                properties == null ? getDefaultProperties() : properties,
                null,
                closed -> forget(identity, closed));
        managers.put(identity, manager);
      }
      return manager;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public CacheManager getCacheManager(@Nullable URI uri, @Nullable ClassLoader classLoader) {
    return getCacheManager(uri, classLoader, null);
  }

  @Override
  public CacheManager getCacheManager() {
    return getCacheManager(null, null, null);
  }

  @Override
  public ClassLoader getDefaultClassLoader() {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return context == null ? LarderCachingProvider.class.getClassLoader() : context;
  }

  @Override
  public URI getDefaultURI() {
    return DEFAULT_URI;
  }

  @Override
  public Properties getDefaultProperties() {
    return new Properties();
  }

  @Override
  public boolean isSupported(OptionalFeature feature) {
    return feature == OptionalFeature.STORE_BY_REFERENCE;
  }

  @Override
  public void close() {
    closeAll(identity -> true);
  }

  @Override
  public void close(@Nullable ClassLoader classLoader) {
    ClassLoader closing = identify(null, classLoader).classLoader;
    closeAll(identity -> identity.classLoader == closing);
  }

  @Override
  public void close(@Nullable URI uri, @Nullable ClassLoader classLoader) {
    closeAll(identify(uri, classLoader)::equals);
  }

  private Identity identify(@Nullable URI uri, @Nullable ClassLoader classLoader) {
    return new Identity(
        uri == null ? DEFAULT_URI : uri,
        classLoader == null ? getDefaultClassLoader() : classLoader);
  }

  private void closeAll(Predicate<Identity> chosen) {
    List<CacheManager> closing;
    lock.lock();
    try {
      closing =
          managers.entrySet().stream()
              .filter(entry -> chosen.test(entry.getKey()))
              .map(Map.Entry::getValue)
              .toList();
    } finally {
      lock.unlock();
    }
    closing.forEach(CacheManager::close);
  }

  private void forget(Identity identity, CacheManager manager) {
    lock.lock();
    try {
      managers.remove(identity, manager);
    } finally {
      lock.unlock();
    }
  }
}
