package dev.larder.disk;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;

/**
 * A mapping that can be ended at once. Left to the collector, it would hold a deleted file's space,
 * and on Windows keep the file from being deleted.
 */
record Mapping(MappedByteBuffer buffer, Runnable unmap) {
  private static final int FIRST_RELEASE_WITH_ARENAS = 22;

  private interface Release {
    void run() throws ReflectiveOperationException;
  }

  static Mapping of(FileChannel channel, int size) throws IOException {
    if (Runtime.version().feature() < FIRST_RELEASE_WITH_ARENAS) {
      MappedByteBuffer buffer = channel.map(MapMode.READ_WRITE, 0, size);
      return new Mapping(buffer, () -> release(() -> clean(buffer)));
    }
    try {
      return inArena(channel, size);
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
    }
  }

  private static Mapping inArena(FileChannel channel, int size)
      throws ReflectiveOperationException {
    Class<?> arenaType = Class.forName("java.lang.foreign.Arena");
    Object arena = arenaType.getMethod("ofShared").invoke(null);
    Object segment =
        FileChannel.class
            .getMethod("map", MapMode.class, long.class, long.class, arenaType)
            .invoke(channel, MapMode.READ_WRITE, 0L, (long) size, arena);
    Object buffer =
        Class.forName("java.lang.foreign.MemorySegment").getMethod("asByteBuffer").invoke(segment);
    return new Mapping(
        (MappedByteBuffer) buffer, () -> release(() -> arenaType.getMethod("close").invoke(arena)));
  }

  private static void clean(ByteBuffer buffer) throws ReflectiveOperationException {
    Class<?> unsafe = Class.forName("sun.misc.Unsafe");
    Field instance = unsafe.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    unsafe.getMethod("invokeCleaner", ByteBuffer.class).invoke(instance.get(null), buffer);
  }

  private static void release(Release release) {
    try {
      release.run();
    } catch (ReflectiveOperationException e) {
      DiskBackend.LOG.log(Level.DEBUG, "A file stays mapped", e);
    }
  }
}
