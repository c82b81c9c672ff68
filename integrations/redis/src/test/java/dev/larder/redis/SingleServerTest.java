package dev.larder.redis;

import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisServer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.expiry.AccessedExpiryPolicy;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NeedsRedis.class)
class SingleServerTest extends SharedCacheContract {
  private static final Duration HOUR = Duration.ONE_HOUR;
  private static RedisServer server;

  record Name(String first, String last) implements Serializable {}

  @BeforeAll
  static void startRedis() {
    server = new RedisServer();
  }

  @AfterAll
  static void stopRedis() {
    server.close();
  }

  @Override
  List<RedisServer> servers() {
    return List.of(server);
  }

  @Test
  void jmxShowsHitsPerLevel() {
    a.cache("c").put("k", "v");
    Cache<String, String> reader = b.cache("c");
    List.of("k", "k", "k", "absent").forEach(reader::get);

    assertThat(b.attribute("c", "HeapHits")).isEqualTo(2L);
    assertThat(b.attribute("c", "SecondLevelHits")).isEqualTo(1L);
    assertThat(extras(reader).statistics().getCacheHits()).isEqualTo(3);
    assertThat(extras(reader).statistics().getCacheMisses()).isEqualTo(1);
  }

  @Test
  void aPutDoesNotReadFirst() {
    Cache<String, String> cache = expiring(a, CreatedExpiryPolicy.factoryOf(HOUR));
    long reads = server.info("cmdstat_get:calls");

    cache.put("k", "first");
    cache.put("k", "second");

    assertThat(server.info("cmdstat_get:calls")).isEqualTo(reads);
  }

  @Test
  void anUpdateKeepsTheExpiryThatCreationGave() {
    expiring(a, CreatedExpiryPolicy.factoryOf(HOUR)).put("k", "first");
    assertThat(timeToLive()).isBetween(3_500_000L, 3_600_000L);
    shortenTimeToLive();

    Cache<String, String> other = expiring(b, CreatedExpiryPolicy.factoryOf(HOUR));
    other.put("k", "second");
    other.replace("k", "third");

    assertThat(timeToLive()).isBetween(1L, 60_000L);
  }

  @Test
  void anUpdateRenewsAModifiedExpiry() {
    Cache<String, String> cache = expiring(a, ModifiedExpiryPolicy.factoryOf(HOUR));
    cache.put("k", "first");
    shortenTimeToLive();

    cache.put("k", "second");

    assertThat(timeToLive()).isGreaterThan(3_500_000L);
  }

  @Test
  void readsRenewAnAccessExpiryWithoutACommandEach() {
    expiring(a, AccessedExpiryPolicy.factoryOf(HOUR)).put("k", "v");
    shortenTimeToLive();
    Cache<String, String> reader = expiring(b, AccessedExpiryPolicy.factoryOf(HOUR));
    long touches = server.info("cmdstat_pexpire:calls");

    for (int i = 0; i < 100; i++) {
      assertThat(reader.get("k")).isEqualTo("v");
    }

    Eventually.holds(() -> timeToLive() > 3_500_000L);
    assertThat(server.info("cmdstat_pexpire:calls") - touches).isEqualTo(1);
  }

  @Test
  void anEndlessLifetimeIsNoExpiry() {
    expiring(a, CreatedExpiryPolicy.factoryOf(new Duration(HOURS, Long.MAX_VALUE))).put("k", "v");

    assertThat(timeToLive()).isEqualTo(-1);
  }

  @Test
  void aCopyIsReadAgainAfterItsNearLifetime() {
    try (Node node = new Node(server.uri(), "redis.near-lifetime=50ms")) {
      Cache<String, String> cache = node.cache("c");
      cache.put("k", "v");
      long reads = server.info("cmdstat_get:calls");

      Eventually.holds(
          () -> "v".equals(cache.get("k")) && server.info("cmdstat_get:calls") > reads + 1);
    }
  }

  @Test
  void whatRedisEvictsWhileServingANodeLeavesThatNodesHeap() {
    try (RedisServer small =
            new RedisServer("--maxmemory", "3mb", "--maxmemory-policy", "allkeys-random");
        Node node = new Node(small.uri())) {
      Cache<Integer, byte[]> cache = node.cache("c");
      Set<Integer> keys = numbers(400).keySet();
      keys.forEach(key -> cache.put(key, new byte[10_000]));

      assertThat(small.info("evicted_keys")).isPositive();
      Eventually.holds(() -> cache.getAll(keys).size() == small.commands().dbsize());
    }
  }

  @Test
  void aProcessorRunsAgainWhenAnotherNodeGotInBetween() {
    Cache<String, Integer> one = a.cache("c");
    Cache<String, Integer> other = b.cache("c");
    one.put("n", 1);
    List<Integer> seen = new ArrayList<>();

    one.invoke(
        "n",
        (entry, arguments) -> {
          seen.add(entry.getValue());
          other.replace("n", 1, 10);
          entry.setValue(entry.getValue() + 1);
          return null;
        });

    assertThat(seen).containsExactly(1, 10);
    assertThat(one.get("n")).isEqualTo(11);
    assertThat(extras(one).statistics().getCachePuts()).isEqualTo(2);
  }

  @Test
  void aProcessorThatAlwaysLosesGivesUp() {
    try (Node node = new Node(server.uri(), "redis.timeout=1s")) {
      Cache<String, Integer> one = node.cache("c");
      Cache<String, Integer> other = b.cache("c");
      AtomicInteger runs = new AtomicInteger();

      assertThatThrownBy(
              () ->
                  one.invoke(
                      "n",
                      (entry, arguments) -> {
                        other.put("n", runs.incrementAndGet());
                        entry.setValue(-1);
                        return null;
                      }))
          .isInstanceOf(CacheException.class)
          .hasMessageContaining("other nodes");
      assertThat(other.get("n")).isEqualTo(runs.get());
    }
  }

  @Test
  void listenersHearTheirOwnNodeWithTheOldValueFromAnyNode() {
    Cache<String, String> one = a.cache("c");
    Cache<String, String> other = b.cache("c");
    List<String> heard = new ArrayList<>();
    CacheEntryUpdatedListener<String, String> listener =
        events -> events.forEach(event -> heard.add(event.getOldValue() + ">" + event.getValue()));
    one.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<>(() -> listener, null, true, true));

    one.put("k", "1");
    other.put("k", "2");
    one.put("k", "3");

    assertThat(heard).containsExactly("2>3");
  }

  @Test
  void noListenerHearsWhatRedisExpires() {
    Cache<String, String> cache = a.cache("c");
    List<String> heard = new CopyOnWriteArrayList<>();
    CacheEntryExpiredListener<String, String> listener =
        events -> events.forEach(event -> heard.add(event.getKey()));
    cache.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<>(() -> listener, null, true, true));

    extras(cache).put("k", "v", java.time.Duration.ofMillis(200));
    Eventually.holds(() -> cache.get("k") == null && keyCount() == 0);

    assertThat(heard).isEmpty();
  }

  @Test
  void equalKeysFindOneEntryThoughTheySerializeDifferently() {
    String lee = "Lee";
    a.cache("c").put(new Name(lee, lee), "v");

    assertThat(b.cache("c").get(new Name(lee, String.valueOf(lee.toCharArray())))).isEqualTo("v");
  }

  @Test
  void aKeyComparedByIdentityIsNotCachedAndOnlyConditionalOperationsRefuseIt() {
    Cache<Object, String> cache = a.cache("c");
    Object key = new int[] {1};

    cache.put(key, "v");
    assertThat(cache.get(key)).isNull();
    assertThat(cache.remove(key)).isFalse();
    assertThatThrownBy(() -> cache.putIfAbsent(key, "v"))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("Cache 'c'", "int[]");
    assertThat((Long) a.attribute("c", "UnsupportedKeys")).isPositive();
    assertThat(keyCount()).isZero();
  }

  @Test
  void aValueOutsideTheAllowListIsAMissAndCanBeReplaced() {
    a.cache("c").putAll(Map.of("refused", new Name("A", "B"), "allowed", "text"));

    try (Node node = new Node(server.uri(), "allowed-classes=com.shop.**")) {
      Cache<String, Object> strict = node.cache("c");
      assertThat(strict.get("allowed")).isEqualTo("text");
      assertThat(strict.get("refused")).isNull();
      assertThat(strict.putIfAbsent("refused", "text")).isTrue();
    }
  }

  @Test
  void keyPrefixesAndDatabasesKeepApplicationsApart() {
    a.cache("staging").put("k", "v");
    try (Node prefixed = new Node(server.uri(), "redis.key-prefix=larder:staging");
        Node elsewhere = new Node(server.uri() + "/3")) {
      Cache<String, String> cache = prefixed.cache("staging");
      assertThat(cache.get("k")).isNull();
      assertThat(elsewhere.cache("staging").get("k")).isNull();

      cache.put("k", "mine");
      a.manager.destroyCache("staging");
      assertThat(keyCount()).isEqualTo(1);
    }
  }

  @Test
  void aManagersCachesShareOneConnectionAndCloseLeavesNoThread() {
    Set<Thread> threads = Thread.getAllStackTraces().keySet();
    long connections = server.info("total_connections_received");
    for (int i = 0; i < 20; i++) {
      a.cache("c" + i).put("k", "v");
    }
    assertThat(server.info("total_connections_received") - connections).isEqualTo(1);

    a.close();

    Eventually.holds(
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().matches("(lettuce|larder).*"))
                .allMatch(threads::contains));
  }

  private static Cache<String, String> expiring(Node node, Factory<ExpiryPolicy> policy) {
    return node.manager.createCache(
        "c", new MutableConfiguration<String, String>().setExpiryPolicyFactory(policy));
  }

  private static long timeToLive() {
    return server.commands().pttl(server.commands().randomkey());
  }

  private static void shortenTimeToLive() {
    server.commands().pexpire(server.commands().randomkey(), 60_000);
  }
}
