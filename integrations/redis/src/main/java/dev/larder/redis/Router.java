package dev.larder.redis;

import io.lettuce.core.output.ArrayOutput;
import io.lettuce.core.protocol.CommandType;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether the URI names one server or a cluster, and follows a cluster as it changes.
 *
 * <p>Lettuce's cluster client is not used: it opens and replaces connections out of sight, and a
 * read on one that does not track keys would leave a stale copy on the heap.
 */
final class Router {
  private final List<Address> seeds;
  private final Function<Address, Server> newServer;
  private final Coherence coherence;
  private final Map<Address, Server> servers = new ConcurrentHashMap<>();
  private volatile @Nullable Topology topology;
  private @Nullable CompletableFuture<Topology> discovery;

  Router(List<Address> seeds, Function<Address, Server> newServer, Coherence coherence) {
    this.seeds = seeds;
    this.newServer = newServer;
    this.coherence = coherence;
    seeds.forEach(this::server);
  }

  Server server(Address address) {
    Server known = servers.get(address);
    return known != null ? known : servers.computeIfAbsent(address, newServer);
  }

  @Nullable Topology topologyIfKnown() {
    return topology;
  }

  /** Returns the topology last seen, and waits for it only if there is none yet. */
  Topology topology(long deadline) {
    Topology known = topology;
    if (known != null) {
      return known;
    }
    Server seed = server(seeds.get(0));
    if (servers.values().stream().allMatch(Server::isFailing)) {
      seed.link(deadline); // Fails at once, unless the server is back.
    }
    return seed.await(discover(), deadline);
  }

  /** Like {@link #topology}, but asks a cluster again. */
  Topology currentTopology(long deadline) {
    Topology known = topology(deadline);
    return known.isCluster() ? server(seeds.get(0)).await(discover(), deadline) : known;
  }

  /** Starts to connect to failed servers, and to ask whether others have taken their place. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure marks its server, and is tried again.
  void recover() {
    Topology known = topology;
    if (known == null) {
      discover();
      return;
    }
    for (Address master : known.masters()) {
      if (server(master).isFailing()) {
        server(master).connect();
        if (known.isCluster()) {
          discover();
        }
      }
    }
  }

  /** Asks every known server at once, since any may be stalled, and takes the first answer. */
  @SuppressWarnings("FutureReturnValueIgnored") // Each ends in the future that is returned.
  synchronized CompletableFuture<Topology> discover() {
    if (discovery != null && !discovery.isDone()) {
      return discovery;
    }
    CompletableFuture<Topology> first = new CompletableFuture<>();
    discovery = first;
    Collection<Server> asked = List.copyOf(servers.values());
    AtomicInteger unanswered = new AtomicInteger(asked.size());
    for (Server server : asked) {
      server
          .connect()
          .thenCompose(this::askTopology)
          .whenComplete(
              (answer, thrown) -> {
                if (thrown == null) {
                  if (unanswered.getAndSet(-1) > 0) {
                    adopt(answer);
                    first.complete(answer);
                  }
                } else if (unanswered.decrementAndGet() == 0) {
                  first.completeExceptionally(RedisFailure.of(server.address(), thrown));
                }
              });
    }
    return first;
  }

  private CompletableFuture<Topology> askTopology(Link link) {
    Address source = link.server().address();
    Batch batch = new Batch(link);
    CompletableFuture<List<Object>> slots =
        batch.add(CommandType.CLUSTER, new ArrayOutput<>(Batch.BYTES), Batch.args().add("SLOTS"));
    batch.send();
    return slots.handle(
        (ranges, thrown) -> {
          if (thrown == null) {
            return Topology.cluster(source, ranges);
          }
          // A lone server has the command disabled, or hidden from this user.
          String reply = RedisFailure.errorReply(thrown);
          if (!reply.startsWith("ERR") && !reply.startsWith("NOPERM")) {
            throw RedisFailure.of(source, thrown);
          }
          if (seeds.size() > 1) {
            throw new RedisFailure(
                "redis.uri names several hosts, but " + source + " is no cluster node: " + reply,
                thrown);
          }
          return Topology.standalone(source);
        });
  }

  private void adopt(Topology next) {
    Topology former = topology;
    topology = next;
    next.masters().forEach(this::server);
    if (former == null) {
      return;
    }
    if (!next.masters().containsAll(former.masters())) {
      coherence.changedAll(); // A deposed master does not hear of writes to its successor.
    }
    servers
        .values()
        .removeIf(
            server ->
                server.isFailing()
                    && !next.masters().contains(server.address())
                    && !seeds.contains(server.address()));
  }
}
