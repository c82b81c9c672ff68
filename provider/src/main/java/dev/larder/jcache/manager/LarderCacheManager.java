package dev.larder.jcache.manager;

import static java.util.Objects.requireNonNull;

import dev.larder.config.ListedCache;
import dev.larder.config.ManagerSettings;
import dev.larder.config.SettingsAudit;
import dev.larder.config.SettingsException;
import dev.larder.core.memory.SharedBudget;
import dev.larder.core.size.Sizer;
import dev.larder.core.store.Budget;
import dev.larder.core.time.Background;
import dev.larder.core.time.Time;
import dev.larder.jcache.cache.JCache;
import dev.larder.jcache.cache.ManagerContext;
import dev.larder.jcache.cache.ResolvedConfiguration;
import dev.larder.jcache.integration.Unwrapping;
import dev.larder.jcache.management.BeanSwitch;
import dev.larder.tier.Backends;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.util.Collections;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/** Owns caches by name, and the budget and threads that they share. */
public final class LarderCacheManager implements CacheManager {
  private final CachingProvider provider;
  private final URI uri;
  private final ClassLoader classLoader;
  private final Properties properties;
  private final Consumer<CacheManager> onClose;
  private final ManagerContext context;
  private final SharedBudget budget;
  private final BeanSwitch bean;
  private final SettingsAudit audit;

  /** Holds finished caches only, so a lookup needs no lock. */
  private final Map<String, JCache<?, ?>> caches = new ConcurrentHashMap<>();

  /**
   * The caches of a file that nothing named, until they are first asked for. An application may not
   * know of that file, so it may still create them itself.
   */
  private final Set<String> unclaimed = ConcurrentHashMap.newKeySet();

  /** The caches whose disk level is Ehcache's overflow, of which nothing may be left. */
  private final Set<String> temporary = ConcurrentHashMap.newKeySet();

  private final ReentrantLock creationLock = new ReentrantLock();
  private volatile boolean closed;

  /**
   * Creates a manager.
   *
   * @param time the clock, or null for the system's
   * @throws CacheException if the settings are unreadable or wrong
   */
  public LarderCacheManager(
      CachingProvider provider,
      URI uri,
      ClassLoader classLoader,
      Properties properties,
      @Nullable Time time,
      Consumer<CacheManager> onClose) {
    this.provider = provider;
    this.uri = uri;
    this.classLoader = classLoader;
    this.properties = (Properties) properties.clone();
    this.onClose = onClose;
    ManagerSettings settings;
    var check = new StartCheck(classLoader);
    try {
      settings = ManagerSettings.load(uri, classLoader, properties, check::hasDisk);
    } catch (SettingsException e) {
      throw new CacheException(e.getMessage(), e);
    }
    check.run(settings);
    settings.warnings().forEach(LarderCacheManager::warn);
    audit = new SettingsAudit(settings);
    LongSupplier clock = settings.clock();
    Background background =
        clock == null ? new Background(classLoader) : new Background(classLoader, clock);
    budget = new SharedBudget(settings.budget());
    context =
        new ManagerContext(
            this,
            settings,
            budget,
            new Sizer(),
            background,
            time == null ? background : time,
            new Backends());
    bean =
        new BeanSwitch(
            "dev.larder:type=CacheManager," + BeanSwitch.managerKey(uri),
            () -> ManagerBean.of(uri, budget, caches));
    bean.set(settings.managerMBean());
    if (settings.shrinkUnderPressure()) {
      budget.guard();
    }
  }

  /** Creates the caches that a peer's file lists, or else closes the manager and throws. */
  public void createListedCaches() {
    ManagerSettings settings = context.settings();
    try {
      for (ListedCache cache : settings.listed()) {
        createCache(cache.name(), ListedCaches.configurationOf(cache, settings));
        if (!settings.peerWasNamed()) {
          unclaimed.add(cache.name());
        }
      }
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  @Override
  public <K, V, C extends Configuration<K, V>> Cache<K, V> createCache(
      String name, C configuration) {
    creationLock.lock();
    try {
      JCache<?, ?> existing = find(name);
      requireNonNull(configuration, "configuration");
      if (existing != null && unclaimed.remove(name)) {
        existing.close();
      } else if (existing != null) {
        throw new CacheException("Cache '" + name + "' already exists in " + this);
      }
      return create(name, configuration);
    } catch (SettingsException e) {
      throw new CacheException(e.getMessage(), e);
    } finally {
      creationLock.unlock();
    }
  }

  private <K, V> Cache<K, V> create(String name, Configuration<K, V> configuration) {
    String type = configuration.getClass().getName();
    if (type.startsWith("org.ehcache.") || type.startsWith("com.github.benmanes.caffeine.")) {
      warn(
          "Cache '%s' is configured with %s, of which only JCache's part is read: its own bounds and lifetimes have no effect. Use LarderConfiguration"
              .formatted(name, type));
    }
    var resolved = ResolvedConfiguration.of(name, configuration, context.settings());
    if (resolved.weigherFactory() == null) {
      audit.checkBound(name, resolved.settings());
    }
    var cache = JCache.open(name, configuration, context, closing -> caches.remove(name, closing));
    temporary.remove(name);
    if (context.settings().hasTemporaryDisk(name, resolved.settings())) {
      empty(cache);
      temporary.add(name);
    }
    caches.put(name, cache);
    audit
        .created(name, resolved.settings(), resolved.keepsOwnPolicy())
        .forEach(LarderCacheManager::warn);
    return cache;
  }

  /** Drops what a run that was killed has left on disk. */
  private static void empty(Cache<?, ?> cache) {
    try {
      cache.clear();
    } catch (RuntimeException | Error e) {
      cache.close();
      throw e;
    }
  }

  @Override
  @SuppressWarnings("unchecked")
  public <K, V> @Nullable Cache<K, V> getCache(String name) {
    return (Cache<K, V>) findOrCreate(name, Object.class, Object.class);
  }

  @Override
  @SuppressWarnings("unchecked")
  public <K, V> @Nullable Cache<K, V> getCache(String name, Class<K> keyType, Class<V> valueType) {
    ensureOpen();
    Cache<K, V> cache =
        (Cache<K, V>)
            findOrCreate(
                name, requireNonNull(keyType, "keyType"), requireNonNull(valueType, "valueType"));
    if (cache != null) {
      Configuration<K, V> actual = cache.getConfiguration(Configuration.class);
      if (actual.getKeyType() != keyType || actual.getValueType() != valueType) {
        throw new ClassCastException(
            "Cache '%s' maps %s to %s, not %s to %s"
                .formatted(
                    name,
                    actual.getKeyType().getName(),
                    actual.getValueType().getName(),
                    keyType.getName(),
                    valueType.getName()));
      }
    }
    return cache;
  }

  private <K, V> @Nullable Cache<?, ?> findOrCreate(
      String name, Class<K> keyType, Class<V> valueType) {
    Cache<?, ?> cache = find(name);
    if (unclaimed.contains(name)) {
      cache = claim(name);
    }
    if (cache != null || !context.settings().createMissing()) {
      return cache;
    }
    creationLock.lock();
    try {
      cache = find(name);
      return cache != null
          ? cache
          : createCache(name, new MutableConfiguration<K, V>().setTypes(keyType, valueType));
    } finally {
      creationLock.unlock();
    }
  }

  private @Nullable Cache<?, ?> claim(String name) {
    creationLock.lock();
    try {
      unclaimed.remove(name);
      return find(name);
    } finally {
      creationLock.unlock();
    }
  }

  private @Nullable JCache<?, ?> find(String name) {
    ensureOpen();
    return caches.get(requireNonNull(name, "cacheName"));
  }

  @Override
  public Iterable<String> getCacheNames() {
    ensureOpen();
    return Collections.unmodifiableSet(new TreeSet<>(caches.keySet()));
  }

  @Override
  public void destroyCache(String name) {
    JCache<?, ?> cache = find(name);
    if (cache != null) {
      unclaimed.remove(name);
      cache.close(true);
    }
  }

  @Override
  public void enableManagement(String name, boolean enabled) {
    JCache<?, ?> cache = find(name);
    if (cache != null) {
      cache.controls().setManagementEnabled(enabled);
    }
  }

  @Override
  public void enableStatistics(String name, boolean enabled) {
    JCache<?, ?> cache = find(name);
    if (cache != null) {
      cache.controls().setStatisticsEnabled(enabled);
    }
  }

  @Override
  public void close() {
    creationLock.lock();
    try {
      if (closed) {
        return;
      }
      closed = true;
    } finally {
      creationLock.unlock();
    }
    try {
      budget.close();
      caches.values().forEach(this::closeOrLog);
      bean.set(false);
    } finally {
      onClose.accept(this);
      context.background().close();
    }
  }

  private static void warn(String warning) {
    System.getLogger(LarderCacheManager.class.getName()).log(Level.WARNING, warning);
  }

  private void closeOrLog(JCache<?, ?> cache) {
    try {
      cache.close(temporary.contains(cache.getName()));
    } catch (RuntimeException e) {
      // The specification has a manager go on closing.
      System.getLogger(LarderCacheManager.class.getName())
          .log(Level.WARNING, "Cache '" + cache.getName() + "' failed to close", e);
    }
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public CachingProvider getCachingProvider() {
    return provider;
  }

  @Override
  public URI getURI() {
    return uri;
  }

  @Override
  public ClassLoader getClassLoader() {
    return classLoader;
  }

  @Override
  public Properties getProperties() {
    return properties;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return type == Budget.class ? type.cast(budget.budget()) : Unwrapping.unwrap(this, type);
  }

  @Override
  public String toString() {
    return "cache manager " + uri;
  }

  private void ensureOpen() {
    if (closed) {
      throw new IllegalStateException("The " + this + " is closed");
    }
  }
}
