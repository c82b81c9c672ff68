package dev.larder.redis;

import static dev.larder.redis.SharedCacheContract.numbers;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisCluster;
import dev.larder.redis.servers.RedisServer;
import io.lettuce.core.ScanIterator;
import io.lettuce.core.cluster.SlotHash;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import javax.cache.Cache;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A cluster that gains and loses masters, or moves slots, under a running application. */
@ExtendWith(NeedsRedis.class)
class ReshardingTest {
  private static final Map<Integer, Integer> ENTRIES = numbers(1500);
  private static final String WITHOUT_CLUSTER_COMMANDS =
      "~larder:* +@read +@write +@connection +@scripting";

  private static RedisCluster cluster;
  private static RedisServer first;
  private static RedisServer last;

  @BeforeAll
  static void startRedis() {
    cluster =
        new RedisCluster(
            i ->
                "--cluster-node-timeout 15000 --cluster-allow-replica-migration no"
                    + " --user all on >pw ~* +@all"
                    + (" --user listed on >pw " + CredentialsTest.RIGHTS)
                    + (" --user plain on >pw " + WITHOUT_CLUSTER_COMMANDS));
    first = cluster.servers.get(0);
    last = cluster.servers.get(2);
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
  void aUserWithoutTheClusterCommandsReachesEveryKey() {
    try (Node node = nodeOf("plain")) {
      Cache<Integer, Integer> cache = filled(node);
      assertThat(cache).hasSize(ENTRIES.size());
      cache.clear();
      assertThat(keyCount()).isZero();

      cache.putAll(ENTRIES);
      cache.removeAll();
      assertThat(keyCount()).isZero();
    }
  }

  @Test
  void iterationGivesEachEntryOnceWhileSlotsMoveBothWays() {
    try (Node node = nodeOf("all")) {
      Iterator<Cache.Entry<Integer, Integer>> entries = filled(node).iterator();
      List<Integer> seen = new ArrayList<>();
      int onFirst = first.commands().dbsize().intValue();
      while (seen.size() < onFirst) {
        seen.add(entries.next().getKey());
      }

      slotsWithKeys(first).forEach(slot -> cluster.moveSlot(slot, first, cluster.servers.get(1)));
      slotsWithKeys(last).forEach(slot -> cluster.moveSlot(slot, last, first));
      entries.forEachRemaining(entry -> seen.add(entry.getKey()));

      assertThat(seen.stream().sorted()).containsExactlyElementsOf(ENTRIES.keySet());
    }
  }

  @Test
  void iterationGivesKeysWhoseSlotIsAwayJustWhileItsServerIsScanned() {
    try (Node node = nodeOf("all");
        Opened opened = new Opened(first.uri())) {
      filled(node);
      Iterator<byte[]> keys = opened.backend.keys();
      long scans = last.info("cmdstat_scan:calls");
      List<byte[]> seen = new ArrayList<>(List.of(keys.next()));
      List<Integer> slots = slotsWithKeys(last);

      slots.forEach(slot -> cluster.moveSlot(slot, last, first));
      while (last.info("cmdstat_scan:calls") == scans) {
        seen.add(keys.next());
      }
      slots.forEach(slot -> cluster.moveSlot(slot, first, last));
      cluster.awaitAgreement();
      keys.forEachRemaining(seen::add);

      assertThat(seen).hasSize(ENTRIES.size());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"all", "listed", "plain"})
  void aMasterComesAndGoes(String user) {
    RedisServer fourth = cluster.addServer();
    String uri = "redis://%s:pw@127.0.0.1:%d,127.0.0.1:%d".formatted(user, fourth.port, last.port);
    try (fourth;
        Node node = new Node(uri)) {
      Cache<Integer, Integer> cache = filled(node);
      int slot = slotsWithKeys(last).get(0);

      // It has keys before it has a slot.
      cluster.beginMove(slot, last, fourth);
      assertThat(fourth.commands().dbsize()).isPositive();
      cache.clear();
      assertThat(keyCount()).isZero();

      cluster.moveSlot(slot, last, fourth);
      cluster.awaitAgreement();
      cache.putAll(ENTRIES);
      assertThat(cache).hasSize(ENTRIES.size());

      cluster.moveSlot(slot, fourth, last);
      cluster.awaitAgreement();
      last.cli("--cluster del-node 127.0.0.1:" + last.port + " " + fourth.commands().clusterMyId());
      cache.clear();
      assertThat(keyCount()).isZero();
      assertThat(cache.getAll(ENTRIES.keySet())).isEmpty();
      try (Node late = new Node(uri)) {
        assertThat(filled(late)).hasSize(ENTRIES.size());
      }
    } finally {
      cluster.servers.remove(fourth);
    }
  }

  private static Node nodeOf(String user) {
    return new Node("redis://" + user + ":pw@127.0.0.1:" + first.port);
  }

  private static Cache<Integer, Integer> filled(Node node) {
    Cache<Integer, Integer> cache = node.cache("c");
    cache.putAll(ENTRIES);
    return cache;
  }

  /** Returns some from the middle, so that the masters keep their order. */
  private static List<Integer> slotsWithKeys(RedisServer server) {
    return ScanIterator.scan(server.commands()).stream()
        .map(SlotHash::getSlot)
        .distinct()
        .sorted()
        .skip(200)
        .limit(20)
        .toList();
  }

  private static long keyCount() {
    return cluster.servers.stream().mapToLong(server -> server.commands().dbsize()).sum();
  }
}
