package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static dev.larder.redis.Batch.args;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.larder.spi.Backend;
import dev.larder.spi.BackendListener;
import dev.larder.spi.Change;
import dev.larder.spi.Outcome;
import dev.larder.spi.Stored;
import io.lettuce.core.output.IntegerOutput;
import io.lettuce.core.output.StatusOutput;
import io.lettuce.core.output.ValueOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The Redis commands behind each operation on one cache's entries. Each takes one round trip. */
final class Requests {
  private static final System.Logger LOG = System.getLogger(Requests.class.getName());

  // What PTTL answers in place of a time, and one more answer of the same kind for WRITE.
  private static final long NO_EXPIRY = -1;
  private static final long NO_KEY = -2;
  private static final long CONFLICT = -3;

  /** Lua counts in doubles, and Redis refuses a time that overflows. This is over 3,000 years. */
  private static final long LONGEST_LIFETIME = 99_999_999_999_999L;

  private static final byte[] NOTHING = {};
  private static final byte[] ANY_HEADER = {'*'};

  // The scripts are short enough to send whole, so no server can be found without them.
  private static final byte[] WRITE =
      """
      local key, expected, value, lifetime, keeps = KEYS[1], unpack(ARGV)
      local header = redis.call('GETRANGE', key, 0, 8)
      if #header < 9 or header:byte() ~= 1 then header = '' end
      if expected ~= '*' and expected ~= header then return -3 end
      if value == '' then redis.call('DEL', key)
      elseif keeps == '1' and header ~= '' then redis.call('SET', key, value, 'KEEPTTL')
      elseif lifetime == '-1' then redis.call('SET', key, value)
      else redis.call('SET', key, value, 'PX', lifetime) end
      return redis.call('PTTL', key)"""
          .getBytes(US_ASCII);

  private static final byte[] TOUCH =
      """
      if redis.call('GETRANGE', KEYS[1], 0, 8) ~= ARGV[1] then return 0 end
      if ARGV[2] == '-1' then return redis.call('PERSIST', KEYS[1]) end
      return redis.call('PEXPIRE', KEYS[1], ARGV[2])"""
          .getBytes(US_ASCII);

  private final Namespace namespace;
  private final BackendListener listener;
  private final AtomicLong stamps = new AtomicLong(new SecureRandom().nextLong(1L << 62));
  private final AtomicBoolean warnedOfFormat = new AtomicBoolean();

  Requests(Namespace namespace, BackendListener listener) {
    this.namespace = namespace;
    this.listener = listener;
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

  Request<Outcome> write(Change change) {
    byte[] redisKey = namespace.redisKey(change.key());
    byte[] value = change.value();
    if (value == null) {
      return new Request<>(
          redisKey,
          batch ->
              store(batch, redisKey, change, NOTHING)
                  .thenApply(ttl -> new Outcome(ttl != CONFLICT, null)));
    }
    long stamp = stamps.incrementAndGet();
    byte[] wrapped = ValueFormat.wrap(stamp, value);
    return new Request<>(
        redisKey,
        batch ->
            keepingCopy(batch, redisKey, stamp, b -> store(b, redisKey, change, wrapped))
                .thenApply(
                    ttl ->
                        new Outcome(
                            ttl != CONFLICT,
                            ttl < NO_EXPIRY ? null : new Stored(value, lifetime(ttl), stamp))));
  }

  Request<Long> touch(byte[] key, long stamp, long lifetime) {
    byte[] redisKey = namespace.redisKey(key);
    CommandArgs<byte[], byte[]> args =
        script(TOUCH, redisKey).add(ValueFormat.header(stamp)).add(ttl(lifetime));
    return new Request<>(
        redisKey,
        batch ->
            keepingCopy(
                batch,
                redisKey,
                stamp,
                b -> b.add(CommandType.EVAL, new IntegerOutput<>(BYTES), args)));
  }

  static Request<Long> unlink(byte[] redisKey) {
    return new Request<>(
        redisKey,
        batch ->
            batch.add(CommandType.UNLINK, new IntegerOutput<>(BYTES), args().addKey(redisKey)));
  }

  /** Makes a change, and answers as {@code PTTL} would after it, or with {@link #CONFLICT}. */
  private static CompletableFuture<Long> store(
      Batch batch, byte[] redisKey, Change change, byte[] wrapped) {
    long ttl = ttl(change.lifetime());
    if (change.expected() != Change.ANY || change.keepsExpiry()) {
      return batch.add(
          CommandType.EVAL,
          new IntegerOutput<>(BYTES),
          script(WRITE, redisKey)
              .add(expectedHeader(change.expected()))
              .add(wrapped)
              .add(ttl)
              .add(change.keepsExpiry() ? 1 : 0));
    }
    if (wrapped.length == 0) {
      return unlink(redisKey).commands().apply(batch).thenApply(removed -> NO_KEY);
    }
    CommandArgs<byte[], byte[]> args = args().addKey(redisKey).addValue(wrapped);
    if (ttl != NO_EXPIRY) {
      args.add("PX").add(ttl);
    }
    return batch.add(CommandType.SET, new StatusOutput<>(BYTES), args).thenApply(ok -> ttl);
  }

  /**
   * Lets the heap keep its copy across this node's own write. Redis reports that write like any
   * other and then stops tracking the key. So reports are ignored until a read of the stamp, sent
   * right behind the write, has both shown whose value is there and had the key tracked again.
   */
  private <R> CompletableFuture<R> keepingCopy(
      Batch batch, byte[] redisKey, long stamp, Function<Batch, CompletableFuture<R>> write) {
    Link link = batch.link();
    link.mute(redisKey);
    CompletableFuture<R> written = write.apply(batch);
    return batch
        .add(
            CommandType.GETRANGE,
            new ValueOutput<>(BYTES),
            args().addKey(redisKey).add(0).add(ValueFormat.HEADER_LENGTH - 1))
        .handle(
            (header, failure) -> {
              link.unmute(redisKey);
              if (!Arrays.equals(header, ValueFormat.header(stamp))) {
                listener.invalidated(namespace.cacheKey(redisKey));
              }
              return header;
            })
        .thenCompose(checked -> written);
  }

  private @Nullable Stored toStored(byte @Nullable [] stored, long ttl) {
    if (stored == null || ttl == NO_KEY) {
      return null;
    }
    if (!ValueFormat.isKnown(stored)) {
      if (!warnedOfFormat.getAndSet(true)) {
        LOG.log(
            System.Logger.Level.WARNING,
            "Redis has values under {0} that are not of format version {1}. They count as absent.",
            namespace,
            ValueFormat.VERSION);
      }
      return null;
    }
    return new Stored(ValueFormat.value(stored), lifetime(ttl), ValueFormat.stamp(stored));
  }

  private static CommandArgs<byte[], byte[]> script(byte[] source, byte[] redisKey) {
    return args().add(source).add(1).addKey(redisKey);
  }

  private static byte[] expectedHeader(long expected) {
    if (expected == Change.ANY) {
      return ANY_HEADER;
    }
    return expected == Change.ABSENT ? NOTHING : ValueFormat.header(expected);
  }

  private static long ttl(long lifetime) {
    return lifetime > LONGEST_LIFETIME ? NO_EXPIRY : lifetime;
  }

  private static long lifetime(long ttl) {
    return ttl == NO_EXPIRY ? Backend.FOREVER : ttl;
  }
}
