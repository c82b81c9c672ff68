package dev.larder.guarantees;

import static dev.larder.testing.Threads.await;
import static dev.larder.testing.Threads.result;
import static dev.larder.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCache;
import dev.larder.testing.Managers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.Factory;
import javax.cache.expiry.AccessedExpiryPolicy;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpiryTimingTest extends CacheFixture {
  @ParameterizedTest
  @ValueSource(longs = {1, 10, 3600, 86_400 * 400})
  void idleCacheDeliversExpiredOnceAboutWhenItIsDue(long lifetime) {
    LarderCache<String, Integer> cache = expiring(CreatedExpiryPolicy.factoryOf(seconds(lifetime)));
    cache.put("a", 1);

    time.advance(Duration.ofSeconds(lifetime).minusMillis(1));
    assertThat(heard.events("EXPIRED")).isEmpty();
    time.advance(Duration.ofMillis(50));
    assertThat(heard.events("EXPIRED")).containsExactly("EXPIRED a=1");
    assertThat(cache.size()).isZero();

    pass(lifetime);
    assertThat(cache.get("a")).isNull();
    assertThat(heard.events("EXPIRED")).hasSize(1);
  }

  @Test
  void idleCacheExpiresOnTheSystemClock() {
    try (CacheManager own = Managers.open()) {
      Cache<String, Integer> cache =
          create(own, plain().setExpireAfterWrite(Duration.ofMillis(20)));
      heard.on(cache, false);

      cache.put("a", 1);

      assertThat(heard.awaitEvents(2)).containsExactly("CREATED a=1", "EXPIRED a=1");
    }
  }

  @Test
  void hitsThatSkipTheSystemClockNeverServeWhatIsDue() {
    try (CacheManager own = Managers.open()) {
      LarderCache<String, Integer> cache =
          create(own, plain().setExpireAfterWrite(Duration.ofHours(1)));
      cache.put("far", 1);
      Duration lifetime = Duration.ofMillis(50);

      // While the key is held, no sweep can remove the entry, and only the read can refuse it.
      holding(
          cache,
          "near",
          () -> {
            cache.put("near", 2, lifetime);
            long due = System.nanoTime() + lifetime.toNanos();
            await("it is due", () -> cache.get("far") == 1 && System.nanoTime() - due > 0);
            assertThat(cache.size()).isEqualTo(2);
            assertThat(result(start(() -> cache.get("near")))).isNull();
          });
    }
  }

  @Test
  void readThatComesBeforeTheTimerReportsExpiryOnce() {
    Cache<String, Integer> cache = expiring(CreatedExpiryPolicy.factoryOf(seconds(10)));
    cache.putAll(Map.of("a", 1, "b", 2));
    time.advanceSilently(Duration.ofSeconds(10));

    assertThat(cache.containsKey("a")).isFalse();
    assertThat(cache.get("a")).isNull();
    assertThat(cache.putIfAbsent("b", 3)).isTrue();
    pass(1);

    assertThat(heard.events().subList(2, 5))
        .containsExactly("EXPIRED a=1", "EXPIRED b=2", "CREATED b=3");
    assertThat(heard.events()).hasSize(5);
  }

  @Test
  void entryThatFallsDueWhileItsKeyIsHeldExpiresAfterwards() {
    Cache<String, Integer> cache = expiring(CreatedExpiryPolicy.factoryOf(seconds(10)));
    cache.putAll(Map.of("a", 1, "b", 2));
    var holder = start(() -> holding(cache, "a", gate::pass));
    gate.awaitArrivals(1);

    pass(11);
    assertThat(cache.get("a")).isNull();
    assertThat(heard.events("EXPIRED")).containsExactly("EXPIRED b=2");
    gate.open();
    result(holder);
    pass(1);

    assertThat(heard.events("EXPIRED")).containsExactly("EXPIRED b=2", "EXPIRED a=1");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void accessExpiryIsTheSameWithStatisticsOnAndOff(boolean statistics) {
    Cache<String, Integer> cache = expiring(AccessedExpiryPolicy.factoryOf(seconds(10)));
    manager.enableStatistics(cache.getName(), statistics);
    cache.put("a", 1);
    List<Runnable> accesses =
        List.of(
            () -> cache.get("a"),
            () -> cache.getAll(Set.of("a")),
            () -> contents(cache),
            () -> cache.remove("a", 2),
            () -> cache.replace("a", 2, 3),
            () -> cache.invoke("a", (entry, arguments) -> entry.getValue()));

    // Enough rounds for the statistics to go from timing every call to timing a sample.
    for (int round = 0; round < 100; round++) {
      for (Runnable access : accesses) {
        pass(9);
        access.run();
      }
    }
    pass(9);
    assertThat(cache.containsKey("a")).isTrue();
    pass(1);
    assertThat(cache.containsKey("a")).isFalse();
  }

  @Test
  void updateLeavesACreationDeadlineAlone() {
    Cache<String, Integer> cache = expiring(CreatedExpiryPolicy.factoryOf(seconds(10)));
    cache.put("a", 1);
    pass(6);
    cache.put("a", 2);
    cache.replace("a", 3);
    increment(cache, "a");

    pass(3);
    assertThat(cache.get("a")).isEqualTo(4);
    pass(1);
    assertThat(cache.get("a")).isNull();
  }

  @ParameterizedTest
  @EnumSource(names = {"DAYS", "SECONDS", "MILLISECONDS"})
  void longestDurationMeansEternal(TimeUnit unit) {
    Cache<String, Integer> cache =
        expiring(
            TouchedExpiryPolicy.factoryOf(new javax.cache.expiry.Duration(unit, Long.MAX_VALUE)));
    cache.put("a", 1);
    cache.put("a", 2);
    assertThat(cache.get("a")).isEqualTo(2);

    time.advance(Duration.ofDays(365 * 200));

    assertThat(cache.get("a")).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void afterExpiryAReadThroughInvokeLoadsOnceAndTheNextHits(boolean timerRan) {
    LarderCache<String, Integer> cache =
        create(database.configuration().setExpireAfterWrite(Duration.ofSeconds(10)));
    cache.put("a", 1);
    database.rows.put("a", 2);
    time.advanceSilently(Duration.ofSeconds(11));
    if (timerRan) {
      pass(0);
    }

    for (int call = 0; call < 2; call++) {
      Integer value = cache.invoke("a", (entry, arguments) -> entry.getValue());
      assertThat(value).isEqualTo(2);
    }
    assertThat(database.calls()).containsExactly("write a=1", "load a");
  }

  private LarderCache<String, Integer> expiring(Factory<ExpiryPolicy> policy) {
    LarderCache<String, Integer> cache = create(plain().setExpiryPolicyFactory(policy));
    heard.on(cache);
    return cache;
  }
}
