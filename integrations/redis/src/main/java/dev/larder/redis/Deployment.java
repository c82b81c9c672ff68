package dev.larder.redis;

import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;

/** A Redis server, cluster or Sentinel group as one manager's caches share it. */
final class Deployment {
  private static final System.Logger LOG = System.getLogger(Deployment.class.getName());

  /** The most requests sent before their replies are awaited, each lot within one timeout. */
  private static final int PIPELINE_LENGTH = 256;

  /** However long the timeout, a failover is noticed this soon. */
  private static final long LONGEST_SURVEY_PERIOD = SECONDS.toNanos(1);

  private final long timeoutNanos;
  private final Connector connector;
  private final Coherence coherence;
  private final Views views;
  private final Router router;
  private final List<Future<?>> chores;
  private volatile boolean greeted;

  /** The namespace is that of any cache that will use it. */
  Deployment(RedisLocation location, Duration timeout, Namespace namespace) {
    timeoutNanos = timeout.toNanos();
    coherence = new Coherence(timeout);
    connector = new Connector(location, timeout);
    views = new Views(location, namespace);
    router = new Router(connector, views, coherence);
    long beat = timeoutNanos / Link.BEATS_PER_TIMEOUT;
    chores =
        List.of(
            every(beat, () -> coherence.links().forEach(Link::beat)),
            every(Math.min(beat, LONGEST_SURVEY_PERIOD), () -> router.refresh(false)),
            every(Server.RETRY_NANOS, router::recover));
  }

  Coherence coherence() {
    return coherence;
  }

  /**
   * Makes first contact, and throws if Redis refuses the settings. A Redis that is merely away does
   * not keep the application from starting.
   */
  void greet(Namespace namespace) {
    if (greeted) {
      return;
    }
    long start = System.nanoTime();
    // A JVM that starts on a busy machine can spend the whole first timeout on loading classes.
    if (!reach(namespace) && System.nanoTime() - start >= timeoutNanos) {
      reach(namespace);
    }
    greeted = true;
  }

  /** Returns false if Redis is away. */
  private boolean reach(Namespace namespace) {
    // Connecting, the handshake and the first commands each end within a timeout of their own.
    long deadline = System.nanoTime() + 3 * timeoutNanos;
    try {
      Server master = router.server(router.discover(deadline).masters().iterator().next());
      Tracking tracking = master.await(master.connect(), deadline).tracking();
      tracking.cover(namespace);
      master.await(tracking.started(), deadline);
      return true;
    } catch (RedisFailure e) {
      if (e.isRefusal()) {
        throw e;
      }
      return false;
    }
  }

  /** Sends a request for each item, pipelined, and returns their results in order. */
  <T, R> List<R> execute(Namespace namespace, List<T> items, Function<T, Request<R>> toRequest) {
    List<R> results = new ArrayList<>(items.size());
    for (int from = 0; from < items.size(); from += PIPELINE_LENGTH) {
      List<Request<R>> requests = new ArrayList<>();
      for (T item : items.subList(from, Math.min(items.size(), from + PIPELINE_LENGTH))) {
        requests.add(toRequest.apply(item));
      }
      new Pipeline<R>(router, namespace, deadline()).run(requests, results);
    }
    return results;
  }

  /** Sends a request without waiting for anything. Returns false if there is no link for it. */
  boolean post(Request<?> request) {
    Topology topology = router.topologyIfKnown();
    Link link =
        topology == null ? null : router.server(topology.routeOf(request.redisKey())).linkIfOpen();
    if (link == null) {
      return false;
    }
    Batch batch = new Batch(link);
    var unused = request.commands().apply(batch);
    batch.send();
    return true;
  }

  /** See {@link Router#currentTopology}. */
  Topology currentTopology(boolean thorough) {
    return router.currentTopology(thorough, deadline());
  }

  /** Returns the masters, and any server to which one of them says that it has given keys. */
  Set<Address> holders(Topology topology) {
    Set<Address> holders = new LinkedHashSet<>(topology.masters());
    if (topology.isCluster()) {
      topology
          .masters()
          .forEach(master -> holders.addAll(ask(master, link -> views.holders(link, topology))));
    }
    return holders;
  }

  /** Runs commands that are about a server and not about a key. */
  <R> R ask(Address address, Function<Link, CompletableFuture<R>> commands) {
    long deadline = deadline();
    Server server = router.server(address);
    return server.await(commands.apply(server.link(deadline)), deadline);
  }

  void close() {
    chores.forEach(chore -> chore.cancel(false));
    connector.close();
  }

  private long deadline() {
    return System.nanoTime() + timeoutNanos;
  }

  private Future<?> every(long period, Runnable chore) {
    Runnable guarded =
        () -> {
          try {
            chore.run();
          } catch (RuntimeException e) {
            // Letting it through would cancel every later run.
            LOG.log(WARNING, "A Redis heartbeat failed", e);
          }
        };
    return connector.scheduler().scheduleWithFixedDelay(guarded, period, period, NANOSECONDS);
  }
}
