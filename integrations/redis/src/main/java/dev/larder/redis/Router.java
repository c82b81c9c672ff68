package dev.larder.redis;

import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Knows the servers, and keeps the topology up to date by a {@link Survey} at every heartbeat.
 *
 * <p>Lettuce's cluster and Sentinel connections are not used, since copies on the heap would not be
 * safe on them. {@code LettuceRoutingTest} shows each reason.
 */
final class Router {
  private static final System.Logger LOG = System.getLogger(Router.class.getName());

  /** How many of a healthy cluster's nodes are asked, so that the cost does not grow with it. */
  private static final int SAMPLE = 5;

  private final Connector connector;
  private final RedisLocation location;
  private final Views views;
  private final Coherence coherence;
  private final Map<Address, Server> servers = new ConcurrentHashMap<>();
  private final AtomicReference<@Nullable CompletableFuture<Topology>> running =
      new AtomicReference<>();
  private volatile @Nullable Topology topology;
  private volatile @Nullable RedisFailure lastFailure;

  // One survey runs at a time, and only its end writes these.
  private volatile @Nullable Topology undisputed;
  private volatile int unconfirmedSurveys;

  Router(Connector connector, Views views, Coherence coherence) {
    this.connector = connector;
    this.location = connector.location();
    this.views = views;
    this.coherence = coherence;
  }

  Server server(Address address) {
    Server known = servers.get(address);
    return known != null
        ? known
        : servers.computeIfAbsent(address, a -> new Server(a, connector, coherence));
  }

  @Nullable Topology topologyIfKnown() {
    return topology;
  }

  /** Returns the topology last seen. It waits only for the very first survey. */
  Topology topology(long deadline) {
    Topology known = topology;
    if (known != null) {
      return known;
    }
    RedisFailure failure = lastFailure;
    if (failure != null) {
      throw failure;
    }
    return await(survey(false), deadline);
  }

  /**
   * Returns the topology from a survey that starts after this call, where masters can change. Only
   * a thorough one is sure to show single slots that have moved.
   */
  Topology currentTopology(boolean thorough, long deadline) {
    Topology known = topology(deadline);
    if (!canChange(known)) {
      return known;
    }
    CompletableFuture<Topology> earlier = running.get();
    CompletableFuture<Topology> later =
        earlier == null
            ? survey(thorough)
            : earlier.handle((result, thrown) -> known).thenCompose(ended -> survey(thorough));
    // The masters may well be in reach while those who are asked about them are not.
    return await(later.exceptionally(thrown -> known), deadline);
  }

  /** Makes first contact, and throws what came of it. */
  Topology discover(long deadline) {
    Topology first = await(survey(false), deadline);
    return first.isCluster() ? currentTopology(false, deadline) : first;
  }

  /** Starts a survey, where masters can change. A thorough one is for a sign that they have. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure shows as a lapse of trust.
  void refresh(boolean thorough) {
    Topology known = topology;
    if (known != null && canChange(known)) {
      survey(thorough);
    }
  }

  /** Starts to connect to the servers that are away, and forgets those that no longer matter. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure marks its server, and is tried again.
  void recover() {
    Topology known = topology;
    if (known == null) {
      survey(false);
      return;
    }
    for (Server server : List.copyOf(servers.values())) {
      Address address = server.address();
      if (server.failure() == null) {
        continue;
      }
      if (known.masters().contains(address)) {
        server.connect();
      } else if (!known.replicas().contains(address) && !location.seeds().contains(address)) {
        servers.remove(address, server);
      }
    }
  }

  private boolean canChange(Topology known) {
    return known.isCluster() || location.hasSentinels();
  }

  private Topology await(CompletableFuture<Topology> survey, long deadline) {
    Address seed = location.seeds().get(0);
    try {
      return Waiting.until(deadline, survey, seed);
    } catch (TimeoutException e) {
      Topology known = topology;
      if (known != null) {
        return known;
      }
      RedisFailure silence = RedisFailure.silence(seed, connector.timeout());
      lastFailure = silence;
      throw silence;
    }
  }

  /** Joins the survey under way, or starts one. */
  @SuppressWarnings("FutureReturnValueIgnored") // It ends in the future that is returned.
  private CompletableFuture<Topology> survey(boolean thorough) {
    CompletableFuture<Topology> mine = new CompletableFuture<>();
    CompletableFuture<Topology> other = running.compareAndExchange(null, mine);
    if (other != null) {
      return other;
    }
    long started = System.nanoTime();
    CompletableFuture.completedFuture(topology)
        .thenCompose(known -> ask(known, thorough))
        .thenApply(result -> adopt(result, started))
        .whenComplete(
            (adopted, thrown) -> {
              if (thrown == null) {
                running.set(null);
                mine.complete(adopted);
              } else {
                RedisFailure failure = RedisFailure.of(location.seeds().get(0), thrown);
                lastFailure = failure;
                noteUnconfirmed();
                running.set(null);
                mine.completeExceptionally(failure);
              }
            });
    return mine;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Each ends in the survey.
  private CompletableFuture<Survey.Result> ask(@Nullable Topology known, boolean thorough) {
    Set<Address> asked = new LinkedHashSet<>(location.seeds());
    Set<Address> voters = location.hasSentinels() ? asked : Set.of();
    if (known != null && known.isCluster()) {
      asked = witnesses(known);
      voters = new HashSet<>(known.masters());
      voters.retainAll(asked);
    }
    Survey survey = new Survey(voters, asked.size());
    long patience = connector.timeout().toNanos() / Link.BEATS_PER_TIMEOUT;
    for (Address address : asked) {
      Server server = server(address);
      RedisFailure away = server.failure();
      CompletableFuture<Link> link = server.connect();
      if (away != null && known != null) {
        survey.failed(away);
        continue;
      }
      link.thenCompose(open -> views.of(open, thorough ? null : known))
          .whenComplete(
              (view, thrown) -> {
                if (thrown != null) {
                  survey.failed(RedisFailure.of(address, thrown));
                  return;
                }
                survey.answered(address, view);
                if (!survey.result().isDone()) {
                  Future<?> limit =
                      connector.scheduler().schedule(survey::settle, patience, NANOSECONDS);
                  survey.result().thenRun(() -> limit.cancel(false));
                }
              });
    }
    return survey.result();
  }

  /** Returns a sample of the nodes, masters first, or all that are known if anything is amiss. */
  private Set<Address> witnesses(Topology known) {
    List<Address> masters = new ArrayList<>(known.masters());
    Collections.shuffle(masters);
    Stream<Address> nodes = Stream.concat(masters.stream(), known.replicas().stream());
    boolean amiss =
        unconfirmedSurveys > 0 || masters.stream().anyMatch(m -> server(m).failure() != null);
    return (amiss ? Stream.concat(nodes, location.seeds().stream()) : nodes.limit(SAMPLE))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private Topology adopt(Survey.Result result, long asOf) {
    Topology former = topology;
    Topology next = Topology.byVote(result.views(), undisputed);
    if (former == null && canChange(next)) {
      coherence.relyOnSurveys();
    }
    if (result.views().stream().allMatch(next::hasSameOwners)) {
      undisputed = next;
    }
    topology = next;
    if (former != null && !next.hasSameOwners(former)) {
      coherence.mastersChanged();
    }
    if (result.quorate()) {
      unconfirmedSurveys = 0;
      coherence.mastersConfirmed(asOf);
    } else if (former != null) {
      noteUnconfirmed();
    }
    return next;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One survey ends at a time.
  private void noteUnconfirmed() {
    if (topology != null && ++unconfirmedSurveys == Link.BEATS_PER_TIMEOUT) {
      LOG.log(
          WARNING,
          "Too few of the {0} answer to confirm who is master. Until most do, every read goes to"
              + " Redis.",
          location.hasSentinels() ? "Sentinels in redis.uri" : "Redis cluster's masters");
    }
  }
}
