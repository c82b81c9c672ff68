package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static dev.larder.redis.Batch.args;
import static java.lang.System.Logger.Level.WARNING;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.output.ArrayOutput;
import io.lettuce.core.output.ValueOutput;
import io.lettuce.core.protocol.CommandType;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Asks one server who holds the keys: a Sentinel, a cluster's node, or a server that is alone. */
final class Views {
  private static final System.Logger LOG = System.getLogger(Views.class.getName());
  private static final Pattern MIGRATION = Pattern.compile("\\[\\d+->-(\\w+)]");

  private final RedisLocation location;

  /** Where probes are sure to be within the user's rights. */
  private final Namespace namespace;

  // Each refusal is an entry in the server's ACL log, so it is not provoked again.
  private final AtomicBoolean slotsDenied = new AtomicBoolean();
  private final AtomicBoolean nodesDenied = new AtomicBoolean();

  Views(RedisLocation location, Namespace namespace) {
    this.location = location;
    this.namespace = namespace;
  }

  /** Returns a server's view. If {@code presumed} is given, it may be checked by a sample only. */
  CompletableFuture<Topology> of(Link link, @Nullable Topology presumed) {
    Address source = link.server().address();
    if (link.leadsToSentinel() != location.hasSentinels()) {
      throw RedisFailure.refusal(
          link.leadsToSentinel()
              ? source + " is a Sentinel: write redis.uri as redis-sentinel://host:port#master"
              : source + " is no Sentinel, but the scheme of redis.uri says so");
    }
    CompletableFuture<Topology> view =
        location.hasSentinels() ? ofSentinel(link) : ofServer(link, presumed);
    return view.thenApply(
        topology -> {
          if (topology.masters().isEmpty()) {
            throw new RedisFailure(source + " belongs to no cluster that has slots", null);
          }
          return topology;
        });
  }

  /** Returns the servers that may have keys by a master's own view, those without slots too. */
  CompletableFuture<Set<Address>> holders(Link link, Topology known) {
    if (nodesDenied.get() || slotsDenied.get()) {
      return SlotProbe.heirs(link, namespace, known);
    }
    // In this order, so that a slot which arrives in between is seen at one end or the other.
    return link.call(CommandType.CLUSTER, new ValueOutput<>(BYTES), args().add("NODES"))
        .thenApply(nodes -> emptyImporters(link.server().address(), Batch.text(nodes)))
        .thenCompose(
            importers -> ofServer(link, null).thenApply(view -> union(importers, view.masters())))
        .exceptionallyCompose(
            thrown -> {
              if (!isDenial(thrown)) {
                return CompletableFuture.failedFuture(thrown);
              }
              noteDenial(nodesDenied, "NODES", link);
              return holders(link, known);
            });
  }

  private CompletableFuture<Topology> ofSentinel(Link link) {
    Address source = link.server().address();
    return link.asSentinel()
        .getMasterAddrByName(location.masterName().getBytes(UTF_8))
        .toCompletableFuture()
        .thenApply(
            answer -> {
              if (answer instanceof InetSocketAddress master) {
                return Topology.single(source.peer(master.getHostString(), master.getPort()));
              }
              throw RedisFailure.refusal(
                  "the Sentinel at " + source + " knows no master of the name in redis.uri");
            });
  }

  private CompletableFuture<Topology> ofServer(Link link, @Nullable Topology presumed) {
    Address source = link.server().address();
    if (slotsDenied.get()) {
      return presumed != null
          ? SlotProbe.verify(link, namespace, presumed)
          : SlotProbe.everySlot(link, namespace);
    }
    return link.call(CommandType.CLUSTER, new ArrayOutput<>(BYTES), args().add("SLOTS"))
        .thenApply(ranges -> fromSlots(source, ranges))
        .exceptionallyCompose(
            thrown -> {
              if (!isDenial(thrown)) {
                return CompletableFuture.failedFuture(thrown);
              }
              if (link.leadsToClusterNode()) {
                noteDenial(slotsDenied, "SLOTS", link);
                return ofServer(link, presumed);
              }
              if (location.seeds().size() > 1) {
                throw RedisFailure.refusal(
                    "redis.uri names several hosts, but " + source + " is no cluster node");
              }
              return CompletableFuture.completedFuture(Topology.single(source));
            });
  }

  private static void noteDenial(AtomicBoolean denied, String command, Link link) {
    if (!denied.getAndSet(true)) {
      LOG.log(
          WARNING,
          "Redis at {0} denies CLUSTER {1}, so Larder finds the servers that have keys by asking for"
              + " one in each slot. Give its user +cluster|slots and +cluster|nodes to spare that.",
          link.server().address(),
          command);
    }
  }

  private static Topology fromSlots(Address source, List<Object> ranges) {
    @Nullable Address[] owners = new Address[SlotHash.SLOT_COUNT];
    Set<Address> replicas = new HashSet<>();
    for (Object element : ranges) {
      if (element instanceof List<?> range && range.size() > 2) {
        Address owner = address(source, range.get(2));
        Arrays.fill(owners, number(range.get(0)), number(range.get(1)) + 1, owner);
        range.subList(3, range.size()).forEach(node -> replicas.add(address(source, node)));
      }
    }
    return new Topology(owners, replicas);
  }

  /** Finds, in a reply to {@code CLUSTER NODES}, the servers that are getting their first slot. */
  private static Set<Address> emptyImporters(Address source, String nodes) {
    Set<Address> importers = new HashSet<>();
    for (String id : MIGRATION.matcher(nodes).results().map(found -> found.group(1)).toList()) {
      Matcher withoutSlots =
          Pattern.compile("(?m)^" + id + " ([^@ ]*):(\\d+)@.*connected$").matcher(nodes);
      if (withoutSlots.find()) {
        importers.add(source.peer(withoutSlots.group(1), Integer.parseInt(withoutSlots.group(2))));
      }
    }
    return importers;
  }

  private static Address address(Address source, Object node) {
    List<?> fields = (List<?>) node;
    return source.peer(Batch.text(fields.get(0)), number(fields.get(1)));
  }

  private static int number(Object reply) {
    return ((Number) reply).intValue();
  }

  /** Whether a command is disabled, renamed, or hidden from this user. */
  private static boolean isDenial(Throwable thrown) {
    String reply = RedisFailure.errorReply(thrown);
    return reply.startsWith("NOPERM") || reply.startsWith("ERR");
  }

  private static Set<Address> union(Set<Address> some, Set<Address> others) {
    Set<Address> all = new LinkedHashSet<>(some);
    all.addAll(others);
    return all;
  }
}
