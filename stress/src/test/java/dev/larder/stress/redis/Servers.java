package dev.larder.stress.redis;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.RedisServer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;

/**
 * Redis servers to which things happen. No server fails over by itself, so that a busy machine
 * cannot make Redis lose writes at a time that the history does not know of.
 */
abstract class Servers implements AutoCloseable {
  final Duration timeout;
  final SplittableRandom random;
  private final History history;

  /** Something that happens to a master, and is made good before it returns. */
  interface Fault {
    void strike(RedisServer master) throws IOException;
  }

  Servers(Duration timeout, SplittableRandom random, History history) {
    this.timeout = timeout;
    this.random = random;
    this.history = history;
  }

  abstract String uri();

  abstract List<RedisServer> all();

  /** Returns the faults by name, in a fixed order. */
  abstract Map<String, Fault> faults();

  /** Waits until each master has its replica back. */
  void settle() {
    Eventually.holds(
        () -> all().stream().filter(RedisServer::isInSync).count() == all().size() / 2);
  }

  @Override
  public abstract void close();

  RedisServer anyMaster() {
    List<RedisServer> masters = all().stream().filter(RedisServer::isMaster).toList();
    return masters.get(random.nextInt(masters.size()));
  }

  RedisServer replicaOf(RedisServer master) {
    return all().stream().filter(s -> s.info("master_port") == master.port).findAny().orElseThrow();
  }

  void pause(RedisServer master) {
    master.stall();
    elapse(timeout.multipliedBy(random.nextInt(5, 20)).dividedBy(10));
    master.resume();
  }

  /**
   * Replaces a master in a way that loses what it has not yet replicated, and what it accepts until
   * the nodes have left it. Then gives them time to go wrong, should they stay.
   */
  void replace(RedisServer master, Runnable failover) {
    RedisServer replica = replicaOf(master);
    long level = System.nanoTime();
    long offset = master.info("master_repl_offset");
    Eventually.holds(() -> replica.info("slave_repl_offset") >= offset);
    failover.run();
    history.gaps.add(new History.Gap(level, System.nanoTime() + timeout.toNanos()));
    elapse(timeout.multipliedBy(5).dividedBy(2));
  }

  static void elapse(Duration time) {
    for (long end = System.nanoTime() + time.toNanos(); end - System.nanoTime() > 0; ) {
      LockSupport.parkNanos(end - System.nanoTime());
    }
  }
}
