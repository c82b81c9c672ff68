package dev.larder.redis;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What Redis reports about a cache while its keys are being scanned. */
final class ScanWatch {
  private static final int MAX_KEYS = 1 << 16;

  private final boolean collects;
  private final Set<ByteBuffer> changed = new HashSet<>();
  private boolean overflowed;
  private volatile boolean interrupted;

  /** Only in a cluster are the changed keys worth collecting. */
  ScanWatch(boolean collects) {
    this.collects = collects;
  }

  synchronized void changed(byte[] redisKey) {
    if (changed.size() == MAX_KEYS) {
      overflowed = true;
    } else if (collects) {
      changed.add(ByteBuffer.wrap(redisKey));
    }
  }

  /** Returns the keys that have changed since the last call. */
  synchronized List<byte[]> drain() {
    List<byte[]> keys = changed.stream().map(ByteBuffer::array).toList();
    changed.clear();
    return keys;
  }

  synchronized boolean hasOverflowed() {
    return overflowed;
  }

  /** Takes note that reports were lost, and with them perhaps the server that a cursor is for. */
  void interrupt() {
    interrupted = true;
  }

  boolean isInterrupted() {
    return interrupted;
  }
}
