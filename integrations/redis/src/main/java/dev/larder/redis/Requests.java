package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static dev.larder.redis.Batch.args;
import static java.lang.System.Logger.Level.WARNING;

import dev.larder.spi.Backend;
import dev.larder.spi.Change;
import dev.larder.spi.Lease;
import dev.larder.spi.Outcome;
import dev.larder.spi.Stored;
import io.lettuce.core.output.ArrayOutput;
import io.lettuce.core.output.IntegerOutput;
import io.lettuce.core.output.StatusOutput;
import io.lettuce.core.output.ValueOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import java.security.SecureRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The Redis commands behind each operation on one cache's entries. Each takes one round trip. */
final class Requests {
  private static final System.Logger LOG = System.getLogger(Requests.class.getName());

  // What PTTL answers in place of a time, and one more answer of the same kind for WRITE.
  private static final long NO_EXPIRY = -1;
  private static final long NO_KEY = -2;
  private static final long CONFLICT = -3;

  /** Lua counts in doubles, and Redis refuses a time that overflows. This is over 3,000 years. */
  static final long LONGEST_LIFETIME = 99_999_999_999_999L;

  private static final byte[] NOTHING = {};

  private final Namespace namespace;
  private final AtomicLong stamps = new AtomicLong(new SecureRandom().nextLong(1L << 62));
  private final AtomicBoolean warnedOfFormat = new AtomicBoolean();
  private volatile boolean graceSeen;

  Requests(Namespace namespace) {
    this.namespace = namespace;
  }

  /** Returns whether {@link #read} has met an entry with a grace, which it cannot judge. */
  boolean needsAtomicReads() {
    return graceSeen;
  }

  /** A write between the two commands is reported like a later one, so no mismatch is kept. */
  Request<@Nullable Stored> read(byte[] key) {
    byte[] redisKey = namespace.redisKey(key);
    return new Request<>(
        redisKey,
        batch ->
            batch
                .add(CommandType.GET, new ValueOutput<>(BYTES), args().addKey(redisKey))
                .thenCombine(
                    batch.add(
                        CommandType.PTTL, new IntegerOutput<>(BYTES), args().addKey(redisKey)),
                    this::toStored));
  }

  /** A later write's time to live would make an entry in its grace look live. */
  Request<@Nullable Stored> readAtomically(byte[] key) {
    byte[] redisKey = namespace.redisKey(key);
    return new Request<>(
        redisKey,
        batch ->
            batch
                .add(CommandType.EVAL, new ArrayOutput<>(BYTES), Script.READ.on(redisKey))
                .thenApply(reply -> toStored((byte[]) reply.get(1), (Long) reply.get(0))));
  }

  Request<Outcome> write(Change change) {
    byte[] redisKey = namespace.redisKey(change.key());
    byte[] value = change.value();
    if (value == null) {
      Request<Long> removal =
          isBlind(change) ? unlink(redisKey) : scripted(redisKey, change, NOTHING, 0);
      return removal.map(answer -> new Outcome(answer != CONFLICT, null));
    }
    long stamp = stamps.incrementAndGet();
    long ttl = ttl(change.lifetime());
    long grace = ttl == NO_EXPIRY ? 0 : Math.min(change.grace(), LONGEST_LIFETIME);
    byte[] wrapped = ValueFormat.wrap(stamp, grace, value);
    Request<Long> store =
        isBlind(change)
            ? set(redisKey, wrapped, ttl, grace)
            : keepingCopy(scripted(redisKey, change, wrapped, grace), stamp);
    return store.map(
        life ->
            life == CONFLICT
                ? new Outcome(false, null)
                : new Outcome(true, new Stored(value, lifetime(life), stamp)));
  }

  Request<Long> touch(byte[] key, long stamp, long lifetime) {
    byte[] redisKey = namespace.redisKey(key);
    CommandArgs<byte[], byte[]> args =
        Script.TOUCH.on(redisKey).add(ValueFormat.bytes(stamp)).add(ttl(lifetime));
    return keepingCopy(Script.run(redisKey, args), stamp);
  }

  Request<Boolean> wasLast(byte[] key, long stamp) {
    byte[] redisKey = namespace.redisKey(key);
    return new Request<>(redisKey, batch -> ValueFormat.readHeader(batch, redisKey))
        .map(header -> stamp != Change.ABSENT && ValueFormat.hasStamp(header, stamp));
  }

  static Request<Long> unlink(byte[] redisKey) {
    return new Request<>(
        redisKey,
        batch ->
            batch.add(CommandType.UNLINK, new IntegerOutput<>(BYTES), args().addKey(redisKey)));
  }

  private static boolean isBlind(Change change) {
    return change.expected() == Change.ANY && !change.keepsExpiry();
  }

  private static Request<Long> set(byte[] redisKey, byte[] wrapped, long ttl, long grace) {
    CommandArgs<byte[], byte[]> args = args().addKey(redisKey).addValue(wrapped);
    if (ttl != NO_EXPIRY) {
      args.add("PX").add(ttl + grace);
    }
    return new Request<>(
        redisKey,
        batch -> batch.add(CommandType.SET, new StatusOutput<>(BYTES), args).thenApply(ok -> ttl));
  }

  private static Request<Long> scripted(
      byte[] redisKey, Change change, byte[] wrapped, long grace) {
    CommandArgs<byte[], byte[]> args = Script.WRITE.on(redisKey);
    Lease lease = change.lease();
    long expected = change.expected();
    if (lease != null && expected == Change.ABSENT) {
      args.add("holder").add(ValueFormat.bytes(lease.token()));
    } else if (expected == Change.ANY || expected == Change.ABSENT) {
      args.add(expected == Change.ANY ? "" : "entry").add(NOTHING);
    } else {
      // A refresh may outlast its entry, as long as nothing else has happened to the key.
      args.add(lease == null ? "entry" : "stamp").add(ValueFormat.bytes(expected));
    }
    args.add(wrapped).add(ttl(change.lifetime())).add(grace).add(change.keepsExpiry() ? 1 : 0);
    return Script.run(redisKey, args);
  }

  private static Request<Long> keepingCopy(Request<Long> script, long stamp) {
    return new Request<>(
        script.redisKey(),
        batch -> {
          batch.link().tracking().expectOwnWrite(script.redisKey(), stamp);
          return script.commands().apply(batch);
        });
  }

  private @Nullable Stored toStored(byte @Nullable [] stored, long ttl) {
    if (stored == null || ttl == NO_KEY || ValueFormat.isPlaceholder(stored)) {
      return null;
    }
    if (ValueFormat.isGraced(stored)) {
      graceSeen = true;
    } else if (!ValueFormat.isPlain(stored)) {
      if (!warnedOfFormat.getAndSet(true)) {
        LOG.log(
            WARNING,
            "Redis has values under {0} that are not of format version {1}. They count as absent.",
            namespace,
            ValueFormat.PLAIN);
      }
      return null;
    }
    long lifetime = ttl == NO_EXPIRY ? Backend.FOREVER : ttl - ValueFormat.grace(stored);
    return lifetime > 0
        ? new Stored(ValueFormat.value(stored), lifetime, ValueFormat.stamp(stored))
        : null;
  }

  private static long ttl(long lifetime) {
    return lifetime > LONGEST_LIFETIME ? NO_EXPIRY : lifetime;
  }

  private static long lifetime(long ttl) {
    return ttl == NO_EXPIRY ? Backend.FOREVER : ttl;
  }
}
