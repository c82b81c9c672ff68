package dev.larder.spring;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import java.util.List;
import java.util.stream.StreamSupport;
import javax.cache.Cache;
import javax.cache.CacheManager;

/** Questions that JCache's interfaces make awkward to ask. */
final class Caches {
  private Caches() {}

  @SuppressWarnings("unchecked") // A class literal cannot carry type arguments.
  static <K, V> LarderConfiguration<K, V> settingsOf(Cache<K, V> cache) {
    return cache.getConfiguration(LarderConfiguration.class);
  }

  /** Returns whether a setting has the cache call methods at times of its own choosing. */
  static boolean needsTheMethod(LarderConfiguration<?, ?> settings) {
    return !settings.isReadThrough()
        && (settings.getRefreshAfter().isPresent() || guardsLoads(settings));
  }

  /** Returns whether loads are timed, or answered with an old value if they fail. */
  static boolean guardsLoads(LarderConfiguration<?, ?> settings) {
    return settings.getStaleIfError().isPresent() || settings.getLoadTimeout().isPresent();
  }

  /** Unlike a look-up, this creates no cache under {@code larder.create-missing}. */
  static List<String> namesIn(CacheManager manager) {
    return StreamSupport.stream(manager.getCacheNames().spliterator(), false).sorted().toList();
  }

  static boolean isLarders(CacheManager manager) {
    return manager.getCachingProvider() instanceof LarderCachingProvider;
  }
}
