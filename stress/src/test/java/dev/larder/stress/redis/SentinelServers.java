package dev.larder.stress.redis;

import dev.larder.redis.servers.RedisServer;
import dev.larder.redis.servers.SentinelGroup;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** A master and its replica under three Sentinels. */
final class SentinelServers extends Servers {
  private final SentinelGroup group =
      new SentinelGroup("sentinel down-after-milliseconds shop 60000");

  SentinelServers(Duration timeout, SplittableRandom random, History history) {
    super(timeout, random, history);
    group.awaitAgreement();
  }

  @Override
  String uri() {
    return group.uri();
  }

  @Override
  List<RedisServer> all() {
    return group.servers;
  }

  @Override
  Map<String, Fault> faults() {
    return new TreeMap<>(
        Map.<String, Fault>of("kill", this::kill, "pause", this::pause, "depose", this::depose));
  }

  private void kill(RedisServer master) {
    replace(
        master,
        () -> {
          master.kill();
          group.failOver();
        });
    master.start();
    demote(master);
  }

  private void depose(RedisServer master) {
    master.cli("acl setuser default -slaveof -replicaof -client|kill");
    replace(master, group::failOver);
    master.cli("acl setuser default +@all");
    demote(master);
  }

  /** The Sentinels would do the same, but only after many seconds. */
  private void demote(RedisServer former) {
    former.cli("replicaof 127.0.0.1 " + group.master().port);
  }

  @Override
  public void close() {
    group.close();
  }
}
