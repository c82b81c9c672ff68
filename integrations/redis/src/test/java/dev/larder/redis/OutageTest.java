package dev.larder.redis;

import static dev.larder.redis.SharedCacheContract.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.Proxy;
import dev.larder.redis.servers.RedisServer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NeedsRedis.class)
class OutageTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(1);
  private static final String SHORT_TIMEOUT = "redis.timeout=1s";

  private final RedisServer server = new RedisServer();

  @AfterEach
  void stopRedis() {
    server.close();
  }

  @Test
  void aKilledServerFailsEveryCallAndARestartedOneIsTrackedAgain() {
    try (Node one = new Node(server.uri());
        Node other = new Node(server.uri())) {
      Cache<String, String> cache = one.cache("c");
      Cache<String, String> writer = other.cache("c");
      cache.put("k", "before");

      server.kill();
      assertThatThrownBy(() -> cache.put("j", "lost"))
          .isInstanceOf(CacheException.class)
          .hasMessageContainingAll("Cache 'c'", "127.0.0.1:" + server.port);
      assertThatThrownBy(() -> cache.get("k")).isInstanceOf(CacheException.class);
      assertThatThrownBy(() -> cache.remove("k")).isInstanceOf(CacheException.class);
      assertThatThrownBy(() -> cache.putAll(Map.of("j", "x"))).isInstanceOf(CacheException.class);
      assertThatThrownBy(cache::clear).isInstanceOf(CacheException.class);
      assertThat(SharedCacheContract.extras(cache).statistics().getCachePuts()).isEqualTo(1);

      server.start();
      Eventually.holds(() -> cache.putIfAbsent("k", "after"));
      assertThat(cache.get("j")).isNull();
      Eventually.holds(() -> writer.replace("k", "latest"));
      Eventually.holds(() -> "latest".equals(cache.get("k")));
    }
  }

  @Test
  void callersQueuedForOneKeyDoNotEachWaitForAStalledServer() {
    try (Node node = new Node(server.uri(), SHORT_TIMEOUT)) {
      Cache<String, Integer> cache = node.cache("c");
      Eventually.holds(() -> cache.get("k") == null);

      server.stall();
      long start = System.nanoTime();
      SharedCacheContract.together(
          IntStream.range(0, 20).boxed(),
          i -> assertThatThrownBy(() -> cache.put("k", i)).isInstanceOf(CacheException.class));
      assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(TIMEOUT.multipliedBy(4));
      assertThatThrownBy(() -> cache.get("k")).hasMessageContaining("127.0.0.1:" + server.port);
      long waits = waitsOfThisThread();
      for (int i = 0; i < 200; i++) {
        assertThatThrownBy(() -> cache.get("k")).isInstanceOf(CacheException.class);
      }
      assertThat(waitsOfThisThread()).as("calls fail without waiting").isEqualTo(waits);

      server.resume();
      Eventually.holds(() -> cache.putIfAbsent("fresh", 1));
    }
  }

  @Test
  void aNodeThatIsCutOffServesNoStaleCopyPastTheTimeout() throws IOException {
    try (Proxy network = new Proxy(server.port);
        Node cutOff = new Node(network.uri(), SHORT_TIMEOUT);
        Node other = new Node(server.uri())) {
      Cache<String, String> reader = cutOff.cache("c");
      Cache<String, String> writer = other.cache("c");
      writer.put("k", "old");
      Eventually.holds(() -> "old".equals(reader.get("k")));

      network.setDropping(true);
      writer.put("k", "new");
      long bound = System.nanoTime() + TIMEOUT.toNanos();
      Eventually.holds(() -> System.nanoTime() > bound);
      assertThatThrownBy(() -> reader.get("k")).isInstanceOf(CacheException.class);

      network.setDropping(false);
      Eventually.holds(() -> assertThat(reader.get("k")).isEqualTo("new") != null);
    }
  }

  @Test
  void aWriteWhoseReplyIsLostIsNeitherReportedDoneNorRepeated() throws IOException {
    try (Proxy network = new Proxy(server.port);
        Node node = new Node(network.uri())) {
      Cache<String, Integer> cache = node.cache("c");
      cache.put("n", 0);

      network.breakAfter("EVAL");
      assertThatThrownBy(() -> Counter.increment(cache)).isInstanceOf(CacheException.class);

      Eventually.holds(() -> server.info("cmdstat_eval:calls") == 1);
      Eventually.holds(() -> assertThat(cache.get("n")).isEqualTo(1) != null);
    }
  }

  @Test
  void aWriteThatAFullServerRefusesIsNotServedFromTheHeap() {
    try (Node node = new Node(server.uri())) {
      Cache<String, String> cache = node.cache("c");
      cache.put("k", "kept");
      server.commands().configSet("maxmemory", "1");

      assertThatThrownBy(() -> cache.put("k", "refused"))
          .isInstanceOf(CacheException.class)
          .hasMessageContaining("OOM");
      assertThatThrownBy(() -> cache.replace("k", "refused")).hasMessageContaining("OOM");
      assertThat(cache.get("k")).isEqualTo("kept");
    }
  }

  @Test
  void aFirstContactThatTimesOutDoesNotFailTheFirstCall() {
    Logger log = Logger.getLogger(Server.class.getName());
    server.stall();
    log.setFilter(
        outage -> {
          server.resume();
          return true;
        });
    try (Node node = new Node(server.uri(), "redis.timeout=2s")) {
      assertThat(node.cache("c").putIfAbsent("k", "v")).isTrue();
    } finally {
      log.setFilter(null);
    }
  }

  @Test
  void anApplicationStartsWhileRedisIsAway() {
    server.kill();
    try (Node node = new Node(server.uri())) {
      Cache<String, String> cache = node.cache("c");
      assertThatThrownBy(() -> cache.get("k")).hasMessageContaining("refused");

      server.start();
      Eventually.holds(() -> cache.putIfAbsent("k", "v"));
    }
  }

  @Test
  void aFullServerTakesEveryKindOfRemoval() {
    try (Node node = new Node(server.uri(), "expire-after-write=1h")) {
      Cache<Integer, Integer> cache = node.cache("c");
      cache.putAll(numbers(10));
      server.commands().configSet("maxmemory", "1");

      assertThat(cache.remove(0)).isTrue();
      assertThat(cache.remove(1, 1)).isTrue();
      assertThat(cache.getAndRemove(2)).isEqualTo(2);
      cache.removeAll(Set.of(3, 4));
      assertThat(server.commands().dbsize()).isEqualTo(5);
      cache.removeAll();
      assertThat(server.commands().dbsize()).isZero();

      server.commands().configSet("maxmemory", "0");
      cache.putAll(numbers(10));
      server.commands().configSet("maxmemory", "1");
      cache.clear();
      assertThat(server.commands().dbsize()).isZero();
    }
  }

  @Test
  void aServerThatCannotSaveKeepsItsConnectionAndItsCopies() throws IOException {
    try (Node node = new Node(server.uri(), "redis.timeout=2s")) {
      Cache<String, String> cache = node.cache("c");
      cache.put("k", "v");
      byte[] key = server.commands().randomkey();
      server.commands().configSet("save", "3600 1");
      // The snapshot cannot be renamed onto a directory.
      Files.createDirectory(Path.of(server.commands().configGet("dir").get("dir"), "dump.rdb"));
      server.commands().bgsave();
      Eventually.holds(() -> server.commands().info().contains("rdb_last_bgsave_status:err"));
      long connections = server.info("total_connections_received");

      Eventually.holds(
          () -> {
            assertThat(cache.get("k")).isEqualTo("v");
            return server.info("errorstat_MISCONF:count") > Link.BEATS_PER_TIMEOUT + 1;
          });

      assertThat(cache.get("absent")).isNull();
      assertThat(server.commands().exists(key)).isOne();
      assertThat(server.info("total_connections_received")).isEqualTo(connections);
      assertThat(node.attribute("c", "SecondLevelHits")).isEqualTo(0L);
      assertThatThrownBy(() -> cache.put("j", "v")).hasMessageContaining("MISCONF");
    }
  }

  @Test
  void aSetInterruptFlagLosesNothingAndStaysSet() {
    Thread.currentThread().interrupt();
    try (Node node = new Node(server.uri())) {
      Cache<Integer, Integer> cache = node.cache("c");
      cache.putAll(numbers(4));
      assertThat(cache.remove(0)).isTrue();
      assertThat(cache.replace(1, 1, -1)).isTrue();
      assertThat(cache.getAndRemove(1)).isEqualTo(-1);
      assertThat(cache).hasSize(2);
      cache.clear();
      cache.put(9, 9);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(server.commands().dbsize()).isOne();
  }

  @Test
  void aScanSurvivesARestartThatMakesItsCursorMeaningless() {
    try (Node node = new Node(server.uri())) {
      Cache<Integer, Integer> cache = node.cache("c");
      cache.putAll(numbers(3000));
      Iterator<Cache.Entry<Integer, Integer>> entries = cache.iterator();
      List<Integer> seen = new ArrayList<>(List.of(entries.next().getKey()));

      server.commands().save();
      server.kill();
      server.start();
      Eventually.holds(() -> cache.get(-1) == null);
      entries.forEachRemaining(entry -> seen.add(entry.getKey()));

      assertThat(seen.stream().sorted()).containsExactlyElementsOf(numbers(3000).keySet());
    }
  }

  private static long waitsOfThisThread() {
    return ManagementFactory.getThreadMXBean()
        .getThreadInfo(Thread.currentThread().getId())
        .getWaitedCount();
  }
}
