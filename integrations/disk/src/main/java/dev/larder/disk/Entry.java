package dev.larder.disk;

import java.util.Arrays;

/** An encoded key and value, and the wall-clock millisecond at which they expire. */
@SuppressWarnings("ArrayRecordComponent") // A carrier: never compared, and a copy would be waste.
record Entry(byte[] key, byte[] value, long expiresAt) {
  boolean hasKey(byte[] other) {
    return Arrays.equals(key, other);
  }
}
