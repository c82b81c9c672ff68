package dev.larder.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.spring.Prices.Form;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

class RefreshTest extends LoadingApp {
  private static final String SETTINGS = "refresh-after=1m expire-after-write=100d";
  private static final Duration DUE = Duration.ofSeconds(61);

  static class Combined {
    private final Backend backend;

    Combined(Backend backend) {
      this.backend = backend;
    }

    @Cacheable(cacheNames = {"first", "prices"})
    public String inTwoCaches(String key) throws Exception {
      return backend.askAndWait();
    }

    @Cacheable(cacheNames = "prices", key = "#key", condition = "!#force")
    @CachePut(cacheNames = "prices", key = "#key", condition = "#force")
    public String forcible(String key, boolean force) throws Exception {
      return backend.askAndWait();
    }

    @Cacheable("prices")
    @CachePut(cacheNames = "first", key = "#result", condition = "#result != null")
    public String alwaysRun(String key) throws Exception {
      return backend.askAndWait();
    }

    @Cacheable(cacheNames = "other", sync = true)
    public String hanging(int key) throws Exception {
      return backend.askAndWait();
    }
  }

  static class Facade {
    private final Prices prices;

    Facade(Prices prices) {
      this.prices = prices;
    }

    @Cacheable("prices")
    public String plain(String key) throws Exception {
      return prices.plain(key);
    }

    @Cacheable(cacheNames = "prices", sync = true)
    public String syncPlain(String key) throws Exception {
      return prices.syncPlain(key);
    }

    @Cacheable(cacheNames = "prices", sync = true)
    public CompletableFuture<String> syncFuture(String key) {
      return prices.syncFuture(key);
    }

    @Cacheable("prices")
    public Mono<String> mono(String key) {
      return Mono.defer(() -> prices.mono(key)).subscribeOn(Schedulers.single());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "SYNC_PLAIN", "SYNC_FUTURE", "MONO"})
  void aMethodThatCallsAnotherWithTheSameKeyReachesTheSource(Form form) {
    with(app -> app.withBean(Facade.class));
    under(
        SETTINGS,
        () -> {
          Facade facade = context.getBean(Facade.class);
          Supplier<CompletableFuture<String>> call =
              () ->
                  switch (form) {
                    case PLAIN -> inThread(() -> facade.plain("key"));
                    case SYNC_PLAIN -> inThread(() -> facade.syncPlain("key"));
                    case SYNC_FUTURE -> facade.syncFuture("key");
                    default -> facade.mono("key").toFuture();
                  };
          var first = call.get();
          backend.next().complete("old");
          assertThat(first.get()).isEqualTo("old");
          pass(DUE);

          assertThat(call.get().get()).isEqualTo("old");
          backend.next().complete("new");
          await(() -> call.get().join().equals("new"));
        });
  }

  @ParameterizedTest
  @EnumSource
  void readersGetThePresentValueWhileTheMethodRunsOnce(Form form) {
    under(
        SETTINGS,
        () -> {
          load(form, "old");
          assertThat(call(form).get()).isEqualTo("old");
          pass(DUE);
          for (int reader = 0; reader < 5; reader++) {
            assertThat(call(form).get()).isEqualTo("old");
          }
          backend.next().complete("new");

          await(() -> call(form).join().equals("new"));
          assertThat(backend.requests()).isEqualTo(2);
          assertThat(count("cache.refreshes")).isEqualTo(1);
        });
  }

  @ParameterizedTest
  @EnumSource
  void aFailedRefreshLeavesTheValueAndIsTriedAgainLater(Form form) {
    under(
        SETTINGS,
        () -> {
          dueRefresh(form).completeExceptionally(new IOException("down"));
          await(() -> count("cache.refresh.failures") == 1);
          assertThat(call(form).get()).isEqualTo("old");

          nextRefresh(form).complete("new");
          await(() -> call(form).join().equals("new"));
        });
  }

  @ParameterizedTest
  @EnumSource(mode = Mode.MATCH_NONE, names = "SYNC.*")
  void aValueThatUnlessRefusesReplacesNothing(Form form) {
    under(
        SETTINGS,
        () -> {
          dueRefresh(form).complete("secret");

          // A key has one load at a time, so the refused one has ended.
          var unused = nextRefresh(form);
          assertThat(call(form).get()).isEqualTo("old");
        });
  }

  @ParameterizedTest
  @EnumSource
  void anEvictionMadeMeanwhileWins(Form form) {
    under(
        SETTINGS,
        () -> {
          CompletableFuture<String> refresh = dueRefresh(form);
          cache().evict("key");
          refresh.complete("outdated");

          assertThat(load(form, "new")).isEqualTo("new");
          assertThat(call(form).get()).isEqualTo("new");
        });
  }

  @ParameterizedTest
  @EnumSource
  void aPutMadeMeanwhileWins(Form form) {
    under(
        SETTINGS,
        () -> {
          CompletableFuture<String> refresh = dueRefresh(form);
          cache().put("key", form == Form.FLUX ? List.of("put") : "put");
          refresh.complete("outdated");

          var unused = nextRefresh(form);
          assertThat(call(form).get()).isEqualTo("put");
        });
  }

  @Test
  void aCachedFluxCanBeReadAgainAndAgain() {
    under(
        SETTINGS,
        () -> {
          load(Form.FLUX, "A");

          assertThat(context.getBean(Prices.class).flux("key").repeat(2).collectList().block())
              .containsExactly("A", "A", "A");
        });
  }

  @Test
  void theCacheThatAnswersIsTheOneRefreshed() {
    with(app -> app.withBean(Combined.class, backend));
    under(
        SETTINGS,
        () -> {
          cache().put("key", "old");
          pass(DUE);
          assertThat(context.getBean(Combined.class).inTwoCaches("key")).isEqualTo("old");
          backend.next().complete("new");

          await(() -> cache().get("key", String.class).equals("new"));
          assertThat(Apps.cache(context, "first").get("key")).isNull();
        });
  }

  @Test
  void aPutThatDoesNotApplyStopsNoRefresh() {
    with(app -> app.withBean(Combined.class, backend));
    under(
        SETTINGS,
        () -> {
          Combined combined = context.getBean(Combined.class);
          var forced = inThread(() -> combined.forcible("key", true));
          backend.next().complete("old");
          forced.get();
          pass(DUE);

          assertThat(combined.forcible("key", false)).isEqualTo("old");
          backend.next().complete("new");
          await(() -> cache().get("key", String.class).equals("new"));
        });
  }

  @Test
  void aMethodThatRunsOnEveryCallIsNotRunOnceMore() {
    with(app -> app.withBean(Combined.class, backend));
    under(
        SETTINGS + " stale-if-error=1h",
        () -> {
          cache().put("key", "old");
          pass(DUE);
          var call = inThread(() -> context.getBean(Combined.class).alwaysRun("key"));
          backend.next().complete("new");

          assertThat(call.get()).isEqualTo("new");
          assertThat(Apps.cache(context, "first").get("new")).isNotNull();
          assertThat(count("cache.refreshes")).isZero();
        });
  }

  @Test
  void hungRefreshesOfOneCacheHoldUpNoOther() {
    with(app -> app.withBean(Combined.class, new Backend()));
    under(
        SETTINGS,
        () -> {
          for (int key = 0; key < 2_000; key++) {
            Apps.cache(context, "other").put(key, "old");
          }
          load(Form.SYNC_PLAIN, "old");
          pass(DUE);
          for (int key = 0; key < 2_000; key++) {
            assertThat(context.getBean(Combined.class).hanging(key)).isEqualTo("old");
          }

          assertThat(call(Form.SYNC_PLAIN).get()).isEqualTo("old");
          backend.next().complete("new");
          await(() -> call(Form.SYNC_PLAIN).join().equals("new"));
        });
  }

  /** Caches "old", and returns the request of its refresh. */
  private CompletableFuture<String> dueRefresh(Form form) throws Exception {
    load(form, "old");
    pass(DUE);
    assertThat(call(form).get()).isEqualTo("old");
    return backend.next();
  }

  /** The last refresh may take a moment to end, and only then does its interval start. */
  private CompletableFuture<String> nextRefresh(Form form) throws InterruptedException {
    int before = backend.requests();
    pass(DUE);
    await(
        () -> {
          pass(Duration.ofSeconds(1));
          call(form).join();
          return backend.requests() > before;
        });
    return backend.next();
  }
}
