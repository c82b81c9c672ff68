package dev.larder.quarkus.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.vertx.core.AbstractVerticle;
import io.vertx.core.Context;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryExpiredListener;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** With one event loop, a second request gets through only if the first has not blocked it. */
class EventLoopTest extends CacheFixture {
  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  private final Context loop = vertx.getOrCreateContext();
  private final CompletableFuture<String> gate = new CompletableFuture<>();
  private final CompletableFuture<Boolean> loadStarted = new CompletableFuture<>();

  @AfterEach
  void closeVertx() {
    gate.complete("released");
    await(vertx.close().toCompletionStage().toCompletableFuture());
  }

  @Test
  void eachCallerOfASharedLoadContinuesInItsOwnContext() {
    Supplier<Uni<String>> call = () -> cache.getAsync("k", key -> gatedLoad());
    var loading = request(call);
    await(loadStarted);
    var joining = request(call);
    var joiningSynchronously = request(() -> cache.get("k", key -> "unused"));
    assertLoopIsFree();

    gate.complete("v");

    assertThat(await(loading)).isEqualTo("v");
    assertThat(await(joining)).isEqualTo("v");
    assertThat(await(joiningSynchronously)).isEqualTo("v");
    assertThat(await(request(call))).isEqualTo("v");
  }

  @Test
  void aFailureArrivesInTheCallersContext() {
    var result =
        request(
            () -> cache.getAsync("k", key -> gatedLoad()).onFailure().recoverWithItem("recovered"));
    await(loadStarted);

    gate.completeExceptionally(new IllegalStateException());

    assertThat(await(result)).isEqualTo("recovered");
  }

  @Test
  void aCallerWithoutContextDoesNotInheritTheLoaders() {
    var result =
        cache
            .getAsync("k", key -> Uni.createFrom().completionStage(gate))
            .map(
                value ->
                    Vertx.currentContext() != null
                        && Vertx.currentContext().getLocal("user") != null)
            .subscribeAsCompletionStage();

    VertxContext.createNewDuplicatedContext(loop)
        .executeBlocking(
            () -> {
              Vertx.currentContext().putLocal("user", "admin");
              return gate.complete("v");
            });

    assertThat(await(result)).isFalse();
  }

  @Test
  void aWorkerVerticleCanAwaitAnothersLoad() {
    var loading =
        cache
            .getAsync("k", key -> Uni.createFrom().completionStage(gate))
            .subscribeAsCompletionStage();
    var result = new CompletableFuture<String>();
    var verticle =
        new AbstractVerticle() {
          @Override
          public void start() {
            var joining = cache.get("k", key -> "unused").subscribeAsCompletionStage();
            gate.complete("v");
            result.complete(await(joining));
          }
        };

    vertx.deployVerticle(
        verticle, new DeploymentOptions().setThreadingModel(ThreadingModel.WORKER));

    assertThat(await(result)).isEqualTo(await(loading));
  }

  @Test
  void aKeyLockedByASlowJCacheCallDoesNotBlockTheLoop() {
    var processor = lockKey(store);

    var load = request(() -> cache.get("k", key -> "v"));
    var invalidation = request(() -> cache.invalidate("k"));
    var selective = request(() -> cache.invalidateIf(key -> true));
    var clearing = request(cache::invalidateAll);
    assertLoopIsFree();
    gate.complete("released");

    await(CompletableFuture.allOf(processor, load, invalidation, selective, clearing));
  }

  @Test
  void listenersOfExpiredEntriesDoNotRunOnTheLoop() {
    var expiring = newStore("expiring", byReference().setExpireAfterWrite(Duration.ofMillis(20)));
    var heardOnLoop = new CompletableFuture<Boolean>();
    CacheEntryExpiredListener<Object, Object> listener =
        events -> heardOnLoop.complete(Context.isOnEventLoopThread());
    expiring.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<>(() -> listener, null, false, true));
    QuarkusCache adapted = adapt(expiring);

    await(
        request(
            () -> {
              expiring.put("k", "old");
              while (expiring.containsKey("k")) {
                Thread.onSpinWait(); // So as to meet the expired entry before the timer does.
              }
              return adapted.get("k", key -> "new");
            }));

    assertThat(await(heardOnLoop)).isFalse();
  }

  @Test
  void aLoaderRunsOnTheLoopInItsCallersContext() {
    var ownContext =
        request(
            () -> {
              Context caller = Vertx.currentContext();
              return cache.get(
                  "k",
                  key -> Context.isOnEventLoopThread() && caller.equals(Vertx.currentContext()));
            });

    assertThat(await(ownContext)).isTrue();
  }

  @Test
  void aLoadThatItsSubscriberOnTheLoopLeavesIsCancelled() {
    var cancelled = new CompletableFuture<Boolean>();
    var call = new CompletableFuture<CompletableFuture<String>>();
    loop.runOnContext(
        ignored ->
            call.complete(
                cache
                    .getAsync(
                        "k",
                        key -> gatedLoad().onCancellation().invoke(() -> cancelled.complete(true)))
                    .subscribeAsCompletionStage()));
    await(loadStarted);

    await(call).cancel(false);

    assertThat(await(cancelled)).isTrue();
    assertThat((Object) await(request(() -> cache.get("k", key -> "next")))).isEqualTo("next");
  }

  @Test
  void aBlockingRefreshLeavesTheLoop() {
    var refreshing = onClock(byReference().setRefreshAfter(Duration.ofMinutes(1)));
    refreshing.store.put("k", "old");
    pass(Duration.ofMinutes(2));

    var present =
        request(
            () ->
                refreshing.get(
                    "k",
                    key -> {
                      loadStarted.complete(Context.isOnEventLoopThread());
                      return gate.join();
                    }));

    assertThat(await(present)).isEqualTo("old");
    assertThat(await(loadStarted)).isFalse();
    assertLoopIsFree();
    gate.complete("new");
    eventually(() -> assertThat(refreshing.store.get("k")).isEqualTo("new"));
  }

  @Test
  void anAsynchronousRefreshRunsOnTheLoopInAContextOfItsOwn() {
    var refreshing = onClock(byReference().setRefreshAfter(Duration.ofMinutes(1)));
    refreshing.store.put("k", "old");
    pass(Duration.ofMinutes(2));

    var present =
        request(
            () -> {
              Vertx.currentContext().putLocal("session", "the caller's");
              return refreshing.getAsync(
                  "k",
                  key ->
                      Uni.createFrom()
                          .<Object>item(
                              List.of(
                                  Context.isOnEventLoopThread(),
                                  VertxContext.isOnDuplicatedContext(),
                                  Vertx.currentContext().getLocal("session") == null)));
            });

    assertThat(await(present)).isEqualTo("old");
    eventually(() -> assertThat(refreshing.store.get("k")).isEqualTo(List.of(true, true, true)));
  }

  @Test
  void aHeapHitIsAnsweredWithoutLeavingTheLoop() {
    store.put("k", "v");

    var immediate =
        request(
            () ->
                Uni.createFrom()
                    .item(
                        cache
                            .get("k", key -> "unused")
                            .subscribeAsCompletionStage()
                            .getNow("late")));

    assertThat(await(immediate)).isEqualTo("v");
  }

  /** Holds the lock of "k" until the gate opens. */
  private CompletableFuture<String> lockKey(Cache<Object, Object> target) {
    var locked = new CompletableFuture<Boolean>();
    var processor =
        CompletableFuture.supplyAsync(
            () ->
                target.invoke(
                    "k",
                    (entry, arguments) -> {
                      locked.complete(true);
                      return gate.join();
                    }),
            task -> new Thread(task).start());
    await(locked);
    return processor;
  }

  private void assertLoopIsFree() {
    assertThat((Object) await(request(() -> cache.get("other", key -> "free")))).isEqualTo("free");
  }

  private Uni<String> gatedLoad() {
    return Uni.createFrom()
        .completionStage(gate)
        .onSubscription()
        .invoke(() -> loadStarted.complete(true));
  }

  /**
   * Makes the call in a context of its own, and fails unless the result arrives on the loop in it.
   */
  private <T> CompletableFuture<T> request(Supplier<Uni<T>> call) {
    var result = new CompletableFuture<T>();
    Context context = VertxContext.createNewDuplicatedContext(loop);
    context.runOnContext(
        ignored ->
            call.get()
                .invoke(
                    () -> {
                      assertThat(Vertx.currentContext()).isSameAs(context);
                      assertThat(Context.isOnEventLoopThread()).isTrue();
                    })
                .subscribe()
                .with(result::complete, result::completeExceptionally));
    return result;
  }
}
