package dev.larder.quarkus.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.quarkus.cache.CompositeCacheKey;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecondLevelTest extends CacheFixture {
  /** Remembers whether it was written or read on an event loop. */
  private static final class Witness implements Serializable {
    private static final long serialVersionUID = 1L;

    boolean writtenOnLoop;
    transient String readOn;

    private void writeObject(ObjectOutputStream out) throws IOException {
      writtenOnLoop = Context.isOnEventLoopThread();
      out.defaultWriteObject();
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      readOn = Thread.currentThread().getName();
    }
  }

  @TempDir Path directory;

  @Test
  void quarkusKeysAndNullsSurviveARestart() {
    var doomed = new CompositeCacheKey("Lima", 2L);
    List<Object> keys;
    try (var before = open()) {
      QuarkusCache first = adapt(before);
      keys = List.of(new CompositeCacheKey("Oslo", null, 1), first.getDefaultKey(), "plain");
      keys.forEach(key -> await(first.get(key, k -> null)));
      await(first.get(doomed, key -> "old"));
    }

    QuarkusCache second = adapt(open());
    await(second.invalidateIf(doomed::equals));

    assertThat(keys).allSatisfy(key -> assertThat(await(second.get(key, k -> "again"))).isNull());
    assertThat(await(second.get(doomed, key -> "new"))).isEqualTo("new");
  }

  @Test
  void arraysInAKeyAreComparedAsQuarkusComparesThem() {
    try (var before = open()) {
      await(adapt(before).get(new CompositeCacheKey(new String[] {"a"}, new int[] {1}), k -> "v"));
    }
    var second = adapt(open());
    var equal = new CompositeCacheKey(new Object[] {"a"}, new int[] {1});

    assertThat(await(second.get(equal, key -> "again"))).isEqualTo("v");
    assertThat(second.getIfPresent(new CompositeCacheKey(List.of("a"), new int[] {1}))).isNull();
    assertThat(second.getIfPresent(new CompositeCacheKey(new Object[] {"a"}, new Integer[] {1})))
        .isNull();
    assertThat(second.keySet()).containsExactly(equal);
    await(second.invalidate(equal));
    assertThat(second.keySet()).isEmpty();
  }

  @Test
  void aKeyThatTheDiskCannotHoldLivesOnTheHeapAndIsCounted() {
    var tiered = adapt(open());
    var key = new CompositeCacheKey("a", new Object());
    var meters = new SimpleMeterRegistry();
    Metrics.addRegistry(meters);
    try {
      CacheMeters.register(tiered.store);

      await(tiered.get(key, k -> "v"));
      assertThat(await(tiered.get(key, k -> "again"))).isEqualTo("v");
      await(tiered.invalidate(key));
      assertThat(await(tiered.get(key, k -> "second"))).isEqualTo("second");
      await(tiered.invalidateIf(key::equals));
      assertThat(await(tiered.get(key, k -> "third"))).isEqualTo("third");

      assertThat(meters.get("cache.keys.unsupported").functionCounter().count()).isPositive();
    } finally {
      Metrics.removeRegistry(meters);
      Metrics.globalRegistry.clear();
    }
  }

  @Test
  void aLoaderRunsOnItsCallersThread() {
    var tiered = adapt(open());
    String caller = Thread.currentThread().getName();

    assertThat(await(tiered.get("now", key -> Thread.currentThread().getName()))).isEqualTo(caller);
    assertThat(
            await(
                tiered.getAsync(
                    "later", key -> Uni.createFrom().item(Thread.currentThread().getName()))))
        .isEqualTo(caller);
  }

  @Test
  void aCallerCanStopWaitingForAnothersLoad() {
    var tiered = adapt(open());
    var gate = new CompletableFuture<String>();
    var first =
        tiered
            .getAsync("k", key -> Uni.createFrom().completionStage(gate))
            .subscribeAsCompletionStage();

    assertThatThrownBy(() -> tiered.get("k", key -> "unused").await().atMost(Duration.ofMillis(1)))
        .isInstanceOf(io.smallrye.mutiny.TimeoutException.class);
    gate.complete("v");

    assertThat(await(first)).isEqualTo("v");
  }

  @Test
  void caffeinesMethodsThatCannotWorkSaySo() {
    var tiered =
        adapt(
            newStore(
                "tiered",
                byReference().setDiskPath(directory).setExpireAfterWrite(Duration.ofHours(1))));

    assertThatThrownBy(() -> tiered.setExpireAfterWrite(Duration.ofHours(2)))
        .hasMessageContainingAll("tiered", "second level");
    assertThatThrownBy(() -> onEventLoop(() -> Uni.createFrom().item(tiered::keySet)))
        .hasMessageContainingAll("keySet", "event loop", "tiered");
  }

  @Test
  void theDiskIsWrittenAndReadOffTheEventLoop() {
    try (var before = open()) {
      getOnEventLoop(adapt(before));
    }

    Witness fromDisk = getOnEventLoop(adapt(open()));

    assertThat(fromDisk.writtenOnLoop).isFalse();
    assertThat(fromDisk.readOn).startsWith("larder-quarkus-");
  }

  /** Also shows that the Redis client starts and connects on the Netty that Quarkus dictates. */
  @Test
  void aSilentRedisFailsEachCallAndKeepsOnlyAWorkerWaiting() throws IOException {
    try (var silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      var onRedis =
          byReference()
              .setRedisUri("redis://127.0.0.1:" + silent.getLocalPort())
              .setRedisTimeout(Duration.ofMillis(300));
      QuarkusCache shared = adapt(newStore("shared", onRedis));
      List<Supplier<Uni<?>>> calls =
          List.of(
              () -> shared.get("k", key -> "v"),
              () -> shared.getAsync("k", key -> Uni.createFrom().item("v")),
              () -> shared.invalidate("k"),
              () -> shared.invalidateIf(key -> true),
              shared::invalidateAll);

      for (Supplier<Uni<?>> call : calls) {
        Throwable failure = catchThrowable(() -> onEventLoop(call)).getCause();
        assertThat(failure).isInstanceOf(CacheException.class).hasMessageContaining("Redis");
        assertThat(failure.getStackTrace())
            .extracting(StackTraceElement::getClassName)
            .contains(ThreadPoolExecutor.class.getName())
            .noneMatch(name -> name.startsWith("io.vertx."));
      }
      silent.setSoTimeout(30_000);
      silent.accept().close();
    }
  }

  private Cache<Object, Object> open() {
    return newStore("tiered", byReference().setDiskPath(directory));
  }

  private static Witness getOnEventLoop(QuarkusCache cache) {
    return (Witness) onEventLoop(() -> cache.get("k", key -> new Witness()));
  }

  private static Object onEventLoop(Supplier<Uni<?>> call) {
    Vertx vertx = Vertx.vertx();
    try {
      var result = new CompletableFuture<Object>();
      vertx.runOnContext(
          ignored -> call.get().subscribe().with(result::complete, result::completeExceptionally));
      return await(result);
    } finally {
      await(vertx.close().toCompletionStage().toCompletableFuture());
    }
  }
}
