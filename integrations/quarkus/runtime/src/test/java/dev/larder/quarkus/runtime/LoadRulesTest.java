package dev.larder.quarkus.runtime;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.quarkus.cache.CompositeCacheKey;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules of the core's load path, as Quarkus's callers meet them. */
class LoadRulesTest extends CacheFixture {
  private final AtomicInteger calls = new AtomicInteger();
  private final CompletableFuture<String> gate = new CompletableFuture<>();
  private final CompletableFuture<Boolean> started = new CompletableFuture<>();

  @Test
  void allWhoWaitForABlockingLoadShareItsFailure() {
    var owner = inThread(() -> await(cache.get("k", key -> blockingLoad())));
    await(started);
    var joiners =
        IntStream.range(0, 20)
            .mapToObj(i -> cache.get("k", key -> blockingLoad()).subscribeAsCompletionStage())
            .toList();

    gate.completeExceptionally(new IllegalStateException("down"));

    assertThatThrownBy(() -> await(owner)).hasRootCauseMessage("down");
    assertThat(joiners)
        .allSatisfy(joiner -> assertThatThrownBy(() -> await(joiner)).hasRootCauseMessage("down"));
    assertThat(calls).hasValue(1);
    assertThat(await(cache.get("k", key -> "up"))).isEqualTo("up");
  }

  @Test
  void aLoaderThatChangesItsKeyLeavesNothingBehind() {
    for (int i = 0; i < 100; i++) {
      List<Integer> argument = new ArrayList<>(List.of(i));
      assertThat(await(cache.get(new CompositeCacheKey("a", argument), key -> argument.add(-1))))
          .isEqualTo(true);
    }

    assertThat(cache.store.size()).isZero();
    assertThat(cache.entries().pendingKeys()).isEmpty();
  }

  @Test
  void aLoadIsCancelledWhenItsLastSubscriberLeaves() {
    var first = start(cache);
    var second = start(cache);

    first.cancel(false);
    assertThat(gate).isNotDone();
    second.cancel(false);

    assertThat(gate).isCancelled();
    assertThat(await(cache.get("k", key -> "next"))).isEqualTo("next");
  }

  @Test
  void aWaitingReaderCanBeInterrupted() {
    var owner = start(cache);

    Thread.currentThread().interrupt();
    Throwable failure =
        catchThrowable(() -> cache.get("k", key -> "unused").await().indefinitely());

    assertThat(Thread.interrupted()).isTrue();
    assertThat(failure).hasCauseInstanceOf(InterruptedException.class);
    gate.complete("v");
    assertThat(await(owner)).isEqualTo("v");
  }

  @Test
  void loadTimeoutFailsAndCancelsAUni() {
    var timed = onClock(byReference().setLoadTimeout(ofMinutes(1)));
    var callers = List.of(start(timed), start(timed));

    pass(ofMinutes(2));

    assertThat(callers)
        .allSatisfy(
            caller ->
                assertThatThrownBy(() -> await(caller))
                    .hasMessageContaining("load-timeout")
                    .hasRootCauseInstanceOf(TimeoutException.class));
    assertThat(gate).isCancelled();
  }

  @Test
  void loadTimeoutFreesTheCallerOfABlockingMethodAndInterruptsIt() {
    var timed = onClock(byReference().setLoadTimeout(ofMinutes(1)));
    var interrupted = new CompletableFuture<Boolean>();
    Function<String, Boolean> hanging =
        key -> {
          started.complete(true);
          try {
            new CountDownLatch(1).await();
          } catch (InterruptedException e) {
            interrupted.complete(true);
          }
          return true;
        };
    var caller = timed.get("k", hanging).subscribeAsCompletionStage();
    await(started);

    pass(ofMinutes(2));

    assertThatThrownBy(() -> await(caller)).hasMessageContaining("load-timeout");
    assertThat(await(interrupted)).isTrue();
    assertThat(await(timed.get("k", key -> "next"))).isEqualTo("next");
  }

  @Test
  void aLoadOlderThanTheLifetimeIsNotJoined() {
    var expiring = onClock(byReference().setExpireAfterWrite(ofMinutes(1)));
    var first = start(expiring);
    pass(ofMinutes(2));

    assertThat(await(expiring.get("k", key -> "new"))).isEqualTo("new");
    gate.complete("old");

    assertThat(await(first)).isEqualTo("old");
    assertThat(expiring.store.get("k")).isEqualTo("new");
  }

  @Test
  void thoseWhoJoinedALoadStartOverOnceItIsOlderThanTheLifetime() {
    var expiring = onClock(byReference().setExpireAfterWrite(ofMinutes(1)));
    var hung = start(expiring);
    var joiners =
        IntStream.range(0, 5)
            .mapToObj(
                i -> expiring.get("k", key -> calls.incrementAndGet()).subscribeAsCompletionStage())
            .toList();

    pass(ofMinutes(2));

    assertThat(joiners).allSatisfy(joiner -> assertThat(await(joiner)).isEqualTo(1));
    hung.cancel(false);
    eventually(() -> assertThat(gate).isCancelled());
  }

  @Test
  void aLoaderMayAskForItsOwnKey() {
    assertThat(await(cache.get("k", key -> await(cache.get("k", same -> "inner")) + ", outer")))
        .isEqualTo("inner, outer");
  }

  @Test
  void aStoredValueCountsAsAPut() {
    var counted = adapt(newStore("counted", byReference().setStatisticsEnabled(true)));

    await(counted.get("k", key -> "v"));
    await(counted.getAsync("k", key -> Uni.createFrom().item("v")));

    assertThat(counted.store.statistics().getCachePuts()).isEqualTo(1);
    assertThat(counted.store.statistics().getCacheMisses()).isEqualTo(1);
    assertThat(counted.store.statistics().getCacheHits()).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("writes")
  void aWriteOutdatesABlockingLoadWithoutWaitingForIt(Consumer<CaffeineCompatibleCache> write) {
    var owner = inThread(() -> await(cache.get("k", key -> blockingLoad())));
    await(started);

    write.accept(cache);
    gate.complete("old");

    assertThat(await(owner)).isEqualTo("old");
    assertThat(store.get("k")).isNotEqualTo("old");
  }

  @Test
  void readersGetThePresentValueWhileOneRefreshRuns() {
    var refreshing = dueForRefresh();

    for (int i = 0; i < 10; i++) {
      assertThat(await(refreshing.get("k", key -> blockingLoad()))).isEqualTo("present");
    }
    gate.complete("new");

    eventually(() -> assertThat(refreshing.store.get("k")).isEqualTo("new"));
    assertThat(calls).hasValue(1);
  }

  @ParameterizedTest
  @MethodSource("writes")
  void aRefreshLosesToAWriteMadeMeanwhile(Consumer<CaffeineCompatibleCache> write) {
    var refreshing = dueForRefresh();
    assertThat(await(start(refreshing))).isEqualTo("present");
    await(started);
    var refresh = refreshing.entries().pending("k");

    write.accept(refreshing);
    gate.complete("old");

    await(refresh);
    assertThat(refreshing.store.get("k")).isNotIn("old", "present");
  }

  @Test
  void aRefreshWhoseArgumentHasChangedIsNotKept() {
    var copying = onClock(byReference().setStoreByValue(true).setRefreshAfter(ofMinutes(1)));
    List<String> argument = new ArrayList<>(List.of("a"));
    await(copying.get(argument, key -> "for a"));
    pass(ofMinutes(2));
    await(copying.get(argument, key -> blockingLoad() + argument.get(0)));
    await(started);
    var refresh = copying.entries().pending(List.of("a"));

    argument.set(0, "b");
    gate.complete("for ");

    await(refresh);
    assertThat(copying.store.get(List.of("a"))).isEqualTo("for a");
  }

  @Test
  void anExpiredValueStandsInForAFailingMethodWhichIsNotCalledByEveryone() {
    var lenient = expired();

    for (int i = 0; i < 10; i++) {
      assertThat(await(lenient.get("k", this::failingLoad))).isEqualTo("last");
    }
    assertThat(calls).hasValue(1);
    assertThat(lenient.getIfPresent("k")).isNull();
    assertThat(lenient.keySet()).isEmpty();

    pass(ofMinutes(5));
    assertThat(await(lenient.getAsync("k", key -> Uni.createFrom().failure(new Exception()))))
        .isEqualTo("last");
    pass(ofHours(1));
    assertThatIllegalStateException().isThrownBy(() -> await(lenient.get("k", this::failingLoad)));
  }

  @ParameterizedTest
  @MethodSource("dev.larder.quarkus.runtime.QuarkusCacheTest#invalidations")
  void anExpiredValueThatWasInvalidatedNeverComesBack(
      Function<QuarkusCache, Uni<Void>> invalidation) {
    var lenient = expired();
    assertThat(await(lenient.get("k", this::failingLoad))).isEqualTo("last");

    await(invalidation.apply(lenient));

    assertThatIllegalStateException().isThrownBy(() -> await(lenient.get("k", this::failingLoad)));
  }

  @Test
  void theMetersCountRefreshesTheirFailuresAndStaleAnswers() {
    var metered =
        onClock(
            byReference()
                .setRefreshAfter(ofMinutes(1))
                .setExpireAfterWrite(ofMinutes(10))
                .setStaleIfError(ofHours(1)));
    var meters = new SimpleMeterRegistry();
    Function<String, Double> count =
        name -> meters.get(name).tag("cache", "clocked").functionCounter().count();
    Metrics.addRegistry(meters);
    try {
      CacheMeters.register(metered.store);
      await(metered.get("k", key -> "first"));
      pass(ofMinutes(2));
      eventually(() -> assertThat(await(metered.get("k", key -> "second"))).isEqualTo("second"));
      eventually(() -> assertThat(metered.entries().pendingKeys()).isEmpty());
      pass(ofMinutes(2));
      await(metered.get("k", this::failingLoad));
      eventually(() -> assertThat(count.apply("cache.refresh.failures")).isEqualTo(1));
      pass(ofMinutes(10));
      for (int i = 0; i < 3; i++) {
        await(metered.get("k", this::failingLoad));
      }

      assertThat(count.apply("cache.refreshes")).isEqualTo(2);
      assertThat(count.apply("cache.stale.answers")).isEqualTo(3);
    } finally {
      Metrics.removeRegistry(meters);
      Metrics.globalRegistry.clear();
    }
  }

  static Stream<Named<Consumer<CaffeineCompatibleCache>>> writes() {
    return Stream.of(
        Named.of("invalidate", cache -> await(cache.invalidate("k"))),
        Named.of("invalidateAll", cache -> await(cache.invalidateAll())),
        Named.of("invalidateIf", cache -> await(cache.invalidateIf("k"::equals))),
        Named.of("put", cache -> cache.put("k", completedFuture("put"))),
        Named.of("JCache's put", cache -> cache.store.put("k", "put")),
        Named.of("JCache's remove", cache -> cache.store.remove("k")));
  }

  private CaffeineCompatibleCache dueForRefresh() {
    var refreshing = onClock(byReference().setRefreshAfter(ofMinutes(1)));
    await(refreshing.get("k", key -> "present"));
    pass(ofMinutes(2));
    return refreshing;
  }

  private CaffeineCompatibleCache expired() {
    var lenient =
        onClock(byReference().setExpireAfterWrite(ofMinutes(1)).setStaleIfError(ofHours(1)));
    await(lenient.get("k", key -> "last"));
    pass(ofMinutes(2));
    return lenient;
  }

  private String blockingLoad() {
    calls.incrementAndGet();
    started.complete(true);
    return gate.join();
  }

  private String failingLoad(String key) {
    calls.incrementAndGet();
    throw new IllegalStateException("No value for " + key);
  }

  private CompletableFuture<String> start(QuarkusCache target) {
    return target
        .getAsync(
            "k",
            key -> {
              started.complete(true);
              return Uni.createFrom().completionStage(gate);
            })
        .subscribeAsCompletionStage();
  }

  private static CompletableFuture<Object> inThread(Supplier<Object> call) {
    return CompletableFuture.supplyAsync(call, task -> new Thread(task).start());
  }
}
