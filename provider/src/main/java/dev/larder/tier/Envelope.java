package dev.larder.tier;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.larder.core.expiry.Aged;
import dev.larder.spi.Backend;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * What goes before the encoded value of an entry that needs more than a deadline: a marker that no
 * encoded value starts with, whether the lifetime is the entry's own, the latest deadline, and the
 * time to refresh. The times are milliseconds since 1970, since they outlive this process.
 */
final class Envelope {
  private static final byte MARKER = (byte) 0xA1;
  private static final int LENGTH = 2 + 2 * Long.BYTES;

  private Envelope() {}

  static byte[] wrap(byte[] value, Aged content, long now) {
    return ByteBuffer.allocate(LENGTH + value.length)
        .put(MARKER)
        .put((byte) (content.hasOwnLifetime() ? 1 : 0))
        .putLong(toWallClock(content.latestDeadline(), now))
        .putLong(toWallClock(content.refreshAt(), now))
        .put(value)
        .array();
  }

  static boolean isAround(byte[] bytes) {
    return bytes.length > LENGTH && bytes[0] == MARKER;
  }

  /** Returns the encoded value, whether or not it is in an envelope. */
  static byte[] valueIn(byte[] bytes) {
    return isAround(bytes) ? Arrays.copyOfRange(bytes, LENGTH, bytes.length) : bytes;
  }

  static Aged content(byte[] bytes, Object stored, long deadline, boolean refreshes, long now) {
    ByteBuffer fields = ByteBuffer.wrap(bytes, 1, LENGTH - 1);
    boolean ownLifetime = fields.get() != 0;
    // Another node's clock must not cut short what the back end still holds.
    long latest = Math.max(deadline, fromWallClock(fields.getLong(), now));
    long refreshAt = refreshes ? fromWallClock(fields.getLong(), now) : NEVER;
    return new Aged(stored, deadline, latest, ownLifetime, refreshAt);
  }

  private static long toWallClock(long time, long now) {
    return time == NEVER
        ? Backend.FOREVER
        : System.currentTimeMillis() + NANOSECONDS.toMillis(time - now);
  }

  private static long fromWallClock(long millis, long now) {
    long left = MILLISECONDS.toNanos(Math.max(0, millis - System.currentTimeMillis()));
    return left >= NEVER - now ? NEVER : now + left;
  }
}
