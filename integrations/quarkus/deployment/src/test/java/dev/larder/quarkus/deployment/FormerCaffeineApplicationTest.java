package dev.larder.quarkus.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderConfiguration;
import io.quarkus.cache.Cache;
import io.quarkus.cache.CacheName;
import io.quarkus.cache.CaffeineCache;
import io.quarkus.qute.Engine;
import io.quarkus.qute.Template;
import io.quarkus.test.QuarkusUnitTest;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.logging.LogRecord;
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
          .overrideConfigKey("quarkus.cache.fourth.type", "caffeine")
          .overrideConfigKey("quarkus.cache.caffeine.fourth.initial-capacity", "5")
          .overrideConfigKey("quarkus.cache.caffeine.\"first\".initial-capacity", "5")
          .overrideConfigKey("quarkus.cache.caffeine.\"first\".metrics-enabled", "true")
          .overrideConfigKey("quarkus.cache.caffeine.second.maximum-size", "1")
          .overrideConfigKey("quarkus.cache.caffeine.frist.maximum-size", "5")
          .setLogRecordPredicate(line -> line.getLoggerName().startsWith("dev.larder"))
          .assertLogRecords(FormerCaffeineApplicationTest::warnOfAllThatHasNoEffect);

  @Inject Counter counter;
  @Inject CacheManager manager;
  @Inject Engine qute;

  @CacheName("third")
  Cache third;

  private static void warnOfAllThatHasNoEffect(List<LogRecord> lines) {
    assertThat(lines)
        .extracting(line -> line.getMessage().formatted(line.getParameters()).split(":", -1)[0])
        .containsExactlyInAnyOrder(
            "quarkus.cache.caffeine.initial-capacity has no effect on cache 'first'",
            "quarkus.cache.caffeine.metrics-enabled has no effect on cache 'first'",
            "quarkus.cache.caffeine.maximum-size has no effect on cache 'second'",
            "quarkus.cache.caffeine.* has no effect on cache 'frist'");
  }

  @Test
  void qutesCachedSectionsAreKeptInLarder() {
    Template page = qute.parse("{#cached}{n}{/cached} {n}");

    assertThat(page.data("n", 1).render()).isEqualTo("1 1");
    assertThat(page.data("n", 2).render()).isEqualTo("1 2");
    assertThat(manager.getCache("qute-cache")).hasSize(1);
  }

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
  void aSizeOfZeroKeepsNothingUntilItIsRaised() {
    int a = counter.third("a");
    assertThat(counter.third("a")).isGreaterThan(a);

    third.as(CaffeineCache.class).setMaximumSize(1);
    a = counter.third("a");
    assertThat(counter.third("a")).isEqualTo(a);
  }

  @Test
  void oneCacheCanStayOnCaffeine() {
    int a = counter.fourth("a");
    assertThat(counter.fourth("a")).isEqualTo(a);
    assertThat(manager.getCacheNames()).containsOnly("first", "second", "third", "qute-cache");
  }
}
