package dev.larder.quarkus.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisServer;
import io.quarkus.cache.CompositeCacheKey;
import io.smallrye.mutiny.Uni;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Two nodes on one real Redis. */
@ExtendWith(NeedsRedis.class)
class RedisNodesTest extends CacheFixture {
  private final RedisServer redis = new RedisServer();
  private final LarderCachingProvider providers = new LarderCachingProvider();
  private final CaffeineCompatibleCache here = node("here");
  private final CaffeineCompatibleCache there = node("there");
  private final CompletableFuture<String> gate = new CompletableFuture<>();
  private final AtomicInteger calls = new AtomicInteger();

  @AfterEach
  void stop() {
    providers.close();
    redis.close();
  }

  @Test
  void oneNodeLoadsAKeyAtATime() {
    var loading = start(here);
    var waiting = start(there);
    var blocked =
        CompletableFuture.supplyAsync(
            () -> await(node("third").get("k", key -> "call " + calls.incrementAndGet())),
            task -> new Thread(task).start());
    assertThat(waiting).isNotDone();

    gate.complete("v");

    assertThat(List.of(await(loading), await(waiting), await(blocked))).containsOnly("v");
    assertThat(calls).hasValue(1);
  }

  @Test
  void aNodeTakesOverALoadThatFailedElsewhere() {
    var failing = start(here);
    var waiting =
        there.getAsync("k", key -> Uni.createFrom().item("own")).subscribeAsCompletionStage();

    gate.completeExceptionally(new IllegalStateException("down"));

    assertThatThrownBy(() -> await(failing)).hasRootCauseMessage("down");
    assertThat(await(waiting)).isEqualTo("own");
  }

  @ParameterizedTest
  @MethodSource("dev.larder.quarkus.runtime.QuarkusCacheTest#invalidations")
  void aLoadDoesNotUndoAnotherNodesInvalidation(Function<QuarkusCache, Uni<Void>> invalidation) {
    var loading = start(here);

    await(invalidation.apply(there));
    var later = here.get("k", key -> "new").subscribeAsCompletionStage();
    gate.complete("old");

    assertThat(await(loading)).isEqualTo("old");
    assertThat(await(later)).isEqualTo("new");
    assertThat(there.store.get("k")).isEqualTo("new");
  }

  @Test
  void aKeyWithAnArrayIsShared() {
    Supplier<Object> key = () -> new CompositeCacheKey("a", new long[] {1, 2});
    await(here.get(key.get(), k -> "v"));

    assertThat(await(there.get(key.get(), k -> "again"))).isEqualTo("v");
    await(there.invalidate(key.get()));
    assertThat(there.keySet()).isEmpty();
  }

  @Test
  void aKeyThatRedisCannotHoldIsNotCached() {
    for (Object key : List.of(new CompositeCacheKey("a", new Object()), new int[] {1})) {
      assertThat(await(here.get(key, k -> "first"))).isEqualTo("first");
      assertThat(await(here.getAsync(key, k -> Uni.createFrom().item("second"))))
          .isEqualTo("second");
      here.put(key, new CompletableFuture<>());
      await(here.invalidate(key));
      assertThat(here.getIfPresent(key)).isNull();
    }
    assertThat(here.entries().unsupportedKeys()).isPositive();
  }

  private CaffeineCompatibleCache node(String name) {
    return adapt(
        providers
            .getCacheManager(URI.create("larder:" + name), getClass().getClassLoader())
            .createCache(
                "shared",
                byReference().setRedisUri(redis.uri()).setRedisTimeout(Duration.ofSeconds(30))));
  }

  private CompletableFuture<String> start(QuarkusCache node) {
    return node.getAsync(
            "k",
            key -> {
              calls.incrementAndGet();
              return Uni.createFrom().completionStage(gate);
            })
        .subscribeAsCompletionStage();
  }
}
