package dev.larder.tier;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.larder.core.engine.Blueprint;
import dev.larder.core.expiry.Aged;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Timing;
import dev.larder.core.log.Warning;
import dev.larder.core.value.Forms;
import dev.larder.spi.Backend;
import dev.larder.spi.Stored;
import dev.larder.tier.codec.Codec;
import dev.larder.tier.codec.UnreadableException;
import dev.larder.tier.codec.UnsupportedKeyException;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Turns a cache's keys and content into bytes and back. What cannot be read is logged, as null. */
final class Translator<K, V> {
  private final String cacheName;
  private final Codec codec;
  private final Forms<K, V> forms;
  private final Lifetimes lifetimes;
  private final Class<V> valueType;
  private final LongAdder unsupportedKeys = new LongAdder();
  private final Warning unreadable = Warning.everyMinute(Translator.class);
  private final Warning unsupported = Warning.once(Translator.class);

  Translator(LevelSpec<V> spec, Blueprint<K, V> blueprint) {
    cacheName = spec.cacheName();
    forms = blueprint.forms();
    lifetimes = blueprint.lifetimes();
    valueType = spec.valueType();
    codec = new Codec(cacheName, spec.classLoader(), spec.settings(), spec.keyType());
  }

  /** Returns the milliseconds until a deadline, rounded up, or 0 if it has come. */
  static long lifetime(long deadline, long now) {
    if (deadline == NEVER) {
      return Backend.FOREVER;
    }
    return deadline <= now ? 0 : (deadline - now - 1) / MILLISECONDS.toNanos(1) + 1;
  }

  /**
   * Returns a key's bytes.
   *
   * @throws UnsupportedKeyException if it can have none
   */
  byte[] encodeKey(K key) {
    return codec.encodeKey(key);
  }

  /** Like {@link #encodeKey}, with null for an unsupported key, which is counted and warned of. */
  byte @Nullable [] tryEncodeKey(K key, boolean shared) {
    try {
      return codec.encodeKey(key);
    } catch (UnsupportedKeyException e) {
      unsupportedKeys.increment();
      String fate = shared ? "are not cached" : "are kept on the heap alone";
      unsupported.say(() -> e.getMessage() + " Entries with such keys " + fate + ".", null);
      return null;
    }
  }

  long unsupportedKeys() {
    return unsupportedKeys.sum();
  }

  /** Returns null for a key that another release or application wrote and this one cannot read. */
  @SuppressWarnings("unchecked") // It is equal to a key of this cache.
  @Nullable K decodeKey(byte[] bytes, boolean warn) {
    try {
      return (K) codec.decodeKey(bytes);
    } catch (UnreadableException e) {
      if (warn) {
        warn(String.valueOf(e.getMessage()), e);
      }
      return null;
    }
  }

  byte[] encode(V value, Object content) {
    byte[] bytes = codec.encodeValue(value);
    return content instanceof Aged aged ? Envelope.wrap(bytes, aged, lifetimes.now()) : bytes;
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
    Object stored = forms.store(value);
    long deadline = Timing.after(asked, MILLISECONDS.toNanos(entry.lifetime()));
    if (Envelope.isAround(entry.value())) {
      return Envelope.content(entry.value(), stored, deadline, lifetimes.refreshes(), asked);
    }
    return deadline == NEVER && lifetimes.isOff()
        ? stored
        : lifetimes.content(stored, deadline, false, asked);
  }

  private void warn(String problem, @Nullable Throwable cause) {
    unreadable.say(() -> problem + ". The entry counts as absent.", cause);
  }
}
