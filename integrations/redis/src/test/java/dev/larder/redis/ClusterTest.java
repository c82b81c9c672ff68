package dev.larder.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisCluster;
import dev.larder.redis.servers.RedisServer;
import io.lettuce.core.cluster.SlotHash;
import java.util.List;
import java.util.Map;
import javax.cache.Cache;
import javax.cache.CacheException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NeedsRedis.class)
class ClusterTest extends SharedCacheContract {
  private static RedisCluster cluster;

  @BeforeAll
  static void startRedis() {
    cluster = new RedisCluster();
  }

  @AfterAll
  static void stopRedis() {
    cluster.close();
  }

  @Override
  List<RedisServer> servers() {
    return cluster.servers;
  }

  @Test
  void oneCacheSpreadsOverAllServersWithoutRedirections() {
    long redirections = total("errorstat_MOVED:count");

    a.<Integer, Integer>cache("{tag}").putAll(numbers(300));

    assertThat(servers()).allMatch(server -> server.commands().dbsize() > 50);
    assertThat(total("errorstat_MOVED:count")).isEqualTo(redirections);
  }

  @Test
  void anyLiveHostInTheUriWillDo() {
    try (RedisServer gone = new RedisServer()) {
      gone.kill();
      try (Node node = new Node(gone.uri() + ",127.0.0.1:" + servers().get(1).port)) {
        node.<Integer, Integer>cache("c").putAll(numbers(30));
        assertThat(keyCount()).isEqualTo(30);
      }
    }
  }

  @Test
  void aKeyStaysCoherentWhileItsSlotMoves() {
    Cache<String, Integer> writer = a.cache("c");
    Cache<String, Integer> reader = b.cache("c");
    writer.put("k", 1);
    assertThat(reader.get("k")).isEqualTo(1);
    RedisServer from = servers().stream().filter(s -> s.commands().dbsize() == 1).findAny().get();
    RedisServer to = servers().get((servers().indexOf(from) + 1) % 3);
    byte[] key = from.commands().randomkey();
    int slot = SlotHash.getSlot(key);

    to.commands().clusterSetSlotImporting(slot, from.commands().clusterMyId());
    from.commands().clusterSetSlotMigrating(slot, to.commands().clusterMyId());
    from.commands().migrate("127.0.0.1", to.port, key, 0, 10_000);
    assertThat(writer.replace("k", 1, 2)).isTrue();
    Eventually.holds(() -> reader.get("k") == 2);
    assertThat(from.info("errorstat_ASK:count")).isPositive();

    String owner = to.commands().clusterMyId();
    to.commands().clusterSetSlotNode(slot, owner);
    servers().forEach(server -> server.commands().clusterSetSlotNode(slot, owner));
    assertThat(writer.replace("k", 2, 3)).isTrue();
    Eventually.holds(() -> reader.get("k") == 3);
  }

  @Test
  void aReplicaTakesOverFromTheMasterThatTheUriNames() {
    try (RedisCluster own = new RedisCluster()) {
      RedisServer master = own.servers.get(0);
      RedisServer replica = own.addReplicaOf(master);
      try (Node one = new Node(master.uri(), "redis.timeout=2s");
          Node other = new Node(master.uri(), "redis.timeout=2s")) {
        Cache<Integer, Integer> writer = one.cache("c");
        Cache<Integer, Integer> reader = other.cache("c");
        Map<Integer, Integer> entries = numbers(60);
        writer.putAll(entries);
        assertThat(reader.getAll(entries.keySet())).isEqualTo(entries);
        Eventually.holds(() -> replica.commands().dbsize().equals(master.commands().dbsize()));

        master.kill();
        assertThatThrownBy(() -> writer.putAll(entries)).isInstanceOf(CacheException.class);

        entries.replaceAll((key, value) -> -value);
        Eventually.holds(
            () -> {
              writer.putAll(entries);
              return reader.getAll(entries.keySet()).equals(entries);
            });
      }
    }
  }
}
