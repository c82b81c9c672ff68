package dev.larder.redis;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;

/**
 * The Redis keys of one cache: {@code <key prefix>:<cache name>#<encoded key>}.
 *
 * <p>Prefix and name are escaped down to characters that mean nothing to {@code SCAN} or to a
 * cluster's hash tags. Neither then holds a {@code #}, nor the name a colon, so no cache's keys
 * begin like another's.
 */
final class Namespace {
  private static final char END = '#';
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private final String keyPrefix;
  private final String text;
  private final byte[] bytes;

  Namespace(String keyPrefix, String cacheName) {
    String separator = keyPrefix.isEmpty() || keyPrefix.endsWith(":") ? "" : ":";
    this.keyPrefix = escape(keyPrefix, "._-$:") + separator;
    text = this.keyPrefix + escape(cacheName, "._-$") + END;
    bytes = text.getBytes(US_ASCII);
  }

  /** Returns what {@link #toString} gives for the namespace that holds a Redis key. */
  static String of(byte[] redisKey) {
    for (int i = 0; i < redisKey.length; i++) {
      if (redisKey[i] == END) {
        return new String(redisKey, 0, i + 1, US_ASCII);
      }
    }
    return "";
  }

  byte[] redisKey(byte[] key) {
    byte[] redisKey = Arrays.copyOf(bytes, bytes.length + key.length);
    System.arraycopy(key, 0, redisKey, bytes.length, key.length);
    return redisKey;
  }

  byte[] cacheKey(byte[] redisKey) {
    return Arrays.copyOfRange(redisKey, bytes.length, redisKey.length);
  }

  /** Returns a key that is this cache's, but no entry: it has a {@code !} for the {@code #}. */
  byte[] auxiliaryKey(String name) {
    return (text.substring(0, text.length() - 1) + '!' + name).getBytes(US_ASCII);
  }

  /** Returns what the keys of all caches with this key prefix start with. */
  String keyPrefix() {
    return keyPrefix;
  }

  String scanPattern() {
    return text + "*";
  }

  @Override
  public String toString() {
    return text;
  }

  private static String escape(String text, String punctuation) {
    StringBuilder escaped = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      if (c < 128 && (Character.isLetterOrDigit(c) || punctuation.indexOf(c) >= 0)) {
        escaped.append((char) c);
      } else if (Character.getType(c) == Character.SURROGATE) {
        // UTF-8 would turn every unpaired surrogate into the same question mark.
        escaped.append("%u").append(HEX.toHexDigits((char) c));
      } else {
        for (byte b : Character.toString(c).getBytes(UTF_8)) {
          escaped.append('%').append(HEX.toHexDigits(b));
        }
      }
    }
    return escaped.toString();
  }
}
