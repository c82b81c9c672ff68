package dev.larder.redis;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.SslOptions;
import io.lettuce.core.TimeoutOptions;
import io.lettuce.core.protocol.ProtocolVersion;
import io.lettuce.core.resource.ClientResources;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/** A Redis server or cluster as one manager's caches share it: client, threads and heartbeat. */
final class Deployment {
  private static final System.Logger LOG = System.getLogger(Deployment.class.getName());

  /** The most requests sent before their replies are awaited, each lot within one timeout. */
  private static final int PIPELINE_LENGTH = 256;

  private final long timeoutNanos;
  private final ClientResources resources;
  private final RedisClient client;
  private final Coherence coherence;
  private final Router router;
  private final Address seed;
  private final Future<?> heartbeat;
  private final AtomicBoolean greeted = new AtomicBoolean();

  Deployment(RedisLocation location, Duration timeout) {
    SslOptions tls = location.sslOptions();
    timeoutNanos = timeout.toNanos();
    seed = location.seeds().get(0);
    coherence = new Coherence(timeout);
    resources = ClientResources.builder().ioThreadPoolSize(2).computationThreadPoolSize(2).build();
    client = RedisClient.create(resources);
    client.setOptions(
        ClientOptions.builder()
            .protocolVersion(ProtocolVersion.RESP3)
            .autoReconnect(false)
            .timeoutOptions(TimeoutOptions.builder().timeoutCommands(false).build())
            .socketOptions(SocketOptions.builder().connectTimeout(timeout).build())
            .sslOptions(tls)
            .build());
    router =
        new Router(
            location.seeds(),
            address -> new Server(address, client, location.uriOf(address, timeout), coherence),
            coherence);
    long period = timeoutNanos / Link.BEATS_PER_TIMEOUT;
    heartbeat =
        resources
            .eventExecutorGroup()
            .scheduleWithFixedDelay(this::beat, period, period, NANOSECONDS);
  }

  Coherence coherence() {
    return coherence;
  }

  /**
   * Makes first contact, and throws if Redis refuses the settings. A Redis that is merely away does
   * not keep the application from starting.
   */
  void greet() {
    if (greeted.getAndSet(true)) {
      return;
    }
    try {
      // Connecting, the handshake and the first commands each end within a timeout of their own.
      router.server(seed).await(router.discover(), System.nanoTime() + 3 * timeoutNanos);
    } catch (RedisFailure e) {
      if (e.isRefusal()) {
        greeted.set(false);
        throw e;
      }
    }
  }

  /** Sends a request for each item, pipelined, and returns their results in order. */
  <T, R> List<R> execute(List<T> items, Function<T, Request<R>> toRequest) {
    List<R> results = new ArrayList<>(items.size());
    for (int from = 0; from < items.size(); from += PIPELINE_LENGTH) {
      List<Request<R>> requests = new ArrayList<>();
      for (T item : items.subList(from, Math.min(items.size(), from + PIPELINE_LENGTH))) {
        requests.add(toRequest.apply(item));
      }
      new Pipeline<R>(router, deadline()).run(requests, results);
    }
    return results;
  }

  /** Sends a request without waiting for anything. Returns false if there is no link for it. */
  boolean post(Request<?> request) {
    Topology topology = router.topologyIfKnown();
    Link link =
        topology == null ? null : router.server(topology.ownerOf(request.redisKey())).linkIfOpen();
    if (link == null) {
      return false;
    }
    Batch batch = new Batch(link);
    var unused = request.commands().apply(batch);
    batch.send();
    return true;
  }

  /** Returns the servers that hold keys now. */
  List<Address> masters() {
    return List.copyOf(router.currentTopology(deadline()).masters());
  }

  /** Runs commands that are about a server and not about a key. */
  <R> R executeOn(Address address, Function<Batch, CompletableFuture<R>> commands) {
    long deadline = deadline();
    Server server = router.server(address);
    Batch batch = new Batch(server.link(deadline));
    CompletableFuture<R> result = commands.apply(batch);
    batch.send();
    return server.await(result, deadline);
  }

  void close() {
    heartbeat.cancel(false);
    try {
      client.shutdown(0, 2, SECONDS);
    } finally {
      resources.shutdown(0, 2, SECONDS).awaitUninterruptibly(3, SECONDS);
    }
  }

  private long deadline() {
    return System.nanoTime() + timeoutNanos;
  }

  private void beat() {
    try {
      coherence.links().forEach(Link::beat);
      router.recover();
    } catch (RuntimeException e) {
      // Letting it through would cancel every later beat.
      LOG.log(System.Logger.Level.WARNING, "A Redis heartbeat failed", e);
    }
  }
}
