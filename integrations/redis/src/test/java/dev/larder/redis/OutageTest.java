package dev.larder.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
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

      server.resume();
      Eventually.holds(() -> cache.putIfAbsent("fresh", 1));
    }
  }

  @Test
  void aNodeThatIsCutOffServesNoStaleCopyPastTheTimeout() throws IOException {
    try (Proxy network = new Proxy(server);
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
    try (Proxy network = new Proxy(server);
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
  void anInterruptedCallerKeepsItsFlagAndHarmsNoOther() {
    try (Node node = new Node(server.uri())) {
      Cache<String, String> cache = node.cache("c");
      cache.put("k", "v");
      server.stall();

      Thread.currentThread().interrupt();
      assertThatThrownBy(() -> cache.get("absent")).hasMessageContaining("interrupted");
      assertThat(Thread.interrupted()).isTrue();

      server.resume();
      assertThat(cache.getAndRemove("k")).isEqualTo("v");
    }
  }
}
