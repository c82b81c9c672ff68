package dev.larder.spring;

import dev.larder.jcache.LarderCachingProvider;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.BiConsumer;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Opens JCache managers on the {@code larder.*} properties. An application has one, and another
 * only for each settings file that Hibernate has to itself.
 */
final class Managers implements DisposableBean {
  /** What Boot calls the application's manager in meters. */
  static final String MAIN = "cacheManager";

  private static final String HIBERNATE = "hibernate";

  private final ConfigurableApplicationContext context;
  private final SpringCacheProperties properties;
  private final BootCustomizers customizers;
  private final ObjectProvider<Configuration<?, ?>> templates;
  private final Map<String, ObservableCacheManager> byName = new LinkedHashMap<>();
  private final Map<URI, CacheManager> forRegions = new HashMap<>();
  private final List<BiConsumer<String, ObservableCacheManager>> watchers = new ArrayList<>();

  Managers(ConfigurableApplicationContext context, ObjectProvider<Configuration<?, ?>> templates) {
    this.context = context;
    this.properties = new SpringCacheProperties(context.getEnvironment());
    this.customizers = new BootCustomizers(context);
    this.templates = templates;
  }

  /** Opens the application's manager as Boot would, and creates the caches with these names. */
  ObservableCacheManager openMain(List<String> cacheNames, Properties extra) {
    var manager = open(properties.settingsFile(context), extra);
    try {
      List<String> listedInFile = Caches.namesIn(manager);
      for (String name : cacheNames) {
        if (!listedInFile.contains(name)) {
          manager.createCache(name, template());
        }
      }
      customizers.customize(manager);
    } catch (RuntimeException e) {
      // Spring closes only the beans that it was handed.
      manager.close();
      throw e;
    }
    add(MAIN, manager);
    return manager;
  }

  /** Returns the manager of a settings file that only Hibernate names, or of none. */
  synchronized CacheManager forRegions(@Nullable URI file) {
    CacheManager existing = forRegions.get(file);
    if (existing != null) {
      return existing;
    }
    var manager = open(file, new Properties());
    forRegions.put(file, manager);
    add(forRegions.size() == 1 ? HIBERNATE : HIBERNATE + forRegions.size(), manager);
    return manager;
  }

  /** Returns the configuration of the caches that Spring creates. */
  Configuration<?, ?> template() {
    return templates.getIfAvailable(MutableConfiguration::new);
  }

  synchronized Map<String, ObservableCacheManager> byName() {
    return new LinkedHashMap<>(byName);
  }

  /** Tells the watcher of each manager with its name, now or when it opens. */
  synchronized void watch(BiConsumer<String, ObservableCacheManager> watcher) {
    watchers.add(watcher);
    byName.forEach(watcher);
  }

  @Override
  public synchronized void destroy() {
    forRegions.values().forEach(CacheManager::close);
  }

  private synchronized void add(String name, ObservableCacheManager manager) {
    byName.put(name, manager);
    watchers.forEach(watcher -> watcher.accept(name, manager));
  }

  private ObservableCacheManager open(@Nullable URI file, Properties extra) {
    var settings = new EnvironmentSettings(context.getEnvironment());
    Properties all = settings.toProperties();
    all.setProperty("larder.fallback.store-by-value", "false");
    all.setProperty("larder.fallback.statistics", "true");
    all.putAll(extra);
    customizers.customize(all);
    try {
      // The shared provider would give one manager to all contexts in a JVM, such as those of a
      // test suite: all would get the settings of the first, and one would close it for the rest.
      return new ObservableCacheManager(
          new LarderCachingProvider().getCacheManager(file, context.getClassLoader(), all));
    } catch (CacheException e) {
      throw settings.withOrigin(e);
    }
  }
}
