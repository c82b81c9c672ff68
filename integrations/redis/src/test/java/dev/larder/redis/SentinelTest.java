package dev.larder.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.redis.servers.Certificate;
import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisServer;
import dev.larder.redis.servers.SentinelGroup;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.cache.Cache;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(NeedsRedis.class)
class SentinelTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(2);
  private static final String SHORT_TIMEOUT = "redis.timeout=2s";

  @Test
  void nodesFollowWhenTheMasterDies() {
    try (SentinelGroup group = new SentinelGroup();
        Node one = new Node(group.uri().replace("#", "/3#"));
        Node other = new Node(group.uri().replace("#", "/3#"))) {
      Cache<String, String> writer = one.cache("c");
      Cache<String, String> reader = other.cache("c");
      writer.putAll(Map.of("kept", "v", "k", "old"));
      assertThat(reader.get("k")).isEqualTo("old");
      Eventually.holds(() -> group.servers.get(1).commands().info().contains("db3:keys=2"));
      group.awaitAgreement();

      group.servers.get(0).kill();

      Eventually.holds(() -> writer.replace("k", "new"));
      Eventually.holds(() -> "new".equals(reader.get("k")));
      assertThat(reader.get("kept")).isEqualTo("v");
      writer.clear();
      Eventually.holds(() -> reader.get("k") == null);
    }
  }

  @Test
  void aDeposedMasterThatStillAnswersKeepsNoCopyAlive() {
    try (SentinelGroup group = new SentinelGroup();
        Node one = new Node(group.uri(), SHORT_TIMEOUT)) {
      Cache<String, String> reader = one.cache("c");
      Eventually.holds(() -> reader.getAndPut("k", "old") != null);
      group.awaitAgreement();

      // No Sentinel can demote it, as if they were cut off from it.
      group.servers.get(0).cli("acl setuser default -slaveof -replicaof -client|kill");
      group.failOver();
      try (Node other = new Node(group.master().uri())) {
        other.cache("c").put("k", "new");
      }
      long bound = System.nanoTime() + TIMEOUT.toNanos();
      Eventually.holds(() -> System.nanoTime() - bound > 0);

      assertThat(group.servers.get(0).isMaster()).isTrue();
      Eventually.holds(() -> assertThat(reader.get("k")).isEqualTo("new") != null);
    }
  }

  @Test
  void withoutMostSentinelsTheCacheWorksButServesNoCopies() {
    try (SentinelGroup group = new SentinelGroup();
        Node node = new Node(group.uri(), SHORT_TIMEOUT)) {
      Cache<String, String> cache = node.cache("c");
      Eventually.holds(() -> cache.getAndPut("k", "v") != null);

      group.sentinels.get(0).stall();
      Eventually.holds(() -> isServedFromTheHeap(cache, group));
      group.sentinels.forEach(RedisServer::kill);
      Eventually.holds(() -> !isServedFromTheHeap(cache, group));
      assertThat(cache.putIfAbsent("j", "v")).isTrue();

      group.sentinels.forEach(RedisServer::start);
      Eventually.holds(() -> isServedFromTheHeap(cache, group));
    }
  }

  @Test
  void sentinelsTakeTheirOwnPasswordOrTheServersAndMistakesAreNamed() {
    try (SentinelGroup group =
        new SentinelGroup(
            "requirepass watch", "user asker on >ask +ping +sentinel|get-master-addr-by-name")) {
      RedisServer master = group.servers.get(0);
      master.cli("acl setuser shop on >pw " + CredentialsTest.RIGHTS);
      String sentinels = "@" + group.hosts();

      assertWorks("redis-sentinel://shop:pw" + sentinels + "?sentinel-password=watch#shop");
      assertWorks(
          "redis-sentinel://" + group.hosts() + "?sentinel-user=asker&sentinel-password=ask#shop");
      assertWorks("redis-sentinel://:watch" + sentinels + "#shop");
      assertRefused("redis-sentinel://shop:pw" + sentinels + "#shop", "WRONGPASS");
      assertRefused(
          "redis-sentinel://shop:no" + sentinels + "?sentinel-password=watch#shop", "WRONGPASS");
      assertRefused("redis-sentinel://:watch" + sentinels + "#other", "knows no master");
      assertRefused("redis://:watch" + sentinels, "redis-sentinel://");
      assertRefused("redis-sentinel://127.0.0.1:" + master.port + "#shop", "is no Sentinel");
    }
  }

  @Test
  void tlsCoversTheSentinelAndTheMasterThatItAnnouncesByAddress(@TempDir Path directory) {
    Certificate certificate = new Certificate(directory, "DNS:localhost");
    int masterPort = RedisServer.freePort();
    int sentinelPort = RedisServer.freePort();
    String options = "--sentinel --tls-replication yes " + certificate.serverOptions(sentinelPort);
    try (RedisServer master =
            new RedisServer(certificate.serverOptions(masterPort).split(" ", -1));
        RedisServer sentinel =
            new RedisServer(
                "sentinel monitor shop 127.0.0.1 " + masterPort + " 1\n",
                List.of(options.split(" ", -1)))) {
      assertWorks("rediss-sentinel://localhost:" + sentinelPort + certificate.asQuery() + "#shop");

      assertThat(master.info("cmdstat_set:calls")).isOne();
      assertThat(sentinel.info("sentinel_masters")).isOne();
    }
  }

  private static boolean isServedFromTheHeap(Cache<String, String> cache, SentinelGroup group) {
    long reads = group.servers.get(0).info("cmdstat_get:calls");
    assertThat(cache.get("k")).isEqualTo("v");
    return group.servers.get(0).info("cmdstat_get:calls") == reads;
  }

  private static void assertWorks(String uri) {
    try (Node node = new Node(uri)) {
      Cache<String, String> cache = node.cache("c");
      cache.put("k", "v");
      assertThat(cache.getAndRemove("k")).isEqualTo("v");
    }
  }

  private static void assertRefused(String uri, String reason) {
    try (Node node = new Node(uri)) {
      assertThatThrownBy(() -> node.cache("c")).hasMessageContainingAll("Cache 'c'", reason);
    }
  }
}
