package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static dev.larder.redis.Batch.args;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.output.CommandOutput;
import io.lettuce.core.protocol.CommandType;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns a node's view of its cluster from where it redirects keys, for a user who may not run the
 * {@code CLUSTER} commands.
 */
final class SlotProbe {
  /** For each slot, the first number that hashes to it. */
  private static final int[] TAGS = tags();

  private SlotProbe() {}

  static CompletableFuture<Topology> everySlot(Link link, Namespace namespace) {
    return probe(link, namespace, IntStream.range(0, SlotHash.SLOT_COUNT).toArray());
  }

  /** Returns the servers to which a master has given any of its slots, wholly or in part. */
  static CompletableFuture<Set<Address>> heirs(Link link, Namespace namespace, Topology known) {
    Address node = link.server().address();
    int[] slots =
        IntStream.range(0, SlotHash.SLOT_COUNT)
            .filter(slot -> node.equals(known.ownerOf(slot)))
            .toArray();
    return ask(link, namespace, slots)
        .thenApply(
            errors ->
                errors.stream()
                    .flatMap(error -> Stream.ofNullable(Redirection.in(error, node)))
                    .map(Redirection::target)
                    .collect(Collectors.toSet()));
  }

  /** Asks for one slot of each known range, which shows a failover, and for all if one differs. */
  static CompletableFuture<Topology> verify(Link link, Namespace namespace, Topology known) {
    return probe(link, namespace, known.rangeStarts())
        .thenCompose(
            sample ->
                sample.hasSameOwners(known)
                    ? CompletableFuture.completedFuture(sample)
                    : everySlot(link, namespace));
  }

  /** Takes each answer to hold up to the next slot that is asked for. */
  private static CompletableFuture<Topology> probe(Link link, Namespace namespace, int[] slots) {
    Address node = link.server().address();
    return ask(link, namespace, slots)
        .thenApply(
            errors -> {
              @Nullable Address[] owners = new Address[SlotHash.SLOT_COUNT];
              for (int i = 0; i < slots.length; i++) {
                int end = i + 1 < slots.length ? slots[i + 1] : owners.length;
                Arrays.fill(owners, slots[i], end, owner(errors.get(i), node));
              }
              return new Topology(owners, Set.of());
            });
  }

  private static @Nullable Address owner(String error, Address node) {
    Redirection redirection = Redirection.in(error, node);
    if (redirection != null) {
      return redirection.moved() ? redirection.target() : node;
    } else if (error.isEmpty()) {
      return node;
    } else if (error.startsWith("CLUSTERDOWN Hash slot not served")) {
      return null;
    }
    throw RedisFailure.of(node, new RedisCommandExecutionException(error));
  }

  /** Returns the error with which the node answers for each slot, or "". */
  private static CompletableFuture<List<String>> ask(Link link, Namespace namespace, int[] slots) {
    Batch batch = new Batch(link);
    List<CompletableFuture<String>> errors = new ArrayList<>();
    for (int slot : slots) {
      byte[] key = namespace.auxiliaryKey("{" + TAGS[slot] + "}");
      errors.add(batch.add(CommandType.PTTL, new ErrorAsText(), args().addKey(key)));
    }
    batch.send();
    return CompletableFuture.allOf(errors.toArray(new CompletableFuture<?>[0]))
        .thenApply(all -> errors.stream().map(CompletableFuture::join).toList());
  }

  private static int[] tags() {
    int[] tags = new int[SlotHash.SLOT_COUNT];
    for (int number = 1, missing = tags.length; missing > 0; number++) {
      int slot = SlotHash.getSlot(Integer.toString(number));
      if (tags[slot] == 0) {
        tags[slot] = number;
        missing--;
      }
    }
    return tags;
  }

  /** Spares thousands of exceptions, each with its stack trace. */
  private static final class ErrorAsText extends CommandOutput<byte[], byte[], String> {
    ErrorAsText() {
      super(BYTES, "");
    }

    @Override
    public void set(long timeToLive) {}

    @Override
    public void setError(ByteBuffer reply) {
      output = UTF_8.decode(reply).toString();
    }
  }
}
