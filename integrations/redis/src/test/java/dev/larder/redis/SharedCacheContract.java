package dev.larder.redis;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCache;
import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.RedisServer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What two nodes on one Redis may count on, be it one server or a cluster. */
abstract class SharedCacheContract {
  Node a;
  Node b;

  abstract List<RedisServer> servers();

  @BeforeEach
  void startNodes() {
    servers().forEach(server -> server.commands().flushall());
    a = new Node(servers().get(0).uri());
    b = new Node(servers().get(servers().size() - 1).uri());
  }

  @AfterEach
  void stopNodes() {
    a.close();
    b.close();
  }

  @Test
  void aReadGoesToRedisOnceAndThenToTheHeap() {
    Cache<String, String> writer = a.cache("c");
    Cache<String, String> reader = b.cache("c");
    writer.put("k", "v");
    assertThat(reader.get("k")).isEqualTo("v");

    long reads = total("cmdstat_get:calls");
    for (int i = 0; i < 10; i++) {
      assertThat(reader.get("k")).isEqualTo("v");
      assertThat(writer.get("k")).isEqualTo("v");
    }

    assertThat(total("cmdstat_get:calls")).isEqualTo(reads);
  }

  @Test
  void aNodeKeepsItsCopyOfWhatItWroteConditionally() {
    Cache<String, String> cache = a.cache("c");
    cache.putIfAbsent("k", "2");
    // A round trip later, the server's report of that write has come and been checked.
    assertThat(cache.containsKey("absent")).isFalse();
    long reads = total("cmdstat_get:calls");

    assertThat(cache.get("k")).isEqualTo("2");
    assertThat(total("cmdstat_get:calls")).isEqualTo(reads);
    b.cache("c").replace("k", "3");
    Eventually.holds(() -> "3".equals(cache.get("k")));
  }

  @Test
  void missesLeaveNothingOnTheServer() {
    Cache<Integer, Integer> cache = a.cache("c");
    assertThat(cache.getAll(numbers(2000).keySet())).isEmpty();
    for (int key = -50; key < 0; key++) {
      cache.get(key);
      cache.containsKey(key);
      cache.replace(key, 1);
      cache.remove(key);
    }

    assertThat(total("tracking_total_keys")).isZero();
    assertThat(keyCount()).isZero();
  }

  @Test
  void manyCachesStayCoherentOnFewPrefixes() {
    List<Cache<Integer, Integer>> readers = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      readers.add(a.cache("c" + i));
      readers.get(i).putAll(numbers(9));
    }
    readers.forEach(reader -> reader.getAll(numbers(9).keySet()));
    assertThat(total("tracking_total_prefixes")).isLessThanOrEqualTo(16L * servers().size());

    for (Cache<Integer, Integer> reader : readers) {
      b.<Integer, Integer>cache(reader.getName()).removeAll(numbers(9).keySet());
      Eventually.holds(() -> reader.getAll(numbers(9).keySet()).isEmpty());
    }
  }

  @Test
  void everyKindOfWriteReachesTheOtherNodesHeap() {
    Cache<Integer, String> writer = a.cache("c");
    Cache<Integer, String> reader = b.cache("c");
    writer.putAll(Map.of(1, "old", 2, "old", 3, "old", 4, "old"));
    IntStream.rangeClosed(1, 4).forEach(key -> assertThat(reader.get(key)).isEqualTo("old"));

    writer.put(1, "new");
    Eventually.holds(() -> "new".equals(reader.get(1)));
    writer.replace(2, "old", "new");
    Eventually.holds(() -> "new".equals(reader.get(2)));
    writer.remove(3);
    Eventually.holds(() -> reader.get(3) == null);
    writer.clear();
    Eventually.holds(() -> reader.get(4) == null);
  }

  @Test
  void aNodeHearsOfChangesToWhatItWroteItself() {
    Cache<String, Integer> one = a.cache("c");
    Cache<String, Integer> other = b.cache("c");
    for (int i = 0; i < 50; i++) {
      Integer last = -i - 1;
      one.put("k", i);
      other.put("k", last);
      Eventually.holds(() -> last.equals(one.get("k")));
    }
  }

  @Test
  void racingReadsAndWritesLeaveNoStaleCopy() {
    Cache<Integer, Integer> one = a.cache("c");
    Cache<Integer, Integer> other = b.cache("c");
    int keys = 300;
    together(
        Stream.of(one, one, other, other),
        cache -> {
          for (int i = 0; i < keys * 4; i++) {
            cache.get(i / 4);
            cache.put(i / 4, System.identityHashCode(Thread.currentThread()) + i);
            cache.get(i / 4);
          }
        });

    try (Node fresh = new Node(servers().get(0).uri())) {
      Map<Integer, Integer> truth =
          fresh.<Integer, Integer>cache("c").getAll(numbers(keys).keySet());
      assertThat(truth).hasSize(keys);
      Eventually.holds(() -> one.getAll(truth.keySet()).equals(truth));
      Eventually.holds(() -> other.getAll(truth.keySet()).equals(truth));
    }
  }

  @Test
  void oneNodeWinsEachPutIfAbsentAndEachConditionalRemove() {
    List<Cache<Integer, Integer>> caches = List.of(a.cache("c"), b.cache("c"));
    AtomicInteger puts = new AtomicInteger();
    AtomicInteger removals = new AtomicInteger();

    together(
        caches.stream(),
        c ->
            puts.addAndGet((int) IntStream.range(0, 300).filter(i -> c.putIfAbsent(i, i)).count()));
    together(
        caches.stream(),
        c -> removals.addAndGet((int) IntStream.range(0, 300).filter(i -> c.remove(i, i)).count()));

    assertThat(puts).hasValue(300);
    assertThat(removals).hasValue(300);
  }

  @Test
  void replaceLosesNoIncrement() {
    List<Cache<String, Integer>> caches = List.of(a.cache("c"), b.cache("c"));
    caches.get(0).put("n", 0);

    together(
        caches.stream(),
        cache -> {
          for (int done = 0; done < 300; ) {
            int seen = cache.get("n");
            done += cache.replace("n", seen, seen + 1) ? 1 : 0;
          }
        });

    assertThat(caches.get(0).getAndRemove("n")).isEqualTo(600);
  }

  @Test
  void theServerExpiresEntriesAndTheHeapFollows() {
    Cache<String, String> writer = a.cache("c");
    Cache<String, String> reader = b.cache("c");
    extras(writer).put("k", "v", Duration.ofMillis(300));
    reader.get("k");
    a.close();

    Eventually.holds(() -> keyCount() == 0);
    assertThat(reader.get("k")).isNull();
  }

  @Test
  void bulkOperationsArePipelined() {
    Cache<Integer, Integer> writer = a.cache("c");
    Cache<Integer, Integer> reader = b.cache("c");
    Map<Integer, Integer> entries = numbers(2000);
    long before = total("total_reads_processed");

    writer.putAll(entries);
    assertThat(reader.getAll(entries.keySet())).isEqualTo(entries);
    writer.removeAll(entries.keySet());

    assertThat(total("total_reads_processed") - before).as("socket reads").isLessThan(1000);
    assertThat(keyCount()).isZero();
  }

  @Test
  void iterationAndRemoveAllCoverWhatOnlyRedisHolds() {
    a.<Integer, Integer>cache("c").putAll(numbers(2500));
    Cache<Integer, Integer> other = b.cache("c");

    List<Integer> keys = new ArrayList<>();
    other.forEach(entry -> keys.add(entry.getKey()));
    assertThat(keys.stream().sorted()).containsExactlyElementsOf(numbers(2500).keySet());

    other.removeAll();
    assertThat(keyCount()).isZero();
  }

  @Test
  void clearTouchesOnlyItsOwnCacheWhateverTheName() {
    List<String> names =
        List.of("*", "a*", "a?", "[a]", "a", "a#", "a:", "a:b", "{a}", "a\\", "a%23", "a\nb", "é");
    List<Cache<Integer, Integer>> caches = names.stream().map(a::<Integer, Integer>cache).toList();
    caches.forEach(cache -> cache.putAll(numbers(5)));

    for (int i = 0; i < caches.size(); i++) {
      caches.get(i).clear();
      assertThat(keyCount()).as("after %s", names.get(i)).isEqualTo(5L * (caches.size() - i - 1));
    }
  }

  @Test
  void closeKeepsTheDataAndDestroyRemovesIt() {
    Cache<String, String> first = a.cache("c");
    first.put("k", "v");
    first.close();
    assertThat(a.cache("c").get("k")).isEqualTo("v");

    a.manager.destroyCache("c");
    assertThat(keyCount()).isZero();
  }

  @Test
  void aFlushOfTheServerEmptiesTheHeap() {
    Cache<String, String> cache = a.cache("c");
    cache.put("k", "v");

    servers().forEach(server -> server.commands().flushall());

    Eventually.holds(() -> cache.get("k") == null);
  }

  long total(String figure) {
    return servers().stream().mapToLong(server -> server.info(figure)).sum();
  }

  long keyCount() {
    return servers().stream().mapToLong(server -> server.commands().dbsize()).sum();
  }

  static Map<Integer, Integer> numbers(int count) {
    return IntStream.range(0, count).boxed().collect(toMap(i -> i, i -> i));
  }

  @SuppressWarnings("unchecked")
  static <K, V> LarderCache<K, V> extras(Cache<K, V> cache) {
    return cache.unwrap(LarderCache.class);
  }

  /** Does the work for each subject on a thread of its own. */
  static <T> void together(Stream<T> subjects, Consumer<T> work) {
    subjects
        .map(s -> CompletableFuture.runAsync(() -> work.accept(s), r -> new Thread(r).start()))
        .toList()
        .forEach(CompletableFuture::join);
  }
}
