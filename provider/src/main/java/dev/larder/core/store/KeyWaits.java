package dev.larder.core.store;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Parks the threads that wait for a claimed key, and refuses a wait that would never end.
 *
 * <p>The record is static because a cycle can run through several caches. It holds nothing but the
 * threads that are waiting right now, and only they touch it. A registered thread cannot release a
 * key, so the chain from a key to its holder to the key that this holder awaits stands still while
 * it is followed.
 */
public final class KeyWaits {
  /** Something that a thread can wait for and another must finish: a held key, or a key's load. */
  public interface Awaited {
    Object key();

    @Nullable Thread holder();
  }

  /** Ends when the thread stops waiting. */
  public interface Wait extends AutoCloseable {
    @Override
    void close();
  }

  private record HeldKey(Node<?> node) implements Awaited {
    @Override
    public Object key() {
      return node.key;
    }

    @Override
    public @Nullable Thread holder() {
      Claim<?, ?> claim = node.holder();
      return claim == null ? null : claim.thread;
    }
  }

  private static final ReentrantLock LOCK = new ReentrantLock();
  private static final Map<Node<?>, ArrayDeque<Waiter>> QUEUES = new HashMap<>();
  private static final Map<Thread, Awaited> AWAITED = new HashMap<>();

  private KeyWaits() {}

  /**
   * Returns when it is worth trying for the key again. Like a monitor, it waits through interrupts
   * and keeps the thread's flag.
   */
  static void await(Node<?> node, Claim<?, ?> holder) {
    Waiter waiter = new Waiter();
    List<Object> cycle;
    LOCK.lock();
    try {
      // The holder releases and then reads this flag; one of the two sees the other's write.
      holder.markContended();
      if (node.holder() != holder) {
        return;
      }
      cycle = cycleFrom(new HeldKey(node));
      if (cycle.isEmpty()) {
        QUEUES.computeIfAbsent(node, unused -> new ArrayDeque<>()).add(waiter);
        AWAITED.put(waiter.thread, new HeldKey(node));
      }
    } finally {
      LOCK.unlock();
    }
    if (!cycle.isEmpty()) {
      throw new KeyDeadlockException(cycle);
    }
    waiter.park(node);
  }

  /**
   * Wakes the longest waiter, who must wake the next in turn.
   *
   * @return whether there was one
   */
  static boolean wakeOne(Node<?> node) {
    Waiter waiter;
    LOCK.lock();
    try {
      ArrayDeque<Waiter> queue = QUEUES.get(node);
      if (queue == null) {
        return false;
      }
      waiter = queue.remove();
      if (queue.isEmpty()) {
        QUEUES.remove(node);
      }
      AWAITED.remove(waiter.thread);
    } finally {
      LOCK.unlock();
    }
    waiter.wake();
    return true;
  }

  /**
   * Records that this thread is about to wait by its own means.
   *
   * @throws KeyDeadlockException if that wait would never end
   */
  public static Wait enter(Awaited awaited) {
    Thread self = Thread.currentThread();
    List<Object> cycle;
    LOCK.lock();
    try {
      cycle = cycleFrom(awaited);
      if (cycle.isEmpty()) {
        AWAITED.put(self, awaited);
      }
    } finally {
      LOCK.unlock();
    }
    if (!cycle.isEmpty()) {
      throw new KeyDeadlockException(cycle);
    }
    return () -> {
      LOCK.lock();
      try {
        AWAITED.remove(self);
      } finally {
        LOCK.unlock();
      }
    };
  }

  /** Returns the keys that lead from {@code wanted} back to this thread, or none. */
  private static List<Object> cycleFrom(Awaited wanted) {
    List<Object> keys = new ArrayList<>();
    for (Awaited link = wanted; link != null && keys.size() <= AWAITED.size(); ) {
      Thread holder = link.holder();
      if (holder == null) {
        break;
      }
      keys.add(link.key());
      if (holder.equals(Thread.currentThread())) {
        return keys;
      }
      link = AWAITED.get(holder);
    }
    return List.of();
  }

  private static final class Waiter {
    final Thread thread = Thread.currentThread();
    volatile boolean woken;

    void park(Object blocker) {
      boolean interrupted = false;
      while (!woken) {
        LockSupport.park(blocker);
        interrupted |= Thread.interrupted();
      }
      if (interrupted) {
        thread.interrupt();
      }
    }

    void wake() {
      woken = true;
      LockSupport.unpark(thread);
    }
  }
}
