package dev.larder.redis;

import static dev.larder.redis.SharedCacheContract.numbers;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisCluster;
import dev.larder.redis.servers.RedisServer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.cache.Cache;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A master that has lost the cluster's bus but not its clients, and whose replica takes over. */
@ExtendWith(NeedsRedis.class)
class SplitClusterTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  /** After a takeover, the former master goes on serving as if nothing had happened. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noCopyOutlivesTheBoundAndMissesGoToTheNewMaster(boolean byTakeover) {
    String options =
        "--user plain on >pw ~* +@all -cluster"
            + (byTakeover ? " --cluster-node-timeout 60000" : "");
    try (RedisCluster cluster = new RedisCluster(i -> options)) {
      RedisServer master = cluster.servers.get(0);
      RedisServer replica = cluster.addReplicaOf(master);
      try (Node one = new Node(master.uri(), "redis.timeout=2s");
          Node probing =
              new Node("redis://plain:pw@127.0.0.1:" + master.port, "redis.timeout=2s")) {
        List<Cache<Integer, Integer>> readers = List.of(one.cache("c"), probing.cache("c"));
        Map<Integer, Integer> entries = numbers(60);
        Eventually.holds(
            () -> {
              readers.get(0).putAll(entries);
              return readers.get(1).getAll(entries.keySet()).equals(entries);
            });

        cluster.cutOff(master);
        if (byTakeover) {
          replica.cli("cluster failover takeover");
        }
        for (RedisServer server : cluster.servers.subList(1, 4)) {
          Eventually.holds(() -> !server.commands().clusterNodes().contains("slave"));
        }
        entries.replaceAll((key, value) -> -1);
        try (Node other = new Node(replica.uri())) {
          Cache<Integer, Integer> writer = other.cache("c");
          Eventually.holds(
              () -> {
                writer.putAll(entries);
                return true;
              });
        }
        long bound = System.nanoTime() + TIMEOUT.toNanos();
        Eventually.holds(() -> System.nanoTime() - bound > 0);

        assertThat(master.isMaster()).isTrue();
        for (Cache<Integer, Integer> reader : readers) {
          Eventually.holds(
              () -> assertThat(reader.getAll(entries.keySet())).isEqualTo(entries) != null);
        }
      }
    }
  }
}
