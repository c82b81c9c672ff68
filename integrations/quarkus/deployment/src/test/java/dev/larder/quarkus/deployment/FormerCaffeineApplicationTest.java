package dev.larder.quarkus.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderConfiguration;
import io.quarkus.test.QuarkusUnitTest;
import jakarta.inject.Inject;
import java.time.Duration;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An application without Micrometer that has only added the dependency. */
class FormerCaffeineApplicationTest {
  @RegisterExtension
  static final QuarkusUnitTest APPLICATION =
      new QuarkusUnitTest()
          .withApplicationRoot(jar -> jar.addClass(Counter.class))
          .overrideConfigKey("quarkus.cache.caffeine.maximum-size", "1")
          .overrideConfigKey("quarkus.cache.caffeine.expire-after-write", "1H")
          .overrideConfigKey("quarkus.cache.caffeine.\"first\".expire-after-access", "20M")
          .overrideConfigKey("larder.caches.second.max-entries", "2")
          .overrideConfigKey("quarkus.cache.caffeine.third.maximum-size", "0")
          .overrideConfigKey("quarkus.cache.fourth.type", "caffeine");

  @Inject Counter counter;
  @Inject CacheManager manager;

  @Test
  void caffeinesBoundHolds() {
    int a = counter.first("a");
    assertThat(counter.first("a")).isEqualTo(a);
    counter.first("b");
    assertThat(counter.first("a")).isGreaterThan(a);
  }

  @Test
  void caffeinesLifetimesHold() {
    @SuppressWarnings("unchecked") // A class literal has no type arguments.
    LarderConfiguration<?, ?> first =
        manager.getCache("first").getConfiguration(LarderConfiguration.class);

    assertThat(first.getExpireAfterWrite()).contains(Duration.ofHours(1));
    assertThat(first.getExpireAfterAccess()).contains(Duration.ofMinutes(20));
  }

  @Test
  void lardersOwnSettingWins() {
    int a = counter.second("a");
    counter.second("b");
    assertThat(counter.second("a")).isEqualTo(a);
  }

  @Test
  void aSizeOfZeroKeepsNothing() {
    int a = counter.third("a");
    assertThat(counter.third("a")).isGreaterThan(a);
  }

  @Test
  void oneCacheCanStayOnCaffeine() {
    int a = counter.fourth("a");
    assertThat(counter.fourth("a")).isEqualTo(a);
    assertThat(manager.getCacheNames()).containsOnly("first", "second", "third");
  }
}
