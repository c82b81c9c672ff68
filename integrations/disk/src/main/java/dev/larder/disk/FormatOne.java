package dev.larder.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Brings files of format 1 to the current one. Only the segments differ: each was an H2 MVStore
 * file with one map, from an address in the log to the block of 4,096 bytes there.
 *
 * <p>Such a file was only ever added to, so its map need not be walked. After two blocks of header
 * come chunks, each a line of text and then pages, and every block of the log is in a leaf page
 * with its address. Damage that this lets through is caught by the records' own checksums.
 */
final class FormatOne {
  static final int VERSION = 1;
  static final String SUFFIX = ".mv";

  /** Takes a segment until it is whole, so that an upgrade can be cut short at any point. */
  static final String SCRATCH = "upgrading";

  private static final int BLOCK_BYTES = 4096;
  private static final int FIRST_CHUNK_AT = 2 * BLOCK_BYTES;
  private static final int LEAF = 0;
  private static final Pattern STORE_FORMAT = Pattern.compile("H:2,[ -~]*,format:(\\p{XDigit}+),");
  private static final Pattern CHUNK_HEADER =
      Pattern.compile("chunk:\\p{XDigit}+,len:(\\p{XDigit}{1,4}),[ -~]*\n");

  private FormatOne() {}

  /** Converts the segments one at a time, so that it needs room for only one more. */
  static void upgrade(Path directory) throws IOException {
    List<Path> files = Segment.files(directory, SUFFIX);
    for (Path file : files) {
      requireKnownStore(file);
    }
    if (files.isEmpty()) {
      return;
    }
    // First, so that no earlier release takes what is half converted for its own.
    Header.markAsCurrent(directory.resolve(CacheDirectory.INDEX));
    Path scratch = directory.resolve(SCRATCH);
    for (Path file : files) {
      long start = Segment.addressOf(file);
      Files.deleteIfExists(scratch);
      try (RetryingChannel from = new RetryingChannel(file);
          RetryingChannel to = new RetryingChannel(scratch)) {
        copyBlocks(from, to, start);
        to.force();
      }
      Files.move(scratch, Segment.fileFor(directory, start), ATOMIC_MOVE);
      Files.delete(file);
    }
  }

  private static void requireKnownStore(Path file) throws IOException {
    try (RetryingChannel channel = new RetryingChannel(file)) {
      // The header is there twice, and damage is unlikely to change both alike.
      Matcher first = STORE_FORMAT.matcher(textAt(channel, 0));
      Matcher second = STORE_FORMAT.matcher(textAt(channel, BLOCK_BYTES));
      if (first.lookingAt()
          && second.lookingAt()
          && first.group(1).equals(second.group(1))
          && !first.group(1).equals("3")) {
        throw new FormatException(file, first.group(1) + " of H2's MVStore");
      }
    }
  }

  private static void copyBlocks(RetryingChannel from, RetryingChannel to, long start)
      throws IOException {
    long size = from.size();
    long position = FIRST_CHUNK_AT;
    while (position < size) {
      Matcher header = CHUNK_HEADER.matcher(textAt(from, position));
      int blocks = header.lookingAt() ? Integer.parseInt(header.group(1), 16) : 0;
      if (blocks > 0) {
        ByteBuffer chunk = bytesAt(from, position, blocks * BLOCK_BYTES).position(header.end());
        copyPages(chunk, to, start, start + size);
      }
      position += (long) Math.max(1, blocks) * BLOCK_BYTES;
    }
  }

  /**
   * A page begins with its length, a check, its number, its map, its count of keys and its type.
   */
  private static void copyPages(ByteBuffer chunk, RetryingChannel to, long start, long limit)
      throws IOException {
    while (chunk.remaining() >= Integer.BYTES) {
      int length = chunk.getInt(chunk.position());
      if (length <= Integer.BYTES + Short.BYTES || length > chunk.remaining()) {
        return; // The table of contents follows the last page.
      }
      ByteBuffer page = chunk.slice(chunk.position(), length).position(Integer.BYTES + Short.BYTES);
      chunk.position(chunk.position() + length);
      long[] addresses = addressesIn(page);
      for (int i = 0; i < addresses.length; i++) {
        if (addresses[i] >= start && addresses[i] < limit) {
          to.writeFully(
              page.slice(page.position() + i * BLOCK_BYTES, BLOCK_BYTES), addresses[i] - start);
        }
      }
    }
  }

  /** Reads up to a leaf's blocks and returns their addresses, or none for any other page. */
  private static long[] addressesIn(ByteBuffer page) {
    try {
      readNumber(page);
      long map = readNumber(page);
      long keys = readNumber(page);
      // Maps 0 and 1 are MVStore's own.
      if (map > 1 && page.get() == LEAF && keys > 0 && keys <= page.remaining() / BLOCK_BYTES) {
        long[] addresses = new long[(int) keys];
        for (int i = 0; i < addresses.length; i++) {
          addresses[i] = readNumber(page);
        }
        return page.remaining() == keys * BLOCK_BYTES ? addresses : new long[0];
      }
      return new long[0];
    } catch (BufferUnderflowException damaged) {
      return new long[0];
    }
  }

  /** Seven bits a byte, lowest first. */
  private static long readNumber(ByteBuffer bytes) {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes.get();
      number |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return number;
      }
    }
  }

  private static String textAt(RetryingChannel channel, long position) throws IOException {
    return ISO_8859_1.decode(bytesAt(channel, position, BLOCK_BYTES)).toString();
  }

  /** Returns fewer bytes where the file ends. */
  private static ByteBuffer bytesAt(RetryingChannel channel, long position, int length)
      throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate((int) Math.max(0, Math.min(length, channel.size() - position)));
    channel.readFully(bytes, position);
    return bytes.flip();
  }
}
