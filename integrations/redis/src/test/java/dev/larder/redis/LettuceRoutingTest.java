package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisCluster;
import dev.larder.redis.servers.RedisServer;
import dev.larder.redis.servers.SentinelGroup;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.ScanIterator;
import io.lettuce.core.TrackingArgs;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import io.lettuce.core.masterreplica.MasterReplica;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Why Larder routes by itself. Each test shows a way in which Lettuce's routing would cost a
 * promise that the tests of Larder's own hold. When one fails, Lettuce may be able to take that
 * part over.
 */
@ExtendWith(NeedsRedis.class)
class LettuceRoutingTest {
  private static final byte[] VALUE = {1};

  private static RedisCluster cluster;
  private static RedisServer first;

  @BeforeAll
  static void startRedis() {
    cluster =
        new RedisCluster(
            i -> "--cluster-node-timeout 60000 --user shop on >pw " + CredentialsTest.RIGHTS);
    first = cluster.servers.get(0);
  }

  @AfterAll
  static void stopRedis() {
    cluster.close();
  }

  @BeforeEach
  void emptyRedis() {
    cluster.awaitAgreement();
    cluster.servers.forEach(server -> server.commands().flushall());
  }

  @Test
  void itsTopologyRefreshNeedsRightsThatLardersUsersWereNotAskedFor() {
    try (RedisClusterClient client =
        RedisClusterClient.create("redis://shop:pw@127.0.0.1:" + first.port)) {
      assertThatThrownBy(client::refreshPartitions).hasStackTraceContaining("NOPERM");
    }
  }

  /** So it cannot confirm the masters within the timeout, which is the bound on stale copies. */
  @Test
  void itsTopologyRefreshWaitsOutTheTimeoutOfAnyStalledNode() {
    RedisServer stalled = cluster.servers.get(2);
    try (RedisClusterClient client = RedisClusterClient.create(first.uri() + "?timeout=1h")) {
      client.refreshPartitions();
      stalled.stall();
      long asked = first.info("cmdstat_cluster\\|nodes:calls");

      CompletableFuture<Void> refresh = client.refreshPartitionsAsync().toCompletableFuture();

      assertThatThrownBy(() -> refresh.get(1, SECONDS)).isInstanceOf(TimeoutException.class);
      stalled.resume();
      refresh.join();
      assertThat(first.info("cmdstat_cluster\\|nodes:calls")).isGreaterThan(asked);
    } finally {
      stalled.resume();
    }
  }

  @Test
  void itsClusterConnectionReadsWhereNoChangeIsReported() {
    try (RedisClusterClient client = RedisClusterClient.create(first.uri())) {
      StatefulRedisClusterConnection<byte[], byte[]> connection = client.connect(BYTES);
      for (RedisClusterNode node : connection.getPartitions()) {
        RedisURI uri = node.getUri();
        connection
            .getConnection(uri.getHost(), uri.getPort())
            .sync()
            .clientTracking(TrackingArgs.Builder.enabled().bcast());
      }
      assertThat(first.info("tracking_clients")).isOne();
      byte[] key = keysOn(first, 1).get(0);
      first.commands().set(key, VALUE);

      // It connects again, and sends on what was unanswered, with no moment to ask for reports.
      first.cli("client kill type normal");

      assertThat(connection.async().get(key).toCompletableFuture().join()).isEqualTo(VALUE);
      assertThat(first.info("tracking_clients")).isZero();
    }
  }

  @Test
  void itsClusterScanMissesKeysThatMove() {
    cluster.servers.forEach(s -> keysOn(s, 5).forEach(key -> s.commands().set(key, VALUE)));
    try (RedisClusterClient client = RedisClusterClient.create(first.uri())) {
      ScanIterator<byte[]> scan = ScanIterator.scan(client.connect(BYTES).sync());
      RedisServer done = cluster.ownerOf(SlotHash.getSlot(scan.next()));
      RedisServer toCome = cluster.servers.get((cluster.servers.indexOf(done) + 1) % 3);

      cluster.moveSlot(SlotHash.getSlot(toCome.commands().randomkey()), toCome, done);

      assertThat(1 + scan.stream().count()).isEqualTo(14);
    }
  }

  @Test
  void itsSentinelConnectionsStayWithADeposedMasterOrLoseTheReports() {
    try (SentinelGroup group = new SentinelGroup();
        RedisClient client = RedisClient.create()) {
      RedisURI uri = RedisURI.create(group.uri());
      StatefulRedisConnection<byte[], byte[]> plain = client.connect(BYTES, uri);
      StatefulRedisConnection<byte[], byte[]> following = MasterReplica.connect(client, BYTES, uri);
      following.sync().clientTracking(TrackingArgs.Builder.enabled().bcast());
      group.awaitAgreement();
      byte[] key = {'k'};

      group.servers.get(0).cli("acl setuser default -slaveof -replicaof -client|kill");
      group.failOver();
      group.master().commands().set(key, VALUE);

      Eventually.holds(() -> following.sync().get(key) != null);
      assertThat(group.master().info("tracking_clients")).isZero();
      assertThat(plain.sync().get(key)).isNull();
    }
  }

  private static List<byte[]> keysOn(RedisServer server, int count) {
    return IntStream.range(0, 1000)
        .mapToObj(i -> ("key" + i).getBytes(US_ASCII))
        .filter(key -> cluster.ownerOf(SlotHash.getSlot(key)).equals(server))
        .limit(count)
        .toList();
  }
}
