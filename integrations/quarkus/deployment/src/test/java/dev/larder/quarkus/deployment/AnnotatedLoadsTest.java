package dev.larder.quarkus.deployment;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.larder.core.engine.Entries;
import dev.larder.quarkus.deployment.Prices.Scene;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.test.QuarkusUnitTest;
import jakarta.enterprise.context.control.ActivateRequestContext;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import javax.cache.CacheManager;
import org.eclipse.microprofile.context.spi.ThreadContextProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loads of annotated methods, under real interceptors, transactions and context propagation. */
@ActivateRequestContext
class AnnotatedLoadsTest {
  @RegisterExtension
  static final QuarkusUnitTest APPLICATION =
      new QuarkusUnitTest()
          .withApplicationRoot(
              jar ->
                  jar.addClasses(Prices.class, Visit.class, Tenant.class)
                      .addAsServiceProvider(ThreadContextProvider.class, Tenant.class))
          .overrideConfigKey("larder.caches.refreshed.refresh-after", "1ms")
          .overrideConfigKey("larder.caches.lenient.expire-after-write", "1ms")
          .overrideConfigKey("larder.caches.lenient.stale-if-error", "1h")
          .overrideConfigKey("larder.caches.lenient.expiry-jitter", "10%")
          .overrideConfigKey("larder.caches.timed.load-timeout", "1h");

  private static final Duration PATIENCE = Duration.ofSeconds(60);

  @Inject Prices prices;
  @Inject CacheManager manager;

  @ParameterizedTest
  @ValueSource(strings = {"plain", "uni", "stage"})
  void aRefreshRunsOnceInARequestAndATransactionOfItsOwn(String style) {
    var refresh = new Refresh();
    call(style, style, () -> "old");

    Scene caller =
        QuarkusTransaction.requiringNew()
            .call(
                () -> {
                  Tenant.CURRENT.set("acme");
                  try {
                    readUntilRefreshed(style, style, refresh);
                    return prices.scene();
                  } finally {
                    Tenant.CURRENT.remove();
                  }
                });
    Scene background = refresh.scene.join();
    assertThat(call(style, style, refresh)).isEqualTo("old");
    assertThat(background.request()).isNotDone();
    refresh.gate.complete("new");

    until(() -> "new".equals(manager.getCache("refreshed").get(style)));
    assertThat(refresh.calls).hasValue(1);
    assertThat(background.thread()).isNotEqualTo(caller.thread());
    assertThat(background.tenant()).isEqualTo("acme");
    assertThat(background.transaction()).isNotNull().isNotEqualTo(caller.transaction());
    assertThat(background.request()).isNotSameAs(caller.request()).succeedsWithin(PATIENCE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "uni", "stage"})
  @SuppressWarnings("unchecked") // A class literal has no type arguments.
  void aRefreshLosesToAnInvalidation(String style) {
    var refresh = new Refresh();
    String key = "invalidated " + style;
    call(style, key, () -> "old");
    readUntilRefreshed(style, key, refresh);
    CompletableFuture<?> load = manager.getCache("refreshed").unwrap(Entries.class).pending(key);

    prices.forget(key);
    refresh.gate.complete("from before");

    assertThat(load).succeedsWithin(PATIENCE);
    assertThat(manager.getCache("refreshed").get(key)).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"lenientPlain", "lenientUni", "lenientStage"})
  void anExpiredValueStandsInForAFailure(String style) {
    var failures = new AtomicInteger();
    manager.getCache("lenient").put(style, "last");
    until(() -> !manager.getCache("lenient").containsKey(style));

    Object answer =
        call(
            style,
            style,
            () -> {
              throw new IllegalStateException("Failure " + failures.incrementAndGet());
            });

    assertThat(answer).isEqualTo("last");
    assertThat(failures).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "uni", "stage"})
  void aMissIsLoadedInItsCallersThreadRequestAndTransaction(String style) {
    QuarkusTransaction.requiringNew()
        .run(
            () ->
                assertThat(call(style, "miss " + style, prices::scene)).isEqualTo(prices.scene()));
  }

  @Test
  void underLoadTimeoutAMethodHasItsCallersRequestButNotItsTransaction() {
    QuarkusTransaction.requiringNew()
        .run(
            () -> {
              var method = (Scene) prices.timed("k", prices::scene);

              assertThat(method.thread()).isNotEqualTo(Thread.currentThread());
              assertThat(method.request()).isSameAs(prices.scene().request()).isNotDone();
              assertThat(method.transaction()).isNull();
            });
  }

  @Test
  void afterItsLockTimeoutACallerRunsTheMethodItself() {
    var started = new CompletableFuture<Boolean>();
    var gate = new CompletableFuture<Object>();
    var first =
        CompletableFuture.supplyAsync(
            () -> prices.impatient("k", () -> started.complete(true) ? gate.join() : "again"),
            task -> new Thread(task).start());
    assertThat(started).succeedsWithin(PATIENCE);

    assertThat(prices.impatient("k", () -> "own")).isEqualTo("own");
    gate.complete("first");

    assertThat(first).succeedsWithin(PATIENCE).isEqualTo("first");
  }

  private void readUntilRefreshed(String style, String key, Refresh refresh) {
    until(
        () -> {
          assertThat(call(style, key, refresh)).isEqualTo("old");
          return refresh.scene.isDone();
        });
  }

  private static void until(BooleanSupplier condition) {
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(5))
        .atMost(PATIENCE)
        .until(condition::getAsBoolean);
  }

  private Object call(String style, String key, Supplier<Object> answer) {
    return switch (style) {
      case "plain" -> prices.plain(key, answer);
      case "uni" -> prices.uni(key, answer).await().atMost(PATIENCE);
      case "stage" -> prices.stage(key, answer).toCompletableFuture().join();
      case "lenientPlain" -> prices.lenientPlain(key, answer);
      case "lenientUni" -> prices.lenientUni(key, answer).await().atMost(PATIENCE);
      default -> prices.lenientStage(key, answer).toCompletableFuture().join();
    };
  }

  /** An answer that tells where it was asked for, and waits to be given. */
  private final class Refresh implements Supplier<Object> {
    final AtomicInteger calls = new AtomicInteger();
    final CompletableFuture<Scene> scene = new CompletableFuture<>();
    final CompletableFuture<Object> gate = new CompletableFuture<>();

    @Override
    public Object get() {
      calls.incrementAndGet();
      scene.complete(prices.scene());
      return gate.orTimeout(PATIENCE.toSeconds(), SECONDS).join();
    }
  }
}
