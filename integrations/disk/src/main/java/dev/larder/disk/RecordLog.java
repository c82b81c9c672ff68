package dev.larder.disk;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.locks.StampedLock;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A stream of records, each found by its offset. The newest bytes are in the tail, a mapped file,
 * which goes to the {@link Segments} whenever it is full. Any thread may read; one writes.
 *
 * <p>A record's checksums include its address and the index's epoch, so that nothing but the record
 * that a slot was given can pass for it.
 */
final class RecordLog {
  private static final int KEY_LENGTH_AT = 0;
  private static final int KEY_CHECKSUM_AT = 4;
  private static final int VALUE_CHECKSUM_AT = 8;
  private static final int HEADER_BYTES = 12;
  private static final int USUAL_KEY_BYTES = 116;
  private static final byte[] NOT_READ = {};

  private final StampedLock lock = new StampedLock();
  private final Segments segments;
  private final MappedFile tail;
  private final int tailBytes;
  private long end;
  private boolean closed;

  RecordLog(Segments segments, MappedFile tail) {
    this.segments = segments;
    this.tail = tail;
    this.tailBytes = tail.bytes().capacity();
  }

  static int sizeOf(Entry entry) {
    return HEADER_BYTES + entry.key().length + entry.value().length;
  }

  long start() {
    return segments.start();
  }

  long end() {
    return end;
  }

  long tailStart() {
    return segments.end();
  }

  long tailEnd() {
    return segments.end() + tailBytes;
  }

  /** Goes on after the last record that counts. */
  void resumeAt(long address) {
    end = Math.max(address, segments.end());
  }

  /**
   * Appends a record and returns its address.
   *
   * @param keepFrom the address before which nothing is needed any more
   */
  long append(Entry entry, long epoch, long keepFrom) throws IOException {
    long address = end;
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(LITTLE_ENDIAN);
    header.putInt(KEY_LENGTH_AT, entry.key().length);
    header.putInt(KEY_CHECKSUM_AT, checksum(entry.key(), address, epoch));
    header.putInt(VALUE_CHECKSUM_AT, checksum(entry.value(), address, epoch));
    long stamp = lock.writeLock();
    try {
      write(header.array(), keepFrom);
      write(entry.key(), keepFrom);
      write(entry.value(), keepFrom);
      return address;
    } finally {
      lock.unlockWrite(stamp);
    }
  }

  /** Returns the entry, or null if its record is damaged or no longer there. */
  @Nullable Entry read(Location location, boolean withValue) {
    int size = location.size();
    byte[] bytes =
        read(location, withValue ? size : Math.min(size, HEADER_BYTES + USUAL_KEY_BYTES));
    if (bytes == null) {
      return null;
    }
    ByteBuffer header = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    int keyEnd = HEADER_BYTES + header.getInt(KEY_LENGTH_AT);
    if (keyEnd < HEADER_BYTES || keyEnd > size) {
      return null;
    }
    bytes = keyEnd > bytes.length ? read(location, keyEnd) : bytes;
    if (bytes == null) {
      return null;
    }
    byte[] key = Arrays.copyOfRange(bytes, HEADER_BYTES, keyEnd);
    byte[] value = withValue ? Arrays.copyOfRange(bytes, keyEnd, size) : NOT_READ;
    boolean sound =
        matches(key, header.getInt(KEY_CHECKSUM_AT), location)
            && (!withValue || matches(value, header.getInt(VALUE_CHECKSUM_AT), location));
    return sound ? new Entry(key, value, location.expiresAt()) : null;
  }

  void clear() throws IOException {
    long stamp = lock.writeLock();
    try {
      segments.clear();
      end = 0;
    } finally {
      lock.unlockWrite(stamp);
    }
  }

  /** Waits until everything is on the disk itself. */
  void force() throws IOException {
    segments.force();
    tail.force(tailBytes);
  }

  void close() {
    long stamp = lock.writeLock();
    try {
      closed = true;
      segments.close();
      tail.close();
    } finally {
      lock.unlockWrite(stamp);
    }
  }

  private void write(byte[] bytes, long keepFrom) throws IOException {
    int done = 0;
    while (done < bytes.length) {
      if (end == tailEnd()) {
        segments.append(tail.bytes(), keepFrom);
      }
      int length = (int) Math.min(bytes.length - done, tailEnd() - end);
      tail.bytes().put((int) (end - segments.end()), bytes, done, length);
      end += length;
      done += length;
    }
  }

  private byte @Nullable [] read(Location location, int length) {
    byte[] bytes = new byte[length];
    long stamp = lock.readLock();
    try {
      if (closed || location.address() < segments.start() || location.address() + length > end) {
        return null;
      }
      int done = (int) Math.max(0, Math.min(length, segments.end() - location.address()));
      if (!segments.read(location.address(), bytes, done)) {
        return null;
      }
      if (done < length) {
        tail.bytes()
            .get((int) (location.address() + done - segments.end()), bytes, done, length - done);
      }
      return bytes;
    } finally {
      lock.unlockRead(stamp);
    }
  }

  private static boolean matches(byte[] bytes, int checksum, Location location) {
    return checksum(bytes, location.address(), location.epoch()) == checksum;
  }

  private static int checksum(byte[] bytes, long address, long epoch) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length);
    return (int) crc.getValue() ^ Long.hashCode(address + epoch);
  }
}
