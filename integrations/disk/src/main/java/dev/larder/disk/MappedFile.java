package dev.larder.disk;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** A file in memory. It must not be used during or after {@link #close} or during {@link #grow}. */
final class MappedFile {
  private static final int ZEROS = 64 << 10;

  private final Path path;
  private Mapping mapping;
  private ByteBuffer bytes;

  MappedFile(Path path, int size) throws IOException {
    this.path = path;
    this.mapping = map(path, size);
    this.bytes = mapping.buffer().order(ByteOrder.LITTLE_ENDIAN);
  }

  ByteBuffer bytes() {
    return bytes;
  }

  void grow(int size) throws IOException {
    Mapping old = mapping;
    mapping = map(path, size);
    bytes = mapping.buffer().order(ByteOrder.LITTLE_ENDIAN);
    old.unmap().run();
  }

  /** Waits until the file's first bytes are on the disk itself. */
  void force(int length) throws IOException {
    try {
      mapping.buffer().force(0, length);
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  void close() {
    // A stray access then fails with an exception, where it would have crashed the JVM.
    bytes = ByteBuffer.allocate(0);
    mapping.unmap().run();
  }

  private static Mapping map(Path path, int size) throws IOException {
    try (RetryingChannel channel = new RetryingChannel(path)) {
      // Written out, so that a full disk is an exception here and not a fault in a later store.
      for (long length = channel.size(); length < size; length += ZEROS) {
        channel.writeFully(ByteBuffer.allocate((int) Math.min(ZEROS, size - length)), length);
      }
      return channel.retry(open -> Mapping.of(open, size));
    }
  }
}
