package dev.larder.guarantees;

import static dev.larder.testing.Threads.awaitBlocked;
import static dev.larder.testing.Threads.inParallel;
import static dev.larder.testing.Threads.result;
import static dev.larder.testing.Threads.sneak;
import static dev.larder.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.jcache.LarderCache;
import dev.larder.testing.Database;
import dev.larder.testing.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CacheWriterException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoadAndWriteThroughTest extends CacheFixture {
  private final LarderCache<String, Integer> cache = create(database.configuration());

  @Test
  void processorThatLoadsAndThenSetsReachesTheWriter() {
    database.rows.put("a", 1);

    increment(cache, "a");

    assertThat(database.calls()).containsExactly("load a", "write a=2");
  }

  @Test
  void processorThatLoadsAndThenRemovesReachesTheWriter() {
    database.rows.put("a", 1);

    cache.invoke(
        "a",
        (entry, arguments) -> {
          entry.getValue();
          entry.remove();
          return null;
        });

    assertThat(database.calls()).containsExactly("load a", "delete a");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void processorThatChangesTheValueInPlaceAndSetsItReachesTheWriter(boolean byValue) {
    Database<String, List<Integer>> lists = new Database<>();
    lists.rows.put("a", new ArrayList<>());
    Cache<String, List<Integer>> cache = create(lists.configuration().setStoreByValue(byValue));

    for (int number : List.of(1, 2)) {
      cache.invoke(
          "a",
          (entry, arguments) -> {
            List<Integer> list = entry.getValue();
            list.add(number);
            entry.setValue(list);
            return null;
          });
    }

    assertThat(lists.calls()).containsExactly("load a", "write a=[1]", "write a=[1, 2]");
    assertThat(cache.get("a")).containsExactly(1, 2);
  }

  @Test
  void putAllStoresJustWhatAFailingWriterWrote() {
    failAfterTwoWrites();
    heard.on(cache);
    Map<String, Integer> immutable = Map.of("a", 1, "b", 2, "c", 3, "d", 4);
    Map<String, Integer> mutable = new HashMap<>(immutable);

    assertThatThrownBy(() -> cache.putAll(immutable)).isInstanceOf(CacheWriterException.class);
    assertThat(contents(cache)).hasSize(2).isEqualTo(database.rows);
    assertThat(heard.events()).hasSize(2);

    failAfterTwoWrites();
    assertThatThrownBy(() -> cache.putAll(mutable)).isInstanceOf(CacheWriterException.class);
    assertThat(mutable).isEqualTo(immutable);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void removeAllRemovesJustWhatAFailingWriterDeleted(boolean withKeys) {
    Set<String> keys = Set.of("a", "b", "c", "d", "e");
    keys.forEach(key -> cache.put(key, 1));
    failAfterTwoWrites();

    assertThatThrownBy(withKeys ? () -> cache.removeAll(keys) : cache::removeAll)
        .isInstanceOf(CacheWriterException.class);

    assertThat(contents(cache)).hasSize(3).isEqualTo(database.rows);
  }

  @Test
  void getAllLoadsItsMissesInOneCall() {
    database.rows.putAll(Map.of("b", 2, "c", 3));
    cache.put("a", 1);

    assertThat(cache.getAll(Set.of("a", "b", "c", "d"))).isEqualTo(Map.of("a", 1, "b", 2, "c", 3));

    assertThat(database.calls()).containsExactly("write a=1", "loadAll [b, c, d]");
  }

  @Test
  void getAllReturnsMoreThanTheCacheCanHold() {
    IntStream.range(0, 10_000).forEach(key -> database.rows.put("key" + key, key));
    cache.setMaxEntries(10);

    assertThat(cache.getAll(database.rows.keySet())).isEqualTo(database.rows);

    assertThat(database.calls()).hasSize(1);
    assertThat(cache.size()).isEqualTo(10);
  }

  @Test
  void loaderThatThrowsAnErrorStillEndsTheCompletionListener() {
    Error error = new NoClassDefFoundError("driver");
    database.afterRead(key -> sneak(error));

    assertThatThrownBy(() -> result(loadAll(cache, Set.of("a"))))
        .isInstanceOf(CacheLoaderException.class)
        .hasCause(error);
  }

  @Test
  void evictionExpiryAndClearingNeverCallTheWriter() {
    heard.on(cache);
    cache.setMaxEntries(2);
    cache.put("a", 1);
    cache.put("b", 2);
    cache.put("c", 3, Duration.ofSeconds(1));
    pass(2);
    cache.clear();
    manager.destroyCache(cache.getName());

    assertThat(heard.events()).contains("EVICTED a=1", "EXPIRED c=3");
    assertThat(database.calls()).containsExactly("write a=1", "write b=2", "write c=3");
  }

  @Test
  void loaderAndProcessorMayUseOtherKeysWithTheSameHashCode() {
    assertThat(Stream.of("AaAa", "AaBB", "BBAa", "BBBB").map(String::hashCode).distinct())
        .hasSize(1);
    database.rows.putAll(Map.of("AaAa", 1, "AaBB", 2));
    database.afterRead(
        key -> {
          if (key.equals("AaAa")) {
            cache.put("BBAa", cache.get("AaBB"));
          }
        });

    holding(cache, "BBBB", () -> increment(cache, "AaAa"));

    assertThat(contents(cache)).isEqualTo(Map.of("AaAa", 2, "AaBB", 2, "BBAa", 2));
  }

  @Test
  void loaderMayMakeTheCacheGrowAndShrink() {
    database.rows.put("a", 1);
    database.afterRead(
        key -> {
          IntStream.range(0, 1000).forEach(other -> cache.put("key" + other, other));
          IntStream.range(0, 1000).forEach(other -> cache.remove("key" + other));
        });

    assertThat(cache.get("a")).isOne();
    assertThat(contents(cache)).isEqualTo(Map.of("a", 1));
  }

  @Test
  void slowLoadHoldsUpNoOtherKeyAndServesAllItsReaders() {
    database.rows.putAll(Map.of("Aa", 1, "BB", 2));
    database.afterRead(
        key -> {
          if (key.equals("Aa")) {
            gate.pass();
          }
        });
    var readers = Stream.generate(() -> start(() -> cache.get("Aa"))).limit(50).toList();
    gate.awaitArrivals(1);
    readers.forEach(Threads::awaitBlocked);

    assertThat(cache.get("BB")).isEqualTo(2);
    IntStream.range(0, 1000).forEach(key -> cache.put("key" + key, key));
    assertThat(cache.remove("BB")).isTrue();
    assertThat(cache.containsKey("Aa")).isFalse();
    assertThat(contents(cache)).hasSize(1000);
    gate.open();

    assertThat(readers).map(Threads::result).containsOnly(1);
    assertThat(database.calls()).containsOnlyOnce("load Aa");
  }

  @Test
  void bulkWriteThatWaitsForASlowKeyHoldsNoneOfItsOthers() {
    var holder = start(() -> holding(cache, "b", gate::pass));
    gate.awaitArrivals(1);
    var bulk = awaitBlocked(start(() -> cache.putAll(Map.of("a", 1, "b", 2, "c", 3))));

    assertFree(cache, List.of("a", "c"));
    gate.open();
    result(holder);
    result(bulk);
    assertThat(contents(cache)).hasSize(3);
  }

  static Stream<Arguments> loadsAndInvalidations() {
    return Stream.of("get", "getAll", "loadAll", "invoke")
        .flatMap(
            load ->
                Stream.of("remove", "getAndRemove", "removeKeys", "removeAll", "clear")
                    .map(invalidation -> Arguments.of(load, invalidation)));
  }

  @ParameterizedTest
  @MethodSource("loadsAndInvalidations")
  void loadUnderWayLeavesNoStaleValueAfterAnInvalidation(String load, String invalidation) {
    Cache<String, Integer> cache = create(database.configuration().setWriteThrough(false));
    database.rows.put("a", 1);
    database.afterRead(key -> gate.pass());
    var loading =
        start(
            () ->
                switch (load) {
                  case "get" -> cache.get("a");
                  case "getAll" -> cache.getAll(Set.of("a"));
                  case "loadAll" -> result(loadAll(cache, Set.of("a")));
                  default -> cache.invoke("a", (entry, arguments) -> entry.getValue());
                });
    gate.awaitArrivals(1);

    database.rows.put("a", 2);
    var invalidating =
        start(
            () -> {
              switch (invalidation) {
                case "remove" -> cache.remove("a");
                case "getAndRemove" -> cache.getAndRemove("a");
                case "removeKeys" -> cache.removeAll(Set.of("a"));
                case "removeAll" -> cache.removeAll();
                default -> cache.clear();
              }
            });
    awaitBlocked(invalidating);
    gate.open();
    result(loading);
    result(invalidating);

    assertThat(cache.get("a")).isEqualTo(2);
  }

  @Test
  void loadUnderWayDoesNotOverwriteALaterPut() {
    database.rows.put("a", 1);
    database.afterRead(key -> gate.pass());
    var loading = start(() -> cache.get("a"));
    gate.awaitArrivals(1);

    var putting = awaitBlocked(start(() -> cache.put("a", 2)));
    gate.open();
    result(loading);
    result(putting);

    assertThat(cache.get("a")).isEqualTo(2);
  }

  @Test
  void incrementsThroughInvokeFromEightThreadsAreAllCounted() {
    Cache<String, Integer> counters = create(plain());

    inParallel(8, thread -> IntStream.range(0, 10_000).forEach(i -> increment(counters, "a")));

    assertThat(counters.get("a")).isEqualTo(80_000);
  }

  @Test
  void cacheAndWriterAgreeAfterRacingWrites() {
    inParallel(
        8,
        thread -> {
          Random random = new Random(thread);
          for (int i = 0; i < 3000; i++) {
            String key = "key" + random.nextInt(4);
            switch (random.nextInt(5)) {
              case 0 -> cache.put(key, random.nextInt());
              case 1 -> cache.putAll(Map.of(key, random.nextInt(), "shared", i));
              case 2 -> cache.removeAll(Set.of(key, "shared"));
              case 3 -> cache.clear();
              default ->
                  cache.invoke(
                      key,
                      (entry, arguments) ->
                          assertThat(entry.getValue()).isEqualTo(database.rows.get(key)));
            }
          }
        });

    assertThat(database.rows.entrySet()).containsAll(contents(cache).entrySet());
  }

  private void failAfterTwoWrites() {
    AtomicInteger writes = new AtomicInteger();
    database.beforeWrite(
        key -> {
          if (writes.incrementAndGet() > 2) {
            throw new IllegalStateException("the database is down");
          }
        });
  }
}
