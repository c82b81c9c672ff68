package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static dev.larder.redis.Batch.args;

import io.lettuce.core.KeyScanCursor;
import io.lettuce.core.output.KeyScanOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Walks the Redis keys of one cache, server by server and a page at a time. Each key that is there
 * throughout comes at least once.
 *
 * <p>{@code SCAN} alone would miss a key that moves from a server still to come to one that is
 * done. But the server that it leaves reports it as changed, so those keys come too. Whole slots
 * can also change hands unreported, as in a failover, so their new owners are scanned last.
 */
final class KeyScan {
  private static final String START = "0";
  private static final int PAGE_SIZE = 1000;
  private static final int MAX_PASSES = 16;

  private final Deployment deployment;
  private final Namespace namespace;
  private @Nullable Pass pass;
  private int passes;
  private boolean over;

  KeyScan(Deployment deployment, Namespace namespace) {
    this.deployment = deployment;
    this.namespace = namespace;
    this.pass = begin();
  }

  /** Returns some more keys, or none when the scan is over. */
  List<byte[]> nextPage() {
    List<byte[]> keys = List.of();
    while (keys.isEmpty() && !over) {
      if (pass == null || pass.watch.isInterrupted()) {
        pass = begin();
      }
      if (!pass.servers.isEmpty()) {
        keys = pass.scan();
      } else if (!pass.gainersAdded) {
        pass = pass.addGainers() ? pass : null;
      } else {
        deployment.coherence().unwatch(namespace, pass.watch);
        over = true;
      }
    }
    return keys;
  }

  private Pass begin() {
    if (++passes > MAX_PASSES) {
      throw new RedisFailure(
          "the scan had to start again " + MAX_PASSES + " times, as servers came and went", null);
    }
    Topology topology = deployment.currentTopology(false);
    Pass next = new Pass(topology);
    // Reports first: a key that leaves before they start is on a holder that is found after.
    next.add(topology.masters());
    deployment.coherence().watch(namespace, next.watch);
    next.add(deployment.holders(topology));
    return next;
  }

  /** One walk over all servers. */
  private final class Pass {
    final Topology topology;
    final ScanWatch watch;
    final Set<Address> servers = new LinkedHashSet<>();
    String cursor = START;
    boolean gainersAdded;

    Pass(Topology topology) {
      this.topology = topology;
      this.watch = new ScanWatch(topology.isCluster());
    }

    void add(Set<Address> more) {
      for (Address server : more) {
        if (!servers.contains(server)) {
          deployment.ask(
              server,
              link -> {
                link.tracking().cover(namespace);
                return link.tracking().started();
              });
          servers.add(server);
        }
      }
    }

    List<byte[]> scan() {
      Address server = servers.iterator().next();
      CommandArgs<byte[], byte[]> args =
          args().add(cursor).add("MATCH").add(namespace.scanPattern()).add("COUNT").add(PAGE_SIZE);
      KeyScanCursor<byte[]> page =
          deployment.ask(
              server, link -> link.call(CommandType.SCAN, new KeyScanOutput<>(BYTES), args));
      if (page.getCursor().equals(START)) {
        if (topology.isCluster()) {
          // Its answer comes after the reports of all that left during the scan.
          deployment.ask(server, link -> link.ping().thenCompose(up -> link.tracking().checked()));
        }
        servers.remove(server);
      }
      cursor = page.getCursor();
      List<byte[]> keys = new ArrayList<>(page.getKeys());
      keys.addAll(watch.drain());
      return keys;
    }

    /** Returns false if that is not enough, since slots have moved and reports were dropped. */
    boolean addGainers() {
      Set<Address> gainers = deployment.currentTopology(true).gainersSince(topology);
      add(gainers);
      gainersAdded = true;
      return gainers.isEmpty() || !watch.hasOverflowed();
    }
  }
}
