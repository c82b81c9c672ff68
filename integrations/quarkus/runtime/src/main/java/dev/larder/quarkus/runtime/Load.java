package dev.larder.quarkus.runtime;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One load of one key, shared by all who missed it meanwhile.
 *
 * <p>Storing and discarding exclude each other, so once {@link #discard} returns, the value is
 * either in the cache already, where a removal finds it, or never will be. Both may block.
 */
final class Load {
  private final CompletableFuture<@Nullable Object> result = new CompletableFuture<>();
  private final ReentrantLock lock = new ReentrantLock();
  private boolean discarded;

  CompletableFuture<@Nullable Object> result() {
    return result;
  }

  void unlessDiscarded(Runnable store) {
    lock.lock();
    try {
      if (!discarded) {
        store.run();
      }
    } finally {
      lock.unlock();
    }
  }

  void discard() {
    lock.lock();
    try {
      discarded = true;
    } finally {
      lock.unlock();
    }
  }
}
