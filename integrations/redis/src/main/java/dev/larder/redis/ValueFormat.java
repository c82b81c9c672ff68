package dev.larder.redis;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A Redis value: a byte of format version, eight of stamp, and then the encoded value. */
final class ValueFormat {
  static final byte VERSION = 1;
  static final int HEADER_LENGTH = 1 + Long.BYTES;

  private ValueFormat() {}

  static byte[] header(long stamp) {
    return wrap(stamp, new byte[0]);
  }

  static byte[] wrap(long stamp, byte[] value) {
    return ByteBuffer.allocate(HEADER_LENGTH + value.length)
        .put(VERSION)
        .putLong(stamp)
        .put(value)
        .array();
  }

  static boolean isKnown(byte[] stored) {
    return stored.length >= HEADER_LENGTH && stored[0] == VERSION;
  }

  static long stamp(byte[] stored) {
    return ByteBuffer.wrap(stored).getLong(1);
  }

  static byte[] value(byte[] stored) {
    return Arrays.copyOfRange(stored, HEADER_LENGTH, stored.length);
  }
}
