package dev.larder.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The test's own thread ends each load, after the calls have returned. A call that blocked its
 * caller would therefore run into the timeout.
 */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AsyncMethodsTest {
  static class Service {
    private final List<CompletableFuture<Object>> loads = new CopyOnWriteArrayList<>();

    public List<CompletableFuture<Object>> loads() {
      return loads;
    }

    @Cacheable("values")
    public CompletableFuture<Object> future(String key) {
      return startLoad();
    }

    @Cacheable(cacheNames = "values", sync = true)
    public CompletableFuture<Object> sharedFuture(String key) {
      return startLoad();
    }

    @Cacheable("values")
    public Mono<Object> mono(String key) {
      return Mono.fromFuture(this::startLoad);
    }

    @Cacheable(cacheNames = "values", sync = true)
    public Mono<Object> sharedMono(String key) {
      return Mono.fromFuture(this::startLoad);
    }

    @Cacheable(cacheNames = "values", sync = true)
    public Flux<Integer> flux(String key) {
      return Mono.fromFuture(this::startLoad).thenMany(Flux.just(1, 2, 3));
    }

    @Cacheable(cacheNames = "values", sync = true)
    public CompletableFuture<Object> throwing(String key) throws IOException {
      throw new IOException("no route");
    }

    @Cacheable(cacheNames = "values", key = "#key", sync = true)
    public CompletableFuture<Object> nested(String key, Service proxy) {
      return proxy.sharedFuture(key);
    }

    @CachePut(cacheNames = "values", key = "#key")
    public Mono<Object> put(String key, Object value) {
      return Mono.just(value);
    }

    @CacheEvict("values")
    public CompletableFuture<Void> evict(String key) {
      return CompletableFuture.completedFuture(null);
    }

    @CacheEvict(cacheNames = "values", allEntries = true)
    public Mono<Void> clear() {
      return Mono.empty();
    }

    private CompletableFuture<Object> startLoad() {
      var load = new CompletableFuture<>();
      loads.add(load);
      return load;
    }
  }

  enum Style {
    FUTURE,
    MONO,
    SHARED_FUTURE,
    SHARED_MONO
  }

  private Service service;

  @ParameterizedTest
  @EnumSource
  void theValueIsCachedOnceItArrives(Style style) {
    inApp(
        () -> {
          Object notSerializable = new Object();
          var first = call(style, "a");
          assertThat(first).isNotDone();
          load(0).complete(notSerializable);

          assertThat(first).isCompletedWithValue(notSerializable);
          assertThat(call(style, "a")).isCompletedWithValue(notSerializable);
          assertThat(service.loads()).hasSize(1);
        });
  }

  @ParameterizedTest
  @EnumSource
  void anEmptyResultIsCached(Style style) {
    inApp(
        () -> {
          var first = call(style, "a");
          load(0).complete(null);

          assertThat(first).isCompletedWithValue(null);
          assertThat(call(style, "a")).isCompletedWithValue(null);
          assertThat(service.loads()).hasSize(1);
        });
  }

  @ParameterizedTest
  @EnumSource
  void aFailureIsNotCached(Style style) {
    inApp(
        () -> {
          var failure = new IllegalStateException("down");
          var first = call(style, "a");
          load(0).completeExceptionally(failure);
          assertThatThrownBy(first::join).cause().isSameAs(failure);

          var second = call(style, "a");
          load(1).complete("up");
          assertThat(second).isCompletedWithValue("up");
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"SHARED_FUTURE", "SHARED_MONO"})
  void concurrentCallersShareOneLoadPerKey(Style style) {
    inApp(
        () -> {
          var calls = IntStream.range(0, 50).parallel().mapToObj(i -> call(style, "a")).toList();
          var other = call(style, "b");
          assertThat(service.loads()).hasSize(2);

          load(0).complete("A");
          assertThat(calls).allSatisfy(call -> assertThat(call).isCompletedWithValue("A"));
          assertThat(other).isNotDone();
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"SHARED_FUTURE", "SHARED_MONO"})
  void aCallerThatCancelsLeavesTheOthersTheirValue(Style style) {
    inApp(
        () -> {
          var impatient = call(style, "a");
          var patient = call(style, "a");
          impatient.cancel(true);
          load(0).complete("A");

          assertThat(patient).isCompletedWithValue("A");
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"SHARED_FUTURE", "SHARED_MONO"})
  void anEvictionOrAClearDuringALoadLeavesNoStaleValue(Style style) {
    List<Runnable> evictions =
        List.of(() -> service.evict("a").join(), () -> service.clear().block());
    for (Runnable eviction : evictions) {
      inApp(
          () -> {
            var before = call(style, "a");
            eviction.run();
            var after = call(style, "a");
            load(0).complete("stale");

            assertThat(before).isCompletedWithValue("stale");
            var later = call(style, "a");
            load(1).complete("fresh");
            assertThat(after).isCompletedWithValue("fresh");
            assertThat(later).isCompletedWithValue("fresh");
            assertThat(service.loads()).hasSize(2);
          });
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SHARED_FUTURE", "SHARED_MONO"})
  void aPutDuringALoadWins(Style style) {
    inApp(
        () -> {
          var before = call(style, "a");
          service.put("a", "fresh").block();
          load(0).complete("stale");

          assertThat(before).isDone();
          assertThat(call(style, "a")).isCompletedWithValue("fresh");
        });
  }

  @Test
  void aFluxIsReplayed() {
    inApp(
        () -> {
          var first = service.flux("a").collectList().toFuture();
          load(0).complete("done");

          assertThat(first).isCompletedWithValue(List.of(1, 2, 3));
          assertThat(service.flux("a").collectList().block(Duration.ofSeconds(30)))
              .containsExactly(1, 2, 3);
          assertThat(service.loads()).hasSize(1);
        });
  }

  @Test
  void aMethodThatThrowsFailsItsFutureAndFreesTheKey() {
    inApp(
        () -> {
          assertThatThrownBy(() -> service.throwing("a").join())
              .hasCauseInstanceOf(IOException.class);

          assertThat(service.sharedFuture("a")).isNotDone();
          assertThat(service.loads()).hasSize(1);
        });
  }

  @Test
  void aMethodMayCallAnotherWithTheSameKey() {
    inApp(
        () -> {
          var outer = service.nested("a", service);
          load(0).complete("A");

          assertThat(outer).isCompletedWithValue("A");
        });
  }

  @Test
  void byValueEachCallerGetsItsOwnCopy() {
    inApp(
        () -> {
          var first = service.sharedFuture("a");
          var second = service.sharedFuture("a");
          load(0).complete(new ArrayList<>(List.of(1)));

          assertThat(second.join()).isEqualTo(first.join()).isNotSameAs(first.join());
        },
        "larder.defaults.store-by-value=true");
  }

  @Test
  void aValueThatCannotBeStoredFailsTheFuture() {
    inApp(
        () -> {
          var call = service.sharedFuture("a");
          load(0).complete(new Object());

          assertThatThrownBy(call::join).hasMessageContaining("store-by-value");
        },
        "larder.defaults.store-by-value=true");
  }

  private void inApp(Runnable test, String... properties) {
    Apps.caching()
        .withBean(Service.class)
        .withPropertyValues(properties)
        .run(
            context -> {
              service = context.getBean(Service.class);
              test.run();
            });
  }

  private CompletableFuture<Object> load(int index) {
    return service.loads().get(index);
  }

  private CompletableFuture<Object> call(Style style, String key) {
    return switch (style) {
      case FUTURE -> service.future(key);
      case MONO -> service.mono(key).toFuture();
      case SHARED_FUTURE -> service.sharedFuture(key);
      case SHARED_MONO -> service.sharedMono(key).toFuture();
    };
  }
}
