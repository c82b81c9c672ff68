package dev.larder.core.store;

import java.util.concurrent.locks.AbstractQueuedSynchronizer;

/**
 * Guards a store's books. No user code runs under it, so it need not be reentrant, and it saves the
 * collector barrier of recording an owner.
 */
@SuppressWarnings("serial")
final class StoreLock extends AbstractQueuedSynchronizer {
  void lock() {
    acquire(1);
  }

  boolean tryLock() {
    return tryAcquire(1);
  }

  void unlock() {
    release(1);
  }

  @Override
  protected boolean tryAcquire(int unused) {
    return getState() == 0 && compareAndSetState(0, 1);
  }

  @Override
  protected boolean tryRelease(int unused) {
    setState(0);
    return true;
  }
}
