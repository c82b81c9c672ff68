package dev.larder.tier.codec;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import java.io.IOException;
import java.io.NotSerializableException;
import java.util.Arrays;
import java.util.List;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of one cache's keys and values. Thread-safe.
 *
 * <p>A key's bytes are its identity: equal keys give the same bytes in every JVM, unequal keys give
 * different bytes, and a key for which that cannot be shown is refused. A value's bytes only have
 * to read back; equal values may give different bytes.
 */
public final class Codec {
  private static final int FORMAT = 1;
  static final int MAX_KEY_BYTES = 1 << 20;
  static final int MAX_VALUE_BYTES = 256 << 20;

  private final String cacheName;
  private final Classes classes;
  private final Class<?> keyType;
  private final ValueShape.Cache shapes = new ValueShape.Cache();
  private final @Nullable UserCodec userKeys;
  private final @Nullable UserCodec userValues;

  /**
   * Creates the codec of a cache that has no key-codec or value-codec.
   *
   * @param allowedClasses patterns as in {@link java.io.ObjectInputFilter}, or null to allow all
   * @throws IllegalArgumentException if a pattern is malformed
   */
  public Codec(String cacheName, ClassLoader loader, @Nullable List<String> allowedClasses) {
    this(
        cacheName,
        loader,
        CacheSettings.EMPTY.with(Setting.ALLOWED_CLASSES, allowedClasses),
        Object.class);
  }

  /**
   * Creates the codec of a cache.
   *
   * @param keyType the cache's key type, which is preferred where equal keys differ in class
   * @throws IllegalArgumentException if a pattern is malformed, or a named codec cannot be made
   */
  public Codec(String cacheName, ClassLoader loader, CacheSettings settings, Class<?> keyType) {
    this.cacheName = cacheName;
    this.classes = new Classes(cacheName, loader, settings.get(Setting.ALLOWED_CLASSES));
    this.keyType = keyType;
    this.userKeys = UserCodec.named(Setting.KEY_CODEC, settings, cacheName, loader);
    this.userValues = UserCodec.named(Setting.VALUE_CODEC, settings, cacheName, loader);
  }

  /**
   * Returns the canonical bytes of a key.
   *
   * @throws UnsupportedKeyException if the key has no canonical form
   */
  public byte[] encodeKey(Object key) {
    try {
      byte[] bytes = writeKey(key);
      if (!isScalarKey(bytes)) {
        // Keys with the same bytes are both equal to what the bytes read back as, so to each other.
        Object copy = readKey(bytes);
        if (!Keys.areSame(key, copy)) {
          throw new Refusal(
              "a copy of it is not equal to it or has another hash code, as happens when an array"
                  + " or another part is compared by identity");
        } else if (!Arrays.equals(writeKey(copy), bytes)) {
          throw new Refusal("an equal copy of it is given other bytes");
        }
      }
      return bytes;
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      throw new UnsupportedKeyException(
          cannotStore("key", key, e)
              + ". Use a String, a number, or a record of such values as the key, or set"
              + " key-codec to a CacheCodec for the class.",
          e);
    }
  }

  /**
   * Returns a key equal to the one that was encoded. What {@code equals} ignores is not restored.
   *
   * @throws UnreadableException if the bytes cannot be read
   */
  public Object decodeKey(byte[] bytes) {
    try {
      Object key = readKey(bytes);
      // No look-up reaches such an entry, so no write has replaced it: it must not be seen at all.
      if ((userKeys != null || !isScalarKey(bytes)) && !Arrays.equals(writeKey(key), bytes)) {
        throw new Refusal(
            "an earlier release or another key-codec wrote it, and a key of %s now has other bytes"
                .formatted(key.getClass().getTypeName()));
      }
      return key;
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      throw unreadable("key", e);
    }
  }

  /**
   * Returns the bytes of a value.
   *
   * @throws CacheException if the value is not serializable, not allowed, too deep or too large
   */
  public byte[] encodeValue(Object value) {
    Output out = new Output(MAX_VALUE_BYTES);
    out.writeByte(FORMAT);
    try {
      if (userValues != null && userValues.handles(value)) {
        userValues.write(value, out);
      } else if (value instanceof byte[] bytes) {
        out.writeByte(Tag.BYTES);
        out.writeBlock(bytes);
      } else if (!Scalar.tryWrite(value, out)) {
        out.writeByte(Tag.SERIALIZED);
        ValueOutputStream.serialize(value, out, classes);
      }
      return out.toByteArray();
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw new CacheException(cannotStore("value", value, e), e);
    }
  }

  /**
   * Returns a copy of the value that was encoded.
   *
   * @throws UnreadableException if the bytes cannot be read
   */
  public Object decodeValue(byte[] bytes) {
    try {
      Input in = open(bytes, MAX_VALUE_BYTES);
      int tag = in.readByte();
      Object plain =
          tag == Tag.SERIALIZED ? DirectReader.tryRead(in.peek(), classes, shapes) : null;
      if (plain != null) {
        return plain;
      }
      return whole(
          switch (tag) {
            case Tag.BYTES -> in.readBlock();
            case Tag.USER -> UserCodec.read(userValues, in);
            case Tag.SERIALIZED -> ValueInputStream.deserialize(in, classes);
            default -> Scalar.read(tag, in);
          },
          in);
    } catch (IOException
        | ClassNotFoundException
        | RuntimeException
        | LinkageError
        | StackOverflowError e) {
      throw unreadable("value", e);
    }
  }

  private static boolean isScalarKey(byte[] bytes) {
    return bytes[1] < Tag.BYTES;
  }

  private byte[] writeKey(Object key) {
    Output out = new Output(MAX_KEY_BYTES);
    out.writeByte(FORMAT);
    if (userKeys != null || !Scalar.tryWrite(key, out)) {
      new KeyWriter(out, classes, userKeys).write(key);
    }
    return out.toByteArray();
  }

  private Object readKey(byte[] bytes) {
    Input in = open(bytes, MAX_KEY_BYTES);
    return whole(new KeyReader(in, classes, userKeys).read(keyType), in);
  }

  private static Input open(byte[] bytes, int limit) {
    if (bytes.length > limit) {
      throw new Refusal("it is larger than the limit of " + limit + " bytes");
    }
    Input in = new Input(bytes);
    int format = in.readByte();
    if (format != FORMAT) {
      throw new Refusal("it has format version " + format + ", and this release reads " + FORMAT);
    }
    return in;
  }

  private static Object whole(@Nullable Object result, Input in) {
    if (result == null || in.available() > 0) {
      throw Refusal.damaged("it does not hold exactly one object");
    }
    return result;
  }

  private String cannotStore(String role, Object subject, Throwable cause) {
    return "Cache '%s' cannot store a %s of %s outside the heap: %s"
        .formatted(cacheName, role, subject.getClass().getTypeName(), reason(cause));
  }

  private UnreadableException unreadable(String role, Throwable cause) {
    return new UnreadableException(
        "Cache '%s' cannot read a stored %s: %s".formatted(cacheName, role, reason(cause)), cause);
  }

  private static String reason(Throwable failure) {
    // A serialization stream wraps what its filter throws.
    Throwable cause = failure.getCause() instanceof Refusal inner ? inner : failure;
    if (cause instanceof Refusal) {
      return String.valueOf(cause.getMessage());
    } else if (cause instanceof NotSerializableException) {
      return cause.getMessage() + " is not Serializable. Make it so, or set value-codec.";
    } else if (cause instanceof StackOverflowError) {
      return "it is nested too deeply for this thread's stack";
    }
    return cause.toString();
  }
}
