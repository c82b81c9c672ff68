package dev.larder.jcache;

import static java.util.Objects.requireNonNullElse;

import com.google.auto.service.AutoService;
import dev.larder.jcache.manager.LarderCacheManager;
import dev.larder.jcache.manager.OpenManagers;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import javax.cache.CacheManager;
import javax.cache.configuration.OptionalFeature;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * Larder's JCache provider, which {@link javax.cache.Caching} finds by itself.
 *
 * <p>There is one manager for each URI and class loader, until it is closed or that loader is
 * collected. A {@code classpath:}, {@code file:} or {@code jar:} URI names a settings file, of
 * Larder's, Ehcache's or Caffeine's; {@code larder:<any name>} only tells managers apart. The
 * default class loader is the calling thread's context class loader.
 */
@AutoService(CachingProvider.class)
public final class LarderCachingProvider implements CachingProvider {
  private static final URI DEFAULT_URI = URI.create("larder:default");

  private final ReentrantLock lock = new ReentrantLock();
  private final OpenManagers managers = new OpenManagers();

  /** Creates a provider with managers of its own. */
  public LarderCachingProvider() {}

  @Override
  public CacheManager getCacheManager(
      @Nullable URI uri, @Nullable ClassLoader classLoader, @Nullable Properties properties) {
    URI identity = requireNonNullElse(uri, DEFAULT_URI);
    ClassLoader loader = orDefault(classLoader);
    return locked(
        () -> {
          Map<URI, CacheManager> ofLoader = managers.of(loader);
          CacheManager existing = ofLoader.get(identity);
          if (existing != null && !existing.isClosed()) {
            return existing;
          }
          var manager =
              new LarderCacheManager(
                  this,
                  identity,
                  loader,
                  properties == null ? getDefaultProperties() : properties,
                  null,
                  closed -> locked(() -> ofLoader.remove(identity, closed)));
          // A listed cache's loader or listener may ask for this manager as it is created.
          ofLoader.put(identity, manager);
          manager.createListedCaches();
          return manager;
        });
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
    locked(managers::all).forEach(CacheManager::close);
  }

  @Override
  public void close(@Nullable ClassLoader classLoader) {
    locked(() -> List.copyOf(managers.of(orDefault(classLoader)).values()))
        .forEach(CacheManager::close);
  }

  @Override
  public void close(@Nullable URI uri, @Nullable ClassLoader classLoader) {
    URI identity = requireNonNullElse(uri, DEFAULT_URI);
    locked(() -> Optional.ofNullable(managers.of(orDefault(classLoader)).get(identity)))
        .ifPresent(CacheManager::close);
  }

  private ClassLoader orDefault(@Nullable ClassLoader classLoader) {
    return classLoader == null ? getDefaultClassLoader() : classLoader;
  }

  private <T> T locked(Supplier<T> work) {
    lock.lock();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }
}
