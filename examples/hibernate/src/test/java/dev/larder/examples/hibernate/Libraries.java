package dev.larder.examples.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.function.Supplier;
import javax.cache.CacheManager;

/** Opens libraries that share neither a database nor a cache manager. */
final class Libraries {
  private Libraries() {}

  /** Returns a manager with settings, such as "budget=1KB", on top of those in larder.conf. */
  static CacheManager manager(String... settings) {
    Properties properties = new Properties();
    for (String setting : settings) {
      String[] sides = setting.split("=", 2);
      properties.setProperty("larder." + sides[0], sides[1]);
    }
    return new LarderCachingProvider().getCacheManager(null, null, properties);
  }

  /** Closing the library closes the manager. */
  static Library open(CacheManager manager) {
    return open(Map.of("hibernate.javax.cache.cache_manager", manager));
  }

  static Library open(Map<String, Object> overrides) {
    Map<String, Object> properties = new HashMap<>(overrides);
    properties.put(
        "jakarta.persistence.jdbc.url", "jdbc:h2:mem:" + UUID.randomUUID() + ";LOCK_TIMEOUT=60000");
    return new Library(properties);
  }

  /** Asserts what a call returns, and how many SQL statements it takes. */
  static void assertCall(Library library, Supplier<?> call, Object result, int statements) {
    long before = library.statements();
    assertThat(call.get()).isEqualTo(result);
    assertThat(library.statements() - before).as("SQL statements").isEqualTo(statements);
  }
}
