package dev.larder.stress.redis;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.RedisCluster;
import dev.larder.redis.servers.RedisServer;
import io.lettuce.core.ScanIterator;
import io.lettuce.core.cluster.SlotHash;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A cluster of three masters, each with a replica. */
final class ClusterServers extends Servers {
  private final RedisCluster cluster =
      new RedisCluster(i -> "--cluster-node-timeout 60000 --cluster-allow-replica-migration no");

  ClusterServers(Duration timeout, SplittableRandom random, History history) {
    super(timeout, random, history);
    List.copyOf(cluster.servers).forEach(cluster::addReplicaOf);
  }

  @Override
  String uri() {
    return all().get(0).uri();
  }

  @Override
  List<RedisServer> all() {
    return cluster.servers;
  }

  @Override
  Map<String, Fault> faults() {
    return new TreeMap<>(
        Map.<String, Fault>of(
            "kill", this::kill,
            "pause", this::pause,
            "split", this::split,
            "hand over", this::handOver,
            "reshard", this::reshard));
  }

  @Override
  void settle() {
    super.settle();
    cluster.awaitAgreement();
  }

  private void kill(RedisServer master) {
    takeOver(master, master::kill);
    master.start();
  }

  private void split(RedisServer master) throws IOException {
    takeOver(master, () -> cluster.cutOff(master));
    cluster.mendBus();
  }

  private void takeOver(RedisServer master, Runnable loss) {
    RedisServer replica = replicaOf(master);
    Pattern promoted = Pattern.compile(replica.commands().clusterMyId() + " \\S+ \\S*master");
    replace(
        master,
        () -> {
          loss.run();
          replica.cli("cluster failover takeover");
          all().stream()
              .filter(server -> !server.equals(master))
              .forEach(
                  s ->
                      Eventually.holds(() -> promoted.matcher(s.commands().clusterNodes()).find()));
        });
  }

  /** The master holds writes back until its replica is level, so this may lose none. */
  private void handOver(RedisServer master) {
    replicaOf(master).cli("cluster failover");
    Eventually.holds(() -> !master.isMaster());
  }

  private void reshard(RedisServer from) {
    RedisServer to =
        Stream.generate(this::anyMaster).filter(s -> !s.equals(from)).findFirst().orElseThrow();
    ScanIterator.scan(from.commands()).stream()
        .map(SlotHash::getSlot)
        .distinct()
        .limit(40)
        .toList()
        .forEach(slot -> cluster.moveSlot(slot, from, to));
  }

  @Override
  public void close() {
    cluster.close();
  }
}
