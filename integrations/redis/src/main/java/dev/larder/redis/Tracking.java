package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static dev.larder.redis.Batch.args;

import io.lettuce.core.api.push.PushMessage;
import io.lettuce.core.output.StatusOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The server's reports of changed keys on one link.
 *
 * <p>They are asked for by prefix. In its other mode Redis remembers each key that is read, present
 * or not, until that key is written: misses then fill its memory, also past the connection's end.
 */
final class Tracking {
  /**
   * Redis walks all prefixes at each write. Past this many, the key prefix stands for its caches.
   */
  private static final int MAX_PREFIXES = 16;

  private final Link link;
  private final Coherence coherence;
  private volatile List<String> prefixes = List.of();
  private volatile CompletableFuture<?> started = CompletableFuture.completedFuture(null);

  /** The stamps that this node's scripts write. The former are from before the last heartbeat. */
  private volatile Map<ByteBuffer, Long> ownWrites = new ConcurrentHashMap<>();

  private volatile Map<ByteBuffer, Long> formerWrites = new ConcurrentHashMap<>();
  private volatile CompletableFuture<?> lastCheck = CompletableFuture.completedFuture(null);

  Tracking(Link link, Coherence coherence) {
    this.link = link;
    this.coherence = coherence;
  }

  /**
   * Has a cache's changes reported, from before any command that is sent after this returns. Should
   * the server refuse, the link is closed before such a command is answered.
   */
  void cover(Namespace namespace) {
    if (!covers(namespace)) {
      extendTo(namespace);
    }
  }

  /** Completes when the server has accepted the prefixes. */
  CompletableFuture<?> started() {
    return started;
  }

  /**
   * Lets the heap keep its copy across a script of this node's. Redis leaves out a connection's own
   * plain commands but reports its scripts, in one report with whatever others did to the key at
   * that moment. So the key's next report is checked against the stamp that is then there.
   */
  void expectOwnWrite(byte[] redisKey, long stamp) {
    ownWrites.put(ByteBuffer.wrap(redisKey), stamp);
  }

  /** Lets go of writes that were never reported, as one that met a conflict. */
  void forgetOldWrites() {
    formerWrites = ownWrites;
    ownWrites = new ConcurrentHashMap<>();
  }

  /** Completes when all reports received so far have been passed on or found harmless. */
  CompletableFuture<?> checked() {
    return lastCheck;
  }

  void onPush(PushMessage message) {
    if (!message.getType().equals("invalidate")) {
      return;
    }
    if (!(message.getContent(BYTES::decodeKey).get(1) instanceof List<?> keys)) {
      coherence.missedChanges(); // A database was flushed.
      return;
    }
    Batch checks = new Batch(link);
    for (Object key : keys) {
      if (key instanceof byte[] redisKey) {
        reported(redisKey, checks);
      }
    }
    checks.send();
  }

  private void reported(byte[] redisKey, Batch checks) {
    ByteBuffer key = ByteBuffer.wrap(redisKey);
    Long former = formerWrites.remove(key);
    Long latest = ownWrites.remove(key);
    Long stamp = latest == null ? former : latest;
    if (stamp == null) {
      coherence.changed(redisKey);
      return;
    }
    lastCheck =
        ValueFormat.readHeader(checks, redisKey)
            .whenComplete(
                (header, failure) -> {
                  if (failure != null || !ValueFormat.isEntry(header, stamp)) {
                    coherence.changed(redisKey);
                  }
                })
            .exceptionally(failure -> null);
  }

  private boolean covers(Namespace namespace) {
    for (String prefix : prefixes) {
      if (namespace.toString().startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // If OFF fails, so does ON.
  private synchronized void extendTo(Namespace namespace) {
    if (covers(namespace)) {
      return;
    }
    String added = prefixes.size() < MAX_PREFIXES ? namespace.toString() : namespace.keyPrefix();
    List<String> all = new ArrayList<>(prefixes);
    // Prefixes may not overlap, and can only be taken back all at once.
    boolean anew = all.removeIf(prefix -> prefix.startsWith(added));
    all.add(added);
    coherence.relyOn(link);
    Batch batch = new Batch(link);
    if (anew) {
      batch.add(CommandType.CLIENT, new StatusOutput<>(BYTES), args().add("TRACKING").add("OFF"));
    }
    CommandArgs<byte[], byte[]> on = args().add("TRACKING").add("ON").add("BCAST").add("NOLOOP");
    (anew ? all : List.of(added)).forEach(prefix -> on.add("PREFIX").add(prefix));
    started =
        batch
            .add(CommandType.CLIENT, new StatusOutput<>(BYTES), on)
            .whenComplete(
                (ok, failure) -> {
                  if (failure != null) {
                    link.server().fail(RedisFailure.of(link.server().address(), failure));
                    link.close();
                  }
                });
    batch.send();
    if (anew) {
      coherence.missedChanges();
    }
    prefixes = List.copyOf(all);
  }
}
