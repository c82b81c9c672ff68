package dev.larder.guarantees;

import static dev.larder.testing.Threads.await;
import static dev.larder.testing.Threads.result;
import static dev.larder.testing.Threads.sneak;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCache;
import dev.larder.testing.Heard;
import dev.larder.testing.Managers;
import java.time.Duration;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.integration.CompletionListenerFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** User code that fails where no caller is there to be told: Larder logs it and goes on. */
class FailingBackgroundCodeTest extends CacheFixture {
  static Stream<Throwable> failures() {
    return Stream.of(
        new IllegalStateException(), new OutOfMemoryError(), new InterruptedException());
  }

  @ParameterizedTest
  @MethodSource("failures")
  void asynchronousListenerAndFilterGoOnHearing(Throwable failure) {
    Cache<String, Integer> cache = create(plain());
    Queue<Boolean> interrupted = new ConcurrentLinkedQueue<>();
    heard.reacting(change -> sneak(failure));
    CacheEntryEventFilter<String, Integer> filter =
        event -> {
          interrupted.add(Thread.currentThread().isInterrupted());
          if (event.getValue() % 2 == 0) {
            throw sneak(failure);
          }
          return true;
        };
    cache.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<>(() -> heard, () -> filter, true, false));

    IntStream.range(0, 4).forEach(value -> cache.put("a", value));

    await("all failures are logged", () -> logs.warnings().size() == 4);
    assertThat(heard.events()).containsExactly("UPDATED a=1", "UPDATED a=3");
    assertThat(interrupted).containsOnly(false);
  }

  @ParameterizedTest
  @MethodSource("failures")
  void timerOutlivesAListenerThatFailsOnExpiry(Throwable failure) {
    try (CacheManager own = Managers.open()) {
      LarderCache<String, Integer> cache =
          create(own, plain().setExpireAfterWrite(Duration.ofMillis(1)));
      heard
          .on(cache)
          .reacting(
              change -> {
                if (change.type().equals("EXPIRED")) {
                  sneak(failure);
                }
              });

      for (int round = 1; round <= 3; round++) {
        cache.putAll(Map.of("a" + round, 1, "b" + round, 2));
        heard.awaitEvents(4 * round);
      }

      assertThat(heard.events("EXPIRED")).hasSize(6);
      assertThat(cache.size()).isZero();
      await("all failures are logged", () -> logs.warnings().size() == 6);
    }
  }

  @Test
  void listenerBlockedOnExpiryStopsNoOtherCachesTimer() {
    try (CacheManager own = Managers.open()) {
      var brief = plain().setExpireAfterWrite(Duration.ofMillis(1));
      Cache<String, Integer> blocked = create(own, brief);
      Cache<String, Integer> healthy = create(own, brief);
      new Heard<String, Integer>()
          .on(blocked)
          .reacting(
              change -> {
                if (change.type().equals("EXPIRED")) {
                  gate.pass();
                }
              });
      blocked.put("a", 1);
      gate.awaitArrivals(1);

      heard.on(healthy);
      healthy.put("b", 2);

      assertThat(heard.awaitEvents(2)).contains("EXPIRED b=2");
      gate.open();
    }
  }

  @ParameterizedTest
  @MethodSource("failures")
  void loadsGoOnAfterACompletionListenerFails(Throwable failure) {
    database.rows.put("a", 1);
    Cache<String, Integer> cache = create(database.configuration());
    CompletionListenerFuture failing =
        new CompletionListenerFuture() {
          @Override
          public void onCompletion() {
            sneak(failure);
          }
        };

    cache.loadAll(Set.of("a"), true, failing);
    await("the failure is logged", () -> logs.warnings().size() == 1);
    database.rows.put("a", 2);
    result(loadAll(cache, Set.of("a")));

    assertThat(cache.get("a")).isEqualTo(2);
    assertThat(failing.isDone()).as("told of its own failure").isFalse();
  }

  @ParameterizedTest
  @MethodSource("failures")
  void failedRefreshKeepsTheValueAndIsTriedAgain(Throwable failure) {
    Cache<String, Integer> cache =
        create(database.configuration().setRefreshAfter(Duration.ofSeconds(10)));
    cache.put("a", 1);
    database.rows.put("a", 2);
    database.afterRead(key -> sneak(failure));

    pass(11);
    assertThat(cache.get("a")).isOne();
    await("the failure is logged", () -> logs.warnings().size() == 1);
    assertThat(cache.get("a")).isOne();

    database.afterRead(key -> {});
    pass(11);
    await("the refresh succeeds", () -> cache.get("a") == 2);
  }

  @Test
  void stalledLoadsHoldUpNoEvents() {
    database.afterRead(key -> gate.pass());
    Cache<String, Integer> cache = create(database.configuration());
    heard.on(cache, false);
    IntStream.range(0, 100).forEach(key -> cache.loadAll(Set.of("key" + key), true, null));
    gate.awaitArrivals(32);

    cache.put("a", 1);

    assertThat(heard.awaitEvents(1)).containsExactly("CREATED a=1");
  }
}
