package dev.larder.redis.servers;

import static org.assertj.core.api.Assertions.assertThat;

import io.lettuce.core.MigrateArgs;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.cluster.models.partitions.ClusterPartitionParser;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A real Redis Cluster of three masters, which can be given more servers, resharded and split. */
public final class RedisCluster implements AutoCloseable {
  public final List<RedisServer> servers = new ArrayList<>();
  private final IntFunction<String> options;
  private final Map<RedisServer, Proxy> bus = new HashMap<>();

  public RedisCluster() {
    this(index -> "");
  }

  /** The options are for the server with each index. */
  public RedisCluster(IntFunction<String> options) {
    this.options = options;
    int slots = SlotHash.SLOT_COUNT;
    for (int i = 0; i < 3; i++) {
      RedisServer server = start();
      server.commands().clusterSetConfigEpoch(i + 1);
      server
          .commands()
          .clusterAddSlots(IntStream.range(slots * i / 3, slots * (i + 1) / 3).toArray());
    }
    servers.subList(1, 3).forEach(this::introduce);
    awaitAgreement();
  }

  /** Adds a master that has no slots. */
  public RedisServer addServer() {
    RedisServer server = start();
    introduce(server);
    awaitAgreement();
    return server;
  }

  public RedisServer addReplicaOf(RedisServer master) {
    RedisServer replica = addServer();
    String masterId = master.commands().clusterMyId();
    replica.commands().clusterReplicate(masterId);
    Eventually.holds(replica::isInSync);
    for (RedisServer server : servers) {
      Eventually.holds(() -> server.commands().clusterNodes().contains("slave " + masterId));
    }
    return replica;
  }

  /** Returns the server that says that it owns a slot. */
  public RedisServer ownerOf(int slot) {
    return servers.stream()
        .filter(server -> ownView(server).hasSlot(slot))
        .findFirst()
        .orElseThrow();
  }

  public void moveSlot(int slot, RedisServer from, RedisServer to) {
    beginMove(slot, from, to);
    String owner = to.commands().clusterMyId();
    to.commands().clusterSetSlotNode(slot, owner);
    try {
      from.commands().clusterSetSlotNode(slot, owner);
    } catch (RedisCommandExecutionException e) {
      // A master that hears first that its last slot is gone becomes a replica.
      assertThat(from.isMaster()).as(e.getMessage()).isFalse();
    }
  }

  /** Moves a slot's keys, and leaves the slot open. */
  public void beginMove(int slot, RedisServer from, RedisServer to) {
    to.commands().clusterSetSlotImporting(slot, from.commands().clusterMyId());
    from.commands().clusterSetSlotMigrating(slot, to.commands().clusterMyId());
    List<byte[]> keys = from.commands().clusterGetKeysInSlot(slot, Integer.MAX_VALUE);
    if (!keys.isEmpty()) {
      from.commands().migrate("127.0.0.1", to.port, 0, 20_000, MigrateArgs.Builder.keys(keys));
    }
  }

  /** Cuts a server off from the others' bus. Clients still reach it. */
  public void cutOff(RedisServer server) {
    String id = server.commands().clusterMyId();
    bus.values().forEach(proxy -> proxy.silence(id));
    bus.get(server).setDropping(true);
  }

  public void mendBus() throws IOException {
    for (Proxy proxy : bus.values()) {
      proxy.restore();
    }
  }

  /** Waits until all servers know each other, are healthy, and name the same owners. */
  public void awaitAgreement() {
    Eventually.holds(
        () ->
            servers.stream().allMatch(this::isSettled)
                && servers.stream().map(RedisCluster::owners).distinct().count() == 1);
  }

  private boolean isSettled(RedisServer server) {
    String info = server.commands().clusterInfo();
    return info.contains("cluster_state:ok")
        && info.contains("cluster_slots_ok:" + SlotHash.SLOT_COUNT)
        && info.contains("cluster_known_nodes:" + servers.size())
        && !server.commands().clusterNodes().matches("(?s).*(handshake|fail).*");
  }

  private static Map<String, List<Integer>> owners(RedisServer server) {
    return ClusterPartitionParser.parse(server.commands().clusterNodes()).stream()
        .collect(Collectors.toMap(RedisClusterNode::getNodeId, RedisClusterNode::getSlots));
  }

  private static RedisClusterNode ownView(RedisServer server) {
    return ClusterPartitionParser.parse(server.commands().clusterNodes())
        .getPartitionByNodeId(server.commands().clusterMyId());
  }

  private RedisServer start() {
    int busPort = RedisServer.freePort();
    Proxy own;
    try {
      own = new Proxy(busPort);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String all =
        ("--cluster-enabled yes --cluster-node-timeout 2000 --repl-diskless-sync-delay 0"
                + " --cluster-require-full-coverage no --cluster-replica-validity-factor 0"
                + " --cluster-port %d --cluster-announce-bus-port %d %s")
            .formatted(busPort, own.port(), options.apply(servers.size()));
    RedisServer server = new RedisServer(all.strip().split(" ", -1));
    servers.add(server);
    bus.put(server, own);
    return server;
  }

  /** Meets every earlier server, which is quicker than waiting for gossip. */
  private void introduce(RedisServer server) {
    for (RedisServer earlier : servers.subList(0, servers.indexOf(server))) {
      server.cli("cluster meet 127.0.0.1 " + earlier.port + " " + bus.get(earlier).port());
    }
  }

  @Override
  public void close() {
    servers.forEach(RedisServer::close);
    for (Proxy proxy : bus.values()) {
      try {
        proxy.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
