package dev.larder.redis;

import io.lettuce.core.cluster.models.partitions.ClusterPartitionParser;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A real Redis Cluster of three masters, to which a replica can be added. */
final class RedisCluster implements AutoCloseable {
  private static final int SLOTS = 16_384;

  final List<RedisServer> servers = new ArrayList<>();
  private final int firstBusPort = RedisServer.freePort();

  RedisCluster() {
    for (int i = 0; i < 3; i++) {
      RedisServer server = addServer();
      server.commands().clusterSetConfigEpoch(i + 1);
      server
          .commands()
          .clusterAddSlots(IntStream.range(SLOTS * i / 3, SLOTS * (i + 1) / 3).toArray());
    }
    servers.subList(1, 3).forEach(this::introduce);
    awaitAgreement();
  }

  RedisServer addReplicaOf(RedisServer master) {
    RedisServer replica = addServer();
    introduce(replica);
    awaitAgreement();
    replica.commands().clusterReplicate(master.commands().clusterMyId());
    Eventually.holds(() -> replica.commands().info().contains("master_link_status:up"));
    for (RedisServer server : servers) {
      Eventually.holds(() -> server.commands().clusterNodes().contains("slave"));
    }
    return replica;
  }

  private RedisServer addServer() {
    int busPort = servers.isEmpty() ? firstBusPort : RedisServer.freePort();
    String options =
        "--cluster-enabled yes --cluster-node-timeout 1000 --repl-diskless-sync-delay 0"
            + " --cluster-require-full-coverage no --cluster-port "
            + busPort;
    RedisServer server = new RedisServer(options.split(" ", -1));
    servers.add(server);
    return server;
  }

  private void introduce(RedisServer server) {
    String meet =
        "redis-cli -h 127.0.0.1 -p %d cluster meet 127.0.0.1 %d %d"
            .formatted(server.port, servers.get(0).port, firstBusPort);
    Programs.run(List.of(meet.split(" ", -1)));
  }

  private void awaitAgreement() {
    for (RedisServer server : servers) {
      Eventually.holds(
          () -> {
            String info = server.commands().clusterInfo();
            String nodes = server.commands().clusterNodes();
            return info.contains("cluster_state:ok")
                && info.contains("cluster_slots_ok:" + SLOTS)
                && !nodes.contains("handshake")
                && ClusterPartitionParser.parse(nodes).size() == servers.size();
          });
    }
  }

  @Override
  public void close() {
    servers.forEach(RedisServer::close);
  }
}
