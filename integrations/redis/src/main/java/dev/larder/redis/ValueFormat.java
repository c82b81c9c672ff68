package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static dev.larder.redis.Batch.args;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.lettuce.core.output.ValueOutput;
import io.lettuce.core.protocol.CommandType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * What a cache's Redis key can hold. Each kind starts with a mark of one byte and a stamp of eight.
 *
 * <ul>
 *   <li>A plain entry goes on with the encoded value.
 *   <li>An entry with a grace has a <em>reserve</em> of 15 digits before the value. It is live
 *       while the key's time to live is above that many milliseconds.
 *   <li>A placeholder has the stamp of the expired entry that it replaced, or zero; a reserve,
 *       which ends its lease likewise; and the lease's token.
 * </ul>
 *
 * <p>All three are under the entry's own key, so that a write or removal by any release replaces
 * them in one command, and a cluster never has them in different slots. {@link Script} reads them
 * too.
 */
final class ValueFormat {
  static final byte PLAIN = 1;
  private static final byte GRACED = (byte) 0xE1;
  private static final byte PLACEHOLDER = (byte) 0xE2;
  private static final int HEADER_LENGTH = 1 + Long.BYTES;
  private static final int RESERVE_DIGITS = 15;

  private ValueFormat() {}

  static byte[] bytes(long stampOrToken) {
    return ByteBuffer.allocate(Long.BYTES).putLong(stampOrToken).array();
  }

  static byte[] wrap(long stamp, long grace, byte[] value) {
    byte[] reserve =
        grace == 0 ? new byte[0] : String.format(Locale.ROOT, "%015d", grace).getBytes(US_ASCII);
    return ByteBuffer.allocate(HEADER_LENGTH + reserve.length + value.length)
        .put(grace == 0 ? PLAIN : GRACED)
        .putLong(stamp)
        .put(reserve)
        .put(value)
        .array();
  }

  /** Reads the mark and the stamp. */
  static CompletableFuture<byte[]> readHeader(Batch batch, byte[] redisKey) {
    return batch.add(
        CommandType.GETRANGE,
        new ValueOutput<>(BYTES),
        args().addKey(redisKey).add(0).add(HEADER_LENGTH - 1));
  }

  /** Returns whether a header is that of an entry with this stamp, live or in its grace. */
  static boolean isEntry(byte[] header, long stamp) {
    return hasStamp(header, stamp) && !isPlaceholder(header);
  }

  /** Like {@link #isEntry}, or that of a placeholder which has replaced it. */
  static boolean hasStamp(byte[] header, long stamp) {
    return header.length == HEADER_LENGTH
        && (header[0] == PLAIN || header[0] == GRACED || header[0] == PLACEHOLDER)
        && stamp(header) == stamp;
  }

  static boolean isPlain(byte[] stored) {
    return stored.length >= HEADER_LENGTH && stored[0] == PLAIN;
  }

  static boolean isPlaceholder(byte[] stored) {
    return stored.length >= HEADER_LENGTH && stored[0] == PLACEHOLDER;
  }

  static boolean isGraced(byte[] stored) {
    return stored.length >= HEADER_LENGTH + RESERVE_DIGITS
        && stored[0] == GRACED
        && IntStream.range(HEADER_LENGTH, HEADER_LENGTH + RESERVE_DIGITS)
            .allMatch(i -> stored[i] >= '0' && stored[i] <= '9');
  }

  static long stamp(byte[] stored) {
    return ByteBuffer.wrap(stored).getLong(1);
  }

  static long grace(byte[] entry) {
    return entry[0] == PLAIN
        ? 0
        : Long.parseLong(new String(entry, HEADER_LENGTH, RESERVE_DIGITS, US_ASCII));
  }

  static byte[] value(byte[] entry) {
    int start = HEADER_LENGTH + (entry[0] == PLAIN ? 0 : RESERVE_DIGITS);
    return Arrays.copyOfRange(entry, start, entry.length);
  }
}
