package dev.larder.core.store;

import java.util.concurrent.locks.AbstractQueuedSynchronizer;

/**
 * Guards a store's books. No user code runs under it, so it need not be reentrant, and it saves the
 * collector barrier of recording an owner.
 *
 * <p>Threads that take the lock in turns pass the books from core to core each time, which costs
 * many times the work itself. So a thread that finds it taken stands back while another is taking
 * it again and again, for some tens of microseconds at most. The state counts those turns: it is
 * odd while the lock is held.
 */
@SuppressWarnings("serial")
final class StoreLock extends AbstractQueuedSynchronizer {
  private static final int FIRST_PAUSE_SPINS = 128;
  private static final int LAST_PAUSE_SPINS = 1024;
  private static final int TRIES_BEFORE_PARKING = 64;

  void lock() {
    if (!tryLock()) {
      lockContended();
    }
  }

  boolean tryLock() {
    return tryAcquire(1);
  }

  void unlock() {
    release(1);
  }

  private void lockContended() {
    for (int spins = FIRST_PAUSE_SPINS; spins <= LAST_PAUSE_SPINS; spins *= 2) {
      int before = getState();
      pause(spins);
      if (getState() - before <= 1 && tryLock()) {
        return;
      }
    }
    for (int i = 0; i < TRIES_BEFORE_PARKING; i++) {
      if (tryLock()) {
        return;
      }
      Thread.onSpinWait();
    }
    acquire(1);
  }

  private static void pause(int spins) {
    for (int i = 0; i < spins; i++) {
      Thread.onSpinWait();
    }
  }

  @Override
  protected boolean tryAcquire(int unused) {
    int state = getState();
    return (state & 1) == 0 && compareAndSetState(state, state + 1);
  }

  @Override
  protected boolean tryRelease(int unused) {
    setState(getState() + 1);
    return true;
  }
}
