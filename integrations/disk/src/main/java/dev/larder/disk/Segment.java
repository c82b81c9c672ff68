package dev.larder.disk;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** A run of the log's bytes, in a file that is named by the address of the first. */
final class Segment {
  static final String SUFFIX = ".seg";
  private static final String PREFIX = "log-";

  private final Path file;
  private final RetryingChannel channel;
  private final FileIdentity identity;
  private final long start;
  private long end;

  /**
   * Opens or creates a segment.
   *
   * @param commitBytes the size of each append, by which an unfinished one is told
   */
  Segment(Path file, int commitBytes) throws IOException {
    this.file = file;
    this.start = addressOf(file);
    this.channel = new RetryingChannel(file);
    try {
      this.identity = FileIdentity.of(file);
      this.end = start + channel.size() / commitBytes * commitBytes;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  static Path fileFor(Path directory, long address) {
    return directory.resolve(PREFIX + HexFormat.of().toHexDigits(address) + SUFFIX);
  }

  static long addressOf(Path file) {
    return HexFormat.fromHexDigitsToLong(
        file.getFileName().toString(), PREFIX.length(), PREFIX.length() + 2 * Long.BYTES);
  }

  /** Returns a directory's segment files of one format, oldest first. */
  static List<Path> files(Path directory, String suffix) throws IOException {
    String name = PREFIX + "[0-7][0-9a-f]{15}\\" + suffix;
    try (Stream<Path> all = Files.list(directory)) {
      return all.filter(file -> file.getFileName().toString().matches(name)).sorted().toList();
    }
  }

  long start() {
    return start;
  }

  long end() {
    return end;
  }

  /** Returns false once the file was deleted. It can still be read, until it is closed. */
  boolean isInPlace() {
    return identity.isInPlace();
  }

  /** Fills the buffer from an address on, and returns false if the bytes cannot be read. */
  boolean read(long address, ByteBuffer target) {
    try {
      return channel.readFully(target, address - start);
    } catch (IOException e) {
      DiskBackend.LOG.log(Level.DEBUG, () -> "Cannot read " + file, e);
      return false;
    }
  }

  /** Adds the whole buffer. What a failure leaves does not count, and is written over. */
  void append(ByteBuffer bytes) throws IOException {
    channel.writeFully(bytes.duplicate().clear(), end - start);
    end += bytes.capacity();
  }

  /** Waits until the file is on the disk itself. */
  void force() throws IOException {
    channel.force();
  }

  void close() {
    try {
      channel.close();
    } catch (IOException e) {
      DiskBackend.LOG.log(Level.DEBUG, () -> "Cannot close " + file, e);
    }
  }

  void delete() throws IOException {
    close();
    Files.deleteIfExists(file);
  }
}
