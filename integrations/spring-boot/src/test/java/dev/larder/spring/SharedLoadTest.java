package dev.larder.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.spring.Prices.Form;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.CachingConfigurer;
import org.springframework.cache.interceptor.CacheErrorHandler;
import org.springframework.cache.interceptor.LoggingCacheErrorHandler;

/** What the callers of one key can count on while its load is slow, fails or never ends. */
class SharedLoadTest extends LoadingApp {
  static class Sorter {
    @Cacheable(cacheNames = "prices", sync = true)
    public Object sort(List<Integer> ids) {
      ids.sort(null);
      return new Object();
    }
  }

  static class Lenient implements CachingConfigurer {
    @Override
    public CacheErrorHandler errorHandler() {
      return new LoggingCacheErrorHandler();
    }
  }

  @ParameterizedTest
  @EnumSource
  void allWhoWaitedShareAFailureAndTheNextCallerLoadsAgain(Form form) {
    under(
        sharing(form),
        () -> {
          var failure = new IOException("down");
          var calls = IntStream.range(0, 20).mapToObj(i -> call(form)).toList();
          backend.next().completeExceptionally(failure);

          calls.forEach(call -> assertThatThrownBy(call::get).cause().isSameAs(failure));
          assertThat(backend.requests()).isEqualTo(1);
          assertThat(load(form, "up")).isEqualTo("up");
        });
  }

  @ParameterizedTest
  @EnumSource(mode = Mode.MATCH_NONE, names = "SYNC.*")
  void aValueThatUnlessRefusesIsNotShared(Form form) {
    under(
        sharing(form),
        () -> {
          var first = call(form);
          var second = call(form);
          backend.next().complete("secret");
          backend.next().complete("public");

          assertThat(first.get()).isEqualTo("secret");
          assertThat(second.get()).isEqualTo("public");
          assertThat(call(form).get()).isEqualTo("public");
        });
  }

  @Test
  void aMethodThatChangesItsKeyLeavesNothingBehind() {
    with(app -> app.withBean(Sorter.class));
    under(
        "max-entries=10",
        () -> {
          Sorter sorter = context.getBean(Sorter.class);
          var first = new WeakReference<>(sorter.sort(new ArrayList<>(List.of(1, 0))));
          for (int id = 1; id < 100; id++) {
            sorter.sort(new ArrayList<>(List.of(id + 1, id)));
          }
          assertThat(sorter.sort(new ArrayList<>(List.of(0, 1)))).isNotNull();

          await(
              () -> {
                System.gc();
                return first.get() == null;
              });
        });
  }

  @ParameterizedTest
  @EnumSource(mode = Mode.MATCH_ANY, names = ".*(FUTURE|MONO|FLUX)")
  void oneCallersCancellationSparesTheOthers(Form form) {
    under(
        sharing(form),
        () -> {
          var impatient = call(form);
          var patient = call(form);
          impatient.cancel(true);
          backend.next().complete("A");

          assertThat(patient.get()).isEqualTo("A");
        });
  }

  @ParameterizedTest
  @EnumSource(mode = Mode.MATCH_ANY, names = ".*(FUTURE|MONO|FLUX)")
  void aLoadThatNobodyWaitsForIsGivenUp(Form form) {
    under(
        sharing(form),
        () -> {
          call(form).cancel(true);
          CompletableFuture<String> hung = backend.next();

          assertThat(load(form, "fresh")).isEqualTo("fresh");
          assertThat(hung.isCancelled()).isEqualTo(!form.name().endsWith("FUTURE"));
          hung.complete("late");
          assertThat(call(form).get()).isEqualTo("fresh");
        });
  }

  @ParameterizedTest
  @EnumSource(mode = Mode.MATCH_ANY, names = "SYNC.*")
  void aLoadOlderThanTheLifetimeIsNotJoined(Form form) {
    under(
        "expire-after-write=1m",
        () -> {
          var unused = call(form);
          CompletableFuture<String> hung = backend.next();
          pass(Duration.ofMinutes(2));

          assertThat(load(form, "fresh")).isEqualTo("fresh");
          hung.complete("late");
          assertThat(call(form).get()).isEqualTo("fresh");
        });
  }

  @ParameterizedTest
  @EnumSource
  void aLoadPastItsTimeOutFailsItsCallers(Form form) {
    under(
        "load-timeout=1h",
        () -> {
          var hung = call(form);
          var unused = backend.next();
          pass(Duration.ofHours(2));

          assertThat(load(form, "fresh")).isEqualTo("fresh");
          assertThatThrownBy(hung::get).hasRootCauseInstanceOf(TimeoutException.class);
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "SYNC_PLAIN"})
  void aWaitingCallerCanBeInterrupted(Form form) {
    with(app -> app.withBean(Lenient.class));
    under(
        sharing(form),
        () -> {
          var loading = call(form);
          Prices prices = context.getBean(Prices.class);
          var keptItsFlag = new CompletableFuture<Boolean>();
          Thread waiter =
              start(
                  () -> {
                    assertThatThrownBy(
                            () -> {
                              var unused =
                                  form == Form.PLAIN
                                      ? prices.plain("key")
                                      : prices.syncPlain("key");
                            })
                        .hasCauseInstanceOf(InterruptedException.class);
                    return Thread.currentThread().isInterrupted();
                  },
                  keptItsFlag);
          waiter.interrupt();

          assertThat(keptItsFlag.get()).isTrue();
          backend.next().complete("A");
          assertThat(loading.get()).isEqualTo("A");
          assertThat(backend.requests()).isEqualTo(1);
        });
  }

  @ParameterizedTest
  @EnumSource
  void aRemovalThroughJCacheNeitherWaitsForALoadNorIsUndoneByIt(Form form) {
    under(
        sharing(form),
        () -> {
          var before = call(form);
          CompletableFuture<String> slow = backend.next();
          context.getBean(javax.cache.CacheManager.class).getCache("prices").remove("key");
          slow.complete("old");

          assertThat(before.get()).isEqualTo("old");
          assertThat(load(form, "new")).isEqualTo("new");
        });
  }

  @ParameterizedTest
  @EnumSource
  void eachCallCountsOnce(Form form) {
    under(
        sharing(form),
        () -> {
          load(form, null);
          assertThat(call(form).get()).isNull();

          assertThat(count("cache.gets", "result", "miss")).isEqualTo(1);
          assertThat(count("cache.gets", "result", "hit")).isEqualTo(1);
          assertThat(count("cache.puts")).isEqualTo(1);
        });
  }

  /** Methods without {@code sync} share loads only under one of the settings for loads. */
  private static String sharing(Form form) {
    return form.name().startsWith("SYNC") ? "" : "expire-after-write=1h stale-if-error=1h";
  }
}
