package dev.larder.disk;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The start of the index file. Every format begins with the same magic number and its version.
 *
 * @param seed the key of the hash function, so that no one can choose keys that collide
 * @param user {@link #CLOSED}, or the run of the operating system in which the files are open
 */
record Header(Geometry geometry, long seed, long user) {
  static final int FORMAT = 2;
  static final int BYTES = 64;
  static final long CLOSED = 0;

  /** The pages of a dead process's mappings are sure to be whole only until the machine stops. */
  static final long THIS_BOOT = identifyBoot();

  static final int USER_AT = 32;
  static final int EPOCH_AT = 40;
  static final int ELDEST_AT = 48;
  static final int OLDEST_RECORD_AT = 52;

  private static final long MAGIC = 0x0A1A_5245_4452_414CL; // "LARDER", end of text, line feed.
  private static final int VERSION_AT = 8;
  private static final int CHECKSUM_AT = 12;
  private static final int MAX_BYTES_AT = 16;
  private static final int SEED_AT = 24;

  static Header fresh(Geometry geometry) {
    return new Header(geometry, new SecureRandom().nextLong(), THIS_BOOT);
  }

  /** Returns the header, or null if it is missing or damaged. */
  static @Nullable Header read(Path file) throws IOException {
    if (Files.notExists(file)) {
      return null;
    }
    ByteBuffer bytes;
    try (InputStream in = new FileInputStream(file.toFile())) {
      bytes = ByteBuffer.wrap(in.readNBytes(BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    }
    if (bytes.limit() < CHECKSUM_AT || bytes.getLong(0) != MAGIC) {
      return null;
    } else if (bytes.getInt(VERSION_AT) != FORMAT
        && bytes.getInt(VERSION_AT) != FormatOne.VERSION) {
      throw new FormatException(file, Integer.toString(bytes.getInt(VERSION_AT)));
    } else if (bytes.limit() < BYTES || bytes.getInt(CHECKSUM_AT) != checksum(bytes)) {
      return null;
    }
    return new Header(
        new Geometry(bytes.getLong(MAX_BYTES_AT)), bytes.getLong(SEED_AT), bytes.getLong(USER_AT));
  }

  /** Gives an index the current version, on the disk itself. */
  static void markAsCurrent(Path file) throws IOException {
    ByteBuffer version = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    try (RetryingChannel channel = new RetryingChannel(file)) {
      channel.writeFully(version.putInt(0, FORMAT), VERSION_AT);
      channel.force();
    }
  }

  boolean canBeTrusted() {
    return user == CLOSED || user == THIS_BOOT;
  }

  /** Writes the header as that of files in use. */
  void writeTo(ByteBuffer bytes) {
    bytes.putLong(USER_AT, THIS_BOOT);
    bytes.putLong(MAX_BYTES_AT, geometry.maxBytes()).putLong(SEED_AT, seed);
    bytes.putInt(CHECKSUM_AT, checksum(bytes)).putInt(VERSION_AT, FORMAT);
    // A process that dies here must not leave the magic number before a version of zero.
    VarHandle.storeStoreFence();
    bytes.putLong(0, MAGIC);
  }

  private static int checksum(ByteBuffer bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.slice(MAX_BYTES_AT, USER_AT - MAX_BYTES_AT));
    return (int) crc.getValue();
  }

  private static long identifyBoot() {
    UUID boot;
    try (InputStream in = new FileInputStream("/proc/sys/kernel/random/boot_id")) {
      boot = UUID.fromString(new String(in.readNBytes(36), StandardCharsets.US_ASCII));
    } catch (IOException | IllegalArgumentException e) {
      boot = UUID.randomUUID(); // Where boots cannot be told apart, each process counts as one.
    }
    return (boot.getMostSignificantBits() ^ boot.getLeastSignificantBits()) | 1;
  }
}
