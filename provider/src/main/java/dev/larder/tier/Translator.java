package dev.larder.tier;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import dev.larder.config.Setting;
import dev.larder.copy.Copier;
import dev.larder.jcache.cache.Parts;
import dev.larder.jcache.expiry.Aged;
import dev.larder.jcache.expiry.Expiry;
import dev.larder.spi.Backend;
import dev.larder.spi.Stored;
import dev.larder.tier.codec.Codec;
import dev.larder.tier.codec.UnreadableException;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Turns a cache's keys and content into bytes and back. What cannot be read is logged, as null. */
final class Translator<K, V> {
  private static final long WARNING_INTERVAL = MINUTES.toNanos(1);

  private final String cacheName;
  private final Codec codec;
  private final Copier copier;
  private final Expiry expiry;
  private final Class<V> valueType;
  private final AtomicLong nextWarning = new AtomicLong();

  Translator(Parts<K, V> parts) {
    cacheName = parts.name();
    copier = parts.copier();
    expiry = parts.expiry();
    valueType = parts.configuration().jcache().getValueType();
    codec =
        new Codec(
            cacheName,
            parts.context().manager().getClassLoader(),
            parts.configuration().settings().get(Setting.ALLOWED_CLASSES));
  }

  /** Returns the milliseconds until a deadline, rounded up, or 0 if it has come. */
  static long lifetime(long deadline, long now) {
    if (deadline == NEVER) {
      return Backend.FOREVER;
    }
    return deadline <= now ? 0 : (deadline - now - 1) / MILLISECONDS.toNanos(1) + 1;
  }

  static long after(long now, long nanos) {
    return nanos >= NEVER - now ? NEVER : now + nanos;
  }

  byte[] encodeKey(K key) {
    return codec.encodeKey(key);
  }

  @SuppressWarnings("unchecked") // It is equal to a key of this cache.
  @Nullable K decodeKey(byte[] bytes) {
    try {
      return (K) codec.decodeKey(bytes);
    } catch (UnreadableException e) {
      warn(String.valueOf(e.getMessage()), e);
      return null;
    }
  }

  byte[] encode(V value, Object content) {
    byte[] bytes = codec.encodeValue(value);
    return content instanceof Aged aged ? Envelope.wrap(bytes, aged, expiry.now()) : bytes;
  }

  @SuppressWarnings("unchecked") // Checked, but for a primitive type, which Class.cast refuses.
  @Nullable V decode(byte[] bytes) {
    try {
      Object value = codec.decodeValue(Envelope.valueIn(bytes));
      if (valueType.isPrimitive() || valueType.isInstance(value)) {
        return (V) value;
      }
      warn(
          "Cache '%s' is for values of %s, but has a stored %s"
              .formatted(cacheName, valueType.getTypeName(), value.getClass().getTypeName()),
          null);
    } catch (UnreadableException e) {
      warn(String.valueOf(e.getMessage()), e);
    }
    return null;
  }

  /** Returns the content for a decoded entry that the back end was asked for at {@code asked}. */
  Object content(V value, Stored entry, long asked) {
    Object stored = copier.store(value);
    long deadline = after(asked, MILLISECONDS.toNanos(entry.lifetime()));
    if (Envelope.isAround(entry.value())) {
      return Envelope.content(entry.value(), stored, deadline, expiry.refreshes(), asked);
    }
    return deadline == NEVER && expiry.isOff()
        ? stored
        : expiry.content(stored, deadline, false, asked);
  }

  private void warn(String problem, @Nullable Throwable cause) {
    long now = expiry.now();
    long due = nextWarning.get();
    boolean loud = now >= due && nextWarning.compareAndSet(due, now + WARNING_INTERVAL);
    System.getLogger(Translator.class.getName())
        .log(loud ? Level.WARNING : Level.DEBUG, problem + ". The entry counts as absent.", cause);
  }
}
