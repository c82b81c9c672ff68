package dev.larder.quarkus.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import io.quarkus.cache.CacheException;
import io.quarkus.cache.CompositeCacheKey;
import io.smallrye.mutiny.Context;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class QuarkusCacheTest extends CacheFixture {
  private final AtomicInteger calls = new AtomicInteger();

  @Test
  void nothingHappensBeforeSubscription() {
    Uni<Integer> value = cache.get("k", key -> calls.incrementAndGet());
    assertThat(calls).hasValue(0);
    assertThat(await(value)).isEqualTo(1);

    Uni<Void> invalidation = cache.invalidate("k");
    assertThat(await(value)).isEqualTo(1);
    await(invalidation);
    assertThat(await(value)).isEqualTo(2);
  }

  @Test
  void keysAndValuesNeedNotBeSerializable() {
    var key = new Object();
    Object value = await(cache.get(new CompositeCacheKey(key, new int[] {1}), k -> new Object()));

    assertThat(await(cache.get(new CompositeCacheKey(key, new int[] {1}), k -> new Object())))
        .isSameAs(value);
  }

  @Test
  void nullIsCached() {
    assertThat(await(cache.get("now", key -> (String) null))).isNull();
    assertThat(await(cache.getAsync("later", key -> Uni.createFrom().<String>nullItem()))).isNull();

    assertThat(await(cache.get("now", key -> "again"))).isNull();
    assertThat(await(cache.get("later", key -> "again"))).isNull();
  }

  @Test
  void callersOfAMissingKeyShareOneLoad() {
    var gate = new CompletableFuture<String>();
    var results = IntStream.range(0, 50).mapToObj(i -> start(gate)).toList();
    assertThat(await(cache.get("other", key -> "free"))).isEqualTo("free");

    gate.complete("v");

    assertThat(results).allSatisfy(result -> assertThat(result).isCompletedWithValue("v"));
    assertThat(calls).hasValue(1);
  }

  @Test
  void aCallerWhoGivesUpLeavesTheLoadToTheOthers() {
    var gate = new CompletableFuture<String>();
    var first = start(gate);
    var second = start(gate);

    first.cancel(false);
    gate.complete("v");

    assertThat(second).isCompletedWithValue("v");
    assertThat(store.get("k")).isEqualTo("v");
  }

  @Test
  void aFailureReachesAllWhoWaitAndIsNotCached() {
    var gate = new CompletableFuture<String>();
    var results = List.of(start(gate), start(gate));
    var failure = new IllegalStateException("down");

    gate.completeExceptionally(failure);

    assertThat(results)
        .allSatisfy(result -> assertThatThrownBy(() -> await(result)).cause().isSameAs(failure));
    assertThat(await(cache.get("k", key -> "up"))).isEqualTo("up");
  }

  @Test
  void aLoaderThatThrowsOrGivesNoUniLeavesTheKeyFree() {
    var error = new AssertionError("broken");
    assertThatThrownBy(
            () ->
                await(
                    cache.get(
                        "k",
                        key -> {
                          throw error;
                        })))
        .isInstanceOf(CacheException.class)
        .hasCause(error);
    assertThatThrownBy(
            () ->
                await(
                    cache.getAsync(
                        "k",
                        key -> {
                          throw error;
                        })))
        .hasRootCause(error);
    assertThatThrownBy(() -> await(cache.getAsync("k", key -> null)))
        .isInstanceOf(NullPointerException.class);

    assertThat(await(cache.get("k", key -> "v"))).isEqualTo("v");
  }

  @Test
  void aRetryLoadsAfresh() {
    Uni<Integer> flaky =
        cache.getAsync(
            "k",
            key ->
                calls.incrementAndGet() == 1
                    ? Uni.createFrom().failure(new IllegalStateException())
                    : Uni.createFrom().item(calls.get()));

    assertThat(await(flaky.onFailure().retry().atMost(1))).isEqualTo(2);
  }

  @Test
  void theLoaderSeesTheSubscribersMutinyContext() {
    Uni<String> user =
        cache.getAsync(
            "k",
            key -> Uni.createFrom().context(c -> Uni.createFrom().item(c.<String>get("user"))));

    assertThat(user.subscribeAsCompletionStage(Context.of("user", "admin")))
        .isCompletedWithValue("admin");
  }

  @ParameterizedTest
  @MethodSource("invalidations")
  void aLoadOvertakenByAnInvalidationIsNeitherSharedNorKept(
      Function<QuarkusCache, Uni<Void>> invalidation) {
    var stale = new CompletableFuture<String>();
    var before = start(stale);

    await(invalidation.apply(cache));
    assertThat(await(cache.get("k", key -> "fresh"))).isEqualTo("fresh");
    stale.complete("stale");

    assertThat(before).isCompletedWithValue("stale");
    assertThat(store.get("k")).isEqualTo("fresh");
  }

  @ParameterizedTest
  @MethodSource("invalidations")
  void noReadAfterAnInvalidationSeesAnOlderValue(Function<QuarkusCache, Uni<Void>> invalidation)
      throws Exception {
    var version = new AtomicInteger();
    Callable<Void> writer =
        () -> {
          for (int i = 0; i < 3_000; i++) {
            int written = version.incrementAndGet();
            await(invalidation.apply(cache));
            assertThat((int) await(cache.get("k", key -> yielding(version.get()))))
                .isGreaterThanOrEqualTo(written);
          }
          return null;
        };
    inFourThreads(writer);
  }

  @Test
  void racingThreadsLoadEachKeyOnce() throws Exception {
    var loads = new AtomicIntegerArray(3_000);
    inFourThreads(
        () -> {
          for (int i = 0; i < loads.length(); i++) {
            assertThat(await(cache.get(i, loads::incrementAndGet))).isEqualTo(1);
          }
          return null;
        });
  }

  @Test
  void invalidateIfSparesOtherEntriesAndLoads() {
    await(cache.get("a", key -> 1));
    await(cache.get("b", key -> 2));
    var gate = new CompletableFuture<String>();
    var load = start(gate);

    await(cache.invalidateIf("a"::equals));
    gate.complete("v");

    assertThat(load).isCompletedWithValue("v");
    assertThat(store).extracting(javax.cache.Cache.Entry::getKey).containsOnly("b", "k");
  }

  @Test
  void invalidateIfDoesNotCountAsReadingWhatItSpares() {
    var counted = newStore("counted", byReference().setStatisticsEnabled(true));
    counted.put("k", "v");

    await(adapt(counted).invalidateIf(key -> false));

    assertThat(counted.unwrap(LarderCache.class).statistics().getCacheGets()).isZero();
  }

  @Test
  void quarkusKeysWorkInACacheThatCopies() {
    QuarkusCache copying = adapt(newStore("copying", new LarderConfiguration<>()));
    List<Object> keys =
        List.of(
            new CompositeCacheKey("a", null, 1),
            new CompositeCacheKey(new int[] {1}, new String[][] {{"a", null}}),
            copying.getDefaultKey(),
            "plain");
    for (Object key : keys) {
      await(copying.get(key, k -> null));
      assertThat(await(copying.get(key, k -> "again"))).isNull();
    }

    List<Object> seen = new ArrayList<>();
    await(copying.invalidateIf(seen::add));

    assertThat(seen).containsExactlyInAnyOrderElementsOf(keys);
    assertThat(keys)
        .allSatisfy(key -> assertThat(await(copying.get(key, k -> "new"))).isEqualTo("new"));
  }

  @Test
  void whatCannotBeCopiedFailsByNameAndLeavesTheKeyFree() {
    QuarkusCache copying = adapt(newStore("copying", new LarderConfiguration<>()));

    assertThatThrownBy(() -> await(copying.get("k", key -> new Object())))
        .hasMessageContaining("java.lang.Object");
    assertThat(await(copying.get("k", key -> "v"))).isEqualTo("v");
  }

  static Stream<Named<Function<QuarkusCache, Uni<Void>>>> invalidations() {
    return Stream.of(
        Named.of("invalidate", cache -> cache.invalidate("k")),
        Named.of("invalidateAll", QuarkusCache::invalidateAll),
        Named.of("invalidateIf", cache -> cache.invalidateIf("k"::equals)));
  }

  private CompletableFuture<String> start(CompletableFuture<String> gate) {
    return cache
        .getAsync(
            "k",
            key -> {
              calls.incrementAndGet();
              return Uni.createFrom().completionStage(gate);
            })
        .subscribeAsCompletionStage();
  }

  @SuppressWarnings("ThreadPriorityCheck") // Widens the window between reading and storing.
  private static int yielding(int value) {
    if (value % 16 == 0) {
      Thread.yield();
    }
    return value;
  }

  private static void inFourThreads(Callable<Void> task) throws Exception {
    var threads = Executors.newFixedThreadPool(4);
    try {
      for (Future<Void> result :
          threads.invokeAll(List.of(task, task, task, task), 2, TimeUnit.MINUTES)) {
        result.get();
      }
    } finally {
      threads.shutdownNow();
    }
  }
}
