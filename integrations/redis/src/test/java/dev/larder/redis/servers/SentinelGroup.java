package dev.larder.redis.servers;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A real master with a replica, and three Sentinels that watch them. */
public final class SentinelGroup implements AutoCloseable {
  public final List<RedisServer> servers = new ArrayList<>();
  public final List<RedisServer> sentinels = new ArrayList<>();

  /** The lines are added to each Sentinel's configuration. */
  public SentinelGroup(String... sentinelLines) {
    String options = "repl-diskless-sync-delay 0\n";
    RedisServer master = new RedisServer(options, List.of());
    servers.add(master);
    servers.add(new RedisServer(options + "replicaof 127.0.0.1 " + master.port + "\n", List.of()));
    Eventually.holds(servers.get(1)::isInSync);
    String configuration =
        """
        sentinel monitor shop 127.0.0.1 %d 2
        sentinel down-after-milliseconds shop 1500
        sentinel failover-timeout shop 4000
        %s
        """
            .formatted(master.port, String.join("\n", sentinelLines));
    for (int i = 0; i < 3; i++) {
      sentinels.add(new RedisServer(configuration, List.of("--sentinel")));
    }
  }

  /** Waits until the Sentinels know each other and the replica, as a failover needs. */
  public void awaitAgreement() {
    for (RedisServer sentinel : sentinels) {
      Eventually.holds(() -> sentinel.commands().info().contains("slaves=1,sentinels=3"));
    }
  }

  /** Has the replica promoted, whatever the master's state, and waits until all Sentinels know. */
  public void failOver() {
    RedisServer former = master();
    Eventually.holds(() -> sentinels.get(0).cli("sentinel failover shop").equals("OK"));
    for (RedisServer sentinel : sentinels) {
      Eventually.holds(() -> !masterBy(sentinel).equals(former));
    }
  }

  /** Returns the master by the first Sentinel's word. */
  public RedisServer master() {
    return masterBy(sentinels.get(0));
  }

  private RedisServer masterBy(RedisServer sentinel) {
    String address = sentinel.cli("sentinel get-master-addr-by-name shop");
    return servers.stream().filter(s -> address.endsWith("\n" + s.port)).findAny().orElseThrow();
  }

  public String hosts() {
    return sentinels.stream().map(s -> "127.0.0.1:" + s.port).collect(Collectors.joining(","));
  }

  public String uri() {
    return "redis-sentinel://" + hosts() + "#shop";
  }

  @Override
  public void close() {
    sentinels.forEach(RedisServer::close);
    servers.forEach(RedisServer::close);
  }
}
