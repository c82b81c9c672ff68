package dev.larder.spring;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;

/**
 * The {@code spring.cache.*} properties. Boot's own class for them has moved between versions, and
 * refuses the type {@code ehcache}. A property that is not set is an empty text.
 */
final class SpringCacheProperties {
  static final String CAFFEINE_SPEC = "spring.cache.caffeine.spec";
  static final String JCACHE_CONFIG = "spring.cache.jcache.config";
  static final String EHCACHE_CONFIG = "spring.cache.ehcache.config";

  private final Binder binder;

  SpringCacheProperties(Environment environment) {
    binder = Binder.get(environment);
  }

  String type() {
    return text("spring.cache.type");
  }

  String provider() {
    return text("spring.cache.jcache.provider");
  }

  List<String> cacheNames() {
    return binder.bind("spring.cache.cache-names", Bindable.listOf(String.class)).orElse(List.of());
  }

  /** Returns whether Spring's look-up of an unknown cache creates it. */
  boolean createsOnDemand() {
    return binder.bind("larder.create-missing", Boolean.class).orElse(true);
  }

  boolean wantsShortPaths() {
    return binder.bind("larder.short-path", Boolean.class).orElse(true);
  }

  /** Returns the file that Boot would give to a JCache provider, or Boot 2 gave to Ehcache 2. */
  @Nullable URI settingsFile(ResourceLoader resources) {
    for (String property : List.of(JCACHE_CONFIG, EHCACHE_CONFIG)) {
      String location = text(property);
      if (!location.isEmpty()) {
        Resource file = resources.getResource(location);
        if (!file.exists()) {
          throw new CacheException(property + ": there is no " + file.getDescription());
        }
        return uriOf(file);
      }
    }
    Resource implied = resources.getResource("classpath:ehcache.xml");
    return type().equalsIgnoreCase("ehcache") && implied.exists() ? uriOf(implied) : null;
  }

  String text(String property) {
    return binder.bind(property, String.class).orElse("").strip();
  }

  static URI uriOf(Resource file) {
    try {
      return file.getURI();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot locate " + file.getDescription(), e);
    }
  }
}
