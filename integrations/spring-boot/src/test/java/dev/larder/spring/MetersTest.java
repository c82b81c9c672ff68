package dev.larder.spring;

import static dev.larder.spring.Apps.cache;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.nio.file.Path;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.cache.Cache;
import org.springframework.context.ApplicationContext;

class MetersTest {
  @ParameterizedTest
  @ValueSource(strings = {"declared", "late", "odd:name,a=*"})
  void everyCacheReportsItsTraffic(String name) {
    Apps.caching()
        .withPropertyValues("spring.cache.cache-names=declared", "larder.defaults.max-entries=4")
        .run(
            context -> {
              Cache cache = cache(context, name);
              for (int key = 0; key < 7; key++) {
                cache.get(key, () -> "value");
              }
              cache.get(6);
              cache.get(5, () -> "value");
              cache.evict(6);

              assertThat(read(context, name, "cache.gets", "result", "miss")).isEqualTo(7);
              assertThat(read(context, name, "cache.gets", "result", "hit")).isEqualTo(2);
              assertThat(read(context, name, "cache.puts")).isEqualTo(7);
              assertThat(read(context, name, "cache.evictions")).isEqualTo(3);
              assertThat(read(context, name, "cache.removals")).isEqualTo(1);
              assertThat(read(context, name, "cache.size")).isEqualTo(3);
              assertThat(read(context, name, "cache.bytes")).isNaN();
            });
  }

  @Test
  void aCacheMadeThroughJCacheReportsItsBytes() {
    Apps.caching()
        .run(
            context -> {
              var manager = context.getBean(CacheManager.class);
              manager.createCache("blobs", new MutableConfiguration<>()).put(1, new byte[10_000]);
              System.gc();

              assertThat(read(context, "blobs", "cache.bytes")).isBetween(10_000.0, 10_500.0);
            });
  }

  @Test
  void aCacheThatTheProviderCreatesOnLookUpIsMetered() {
    Apps.caching()
        .withPropertyValues("larder.create-missing=true")
        .run(
            context -> {
              context.getBean(CacheManager.class).getCache("late").put(1, 1);

              assertThat(read(context, "late", "cache.size")).isEqualTo(1);
            });
  }

  @Test
  void metersFollowACacheThatIsDestroyedOrClosedAndMadeAgain() {
    Apps.caching()
        .run(
            context -> {
              var manager = context.getBean(CacheManager.class);
              cache(context, "users").put(1, 1);
              manager.destroyCache("users");
              assertThat(context.getBean(MeterRegistry.class).find("cache.size").meter()).isNull();

              cache(context, "users").put(1, 1);
              manager.getCache("users").close();
              assertThat(read(context, "users", "cache.size")).isNaN();

              cache(context, "users").put(1, 1);
              cache(context, "users").put(2, 2);
              assertThat(read(context, "users", "cache.puts")).isEqualTo(2);
            });
  }

  @Test
  void aKeyThatTheDiskCannotHoldIsCounted(@TempDir Path folder) {
    Apps.caching()
        .withPropertyValues("larder.defaults.disk.path=" + folder)
        .run(
            context -> {
              cache(context, "users").put("plain", 1);
              assertThat(read(context, "users", "cache.keys.unsupported")).isZero();

              cache(context, "users").put(new Object(), 1);
              assertThat(read(context, "users", "cache.keys.unsupported")).isPositive();
            });
  }

  private static double read(
      ApplicationContext context, String cache, String meter, String... tags) {
    var meters =
        context
            .getBean(MeterRegistry.class)
            .get(meter)
            .tags(Tags.of(tags).and("cache", cache, "name", cache, "cache.manager", "cacheManager"))
            .meters();
    assertThat(meters).hasSize(1);
    return meters.iterator().next().measure().iterator().next().getValue();
  }
}
