package dev.larder.disk;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.h2.mvstore.WriteBuffer;
import org.h2.mvstore.type.BasicDataType;
import org.h2.mvstore.type.LongDataType;
import org.jspecify.annotations.Nullable;

/** A run of the log's blocks in one MVStore file, each under its address. It is only added to. */
final class Segment {
  static final int BLOCK_BYTES = 4096;

  private final Path file;
  private final long start;
  private @Nullable MVMap<Long, byte[]> blocks;
  private long end;

  Segment(Path file, long start) {
    this.file = file;
    this.start = start;
    this.end = start;
  }

  /** Opens the file at its last whole commit. A damaged file gives a segment with no blocks. */
  void open() throws IOException {
    close();
    end = start;
    // A file that is merely out of reach must not be taken for damaged.
    new RetryingChannel(file).close();
    try {
      MVMap<Long, byte[]> map = openMap();
      end = map.isEmpty() ? start : map.lastKey() + BLOCK_BYTES;
    } catch (RuntimeException | AssertionError e) {
      close();
      if (e instanceof MVStoreException failure
          && failure.getErrorCode() == DataUtils.ERROR_UNSUPPORTED_FORMAT) {
        throw new FormatException(file, "unknown to MVStore (" + e.getMessage() + ")");
      }
    }
  }

  long start() {
    return start;
  }

  long end() {
    return end;
  }

  /** Returns a block, or null if it is missing or cannot be read. */
  byte @Nullable [] read(long address) {
    try {
      return blocks == null ? null : blocks.get(address);
    } catch (RuntimeException | AssertionError e) {
      DiskBackend.LOG.log(Level.DEBUG, () -> "Cannot read " + file, e);
      return null;
    }
  }

  /** Commits the buffer as the next blocks. After a failure the segment must be opened again. */
  void append(ByteBuffer bytes) throws IOException {
    try {
      MVMap<Long, byte[]> map = blocks == null ? openMap() : blocks;
      for (int offset = 0; offset < bytes.capacity(); offset += BLOCK_BYTES) {
        byte[] block = new byte[BLOCK_BYTES];
        bytes.get(offset, block);
        map.put(end + offset, block);
      }
      map.getStore().commit();
      end += bytes.capacity();
    } catch (RuntimeException | AssertionError e) {
      throw new IOException(rootOf(e).getMessage(), e);
    }
  }

  /** Waits until the file is on the disk itself. */
  void force() throws IOException {
    try (RetryingChannel channel = new RetryingChannel(file)) {
      channel.force(true);
    }
  }

  void close() {
    if (blocks != null) {
      // All is committed. An orderly close would wait for the disk, and need room on it.
      blocks.getStore().closeImmediately();
      blocks = null;
    }
  }

  void delete() throws IOException {
    close();
    Files.deleteIfExists(file);
  }

  private MVMap<Long, byte[]> openMap() {
    MVStore store =
        new MVStore.Builder()
            .fileName(RetryingFilePath.nameOf(file))
            .autoCommitDisabled()
            .autoCommitBufferSize(0)
            .cacheSize(1)
            .cacheConcurrency(16)
            .open();
    try {
      store.setReuseSpace(false);
      store.setVersionsToKeep(0);
      MVMap<Long, byte[]> map =
          store.openMap(
              "blocks",
              new MVMap.Builder<Long, byte[]>()
                  .keyType(LongDataType.INSTANCE)
                  .valueType(new BlockType()));
      blocks = map;
      return map;
    } catch (RuntimeException | AssertionError e) {
      store.closeImmediately();
      throw e;
    }
  }

  private static Throwable rootOf(Throwable failure) {
    return failure.getCause() == null ? failure : rootOf(failure.getCause());
  }

  /** Stores no length, so that damage cannot ask for a huge array. */
  private static final class BlockType extends BasicDataType<byte[]> {
    /**
     * More than a page may hold, so that each block is a leaf and a read fetches no other. Also
     * more than a sixteenth of the page cache, which so keeps inner pages only: the first level and
     * the operating system already cache the data.
     */
    private static final int CLAIMED_MEMORY = 128 << 10;

    @Override
    public int getMemory(byte[] block) {
      return CLAIMED_MEMORY;
    }

    @Override
    public boolean isMemoryEstimationAllowed() {
      return false;
    }

    @Override
    public void write(WriteBuffer buffer, byte[] block) {
      buffer.put(block);
    }

    @Override
    public byte[] read(ByteBuffer buffer) {
      byte[] block = new byte[BLOCK_BYTES];
      buffer.get(block);
      return block;
    }

    @Override
    public byte[][] createStorage(int size) {
      return new byte[size][];
    }
  }
}
