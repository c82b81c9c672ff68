package dev.larder.spring;

import dev.larder.jcache.LarderCachingProvider;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Tells whether a choice of cache in the application's properties leads to Larder. It does if it
 * names Larder, nothing, or an Ehcache or Caffeine that Larder has replaced on the class path. Any
 * other cache may be a clustered one, which a local cache must not quietly stand in for.
 */
final class Providers {
  static final String CAFFEINE = "com.github.benmanes.caffeine.cache.Caffeine";

  private static final Set<String> REPLACEABLE =
      Set.of(
          "org.ehcache.jsr107.EhcacheCachingProvider",
          "org.ehcache.jcache.JCacheCachingProvider",
          "com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider");

  private Providers() {}

  /** Takes a value of {@code spring.cache.type}. */
  static boolean typeMeansLarder(String type, @Nullable ClassLoader loader) {
    return switch (type.strip().toLowerCase(Locale.ROOT)) {
      // Boot has had no support for the type "ehcache" since version 3.
      case "", "jcache", "ehcache" -> true;
      case "caffeine" -> !ClassUtils.isPresent(CAFFEINE, loader);
      default -> false;
    };
  }

  /** Takes the class name of a JCache provider. */
  static boolean providerMeansLarder(String provider, @Nullable ClassLoader loader) {
    String name = provider.strip();
    return name.isEmpty()
        || name.equals(LarderCachingProvider.class.getName())
        || (REPLACEABLE.contains(name) && !ClassUtils.isPresent(name, loader));
  }
}
