package dev.larder.jcache.integration;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import javax.cache.configuration.Factory;
import org.jspecify.annotations.Nullable;

/**
 * Makes a cache's loader, writer, listeners and policies under the manager's class loader, and
 * closes each once, even if it plays several of those parts.
 */
public final class Customisations {
  private final String cacheName;
  private final ClassLoader classLoader;
  private final ReentrantLock lock = new ReentrantLock();
  private final IdentityHashMap<AutoCloseable, Integer> uses = new IdentityHashMap<>();

  public Customisations(String cacheName, ClassLoader classLoader) {
    this.cacheName = cacheName;
    this.classLoader = classLoader;
  }

  public <T> @Nullable T createIfAny(@Nullable Factory<? extends T> factory, String role) {
    return factory == null ? null : create(factory, role);
  }

  public <T> T create(@Nullable Factory<? extends T> factory, String role) {
    Thread thread = Thread.currentThread();
    ClassLoader callers = thread.getContextClassLoader();
    T made;
    // Some pools' threads refuse any change of context class loader.
    boolean swap = callers != classLoader;
    if (swap) {
      thread.setContextClassLoader(classLoader);
    }
    try {
      made = factory == null ? null : factory.create();
    } finally {
      if (swap) {
        thread.setContextClassLoader(callers);
      }
    }
    if (made == null) {
      throw new IllegalArgumentException(
          "The " + role + " factory of cache '" + cacheName + "' is null or returned null");
    }
    if (made instanceof AutoCloseable closeable) {
      lock.lock();
      try {
        uses.merge(closeable, 1, Integer::sum);
      } finally {
        lock.unlock();
      }
    }
    return made;
  }

  /** Ends one use of an object, and closes it if that was the last. */
  public void close(@Nullable Object made) {
    if (!(made instanceof AutoCloseable closeable)) {
      return;
    }
    boolean last;
    lock.lock();
    try {
      last = uses.getOrDefault(closeable, 0) == 1;
      uses.computeIfPresent(closeable, (unused, count) -> count == 1 ? null : count - 1);
    } finally {
      lock.unlock();
    }
    if (last) {
      closeOrLog(closeable);
    }
  }

  public void closeAll() {
    List<AutoCloseable> open;
    lock.lock();
    try {
      open = new ArrayList<>(uses.keySet());
      uses.clear();
    } finally {
      lock.unlock();
    }
    open.forEach(this::closeOrLog);
  }

  private void closeOrLog(AutoCloseable closeable) {
    try {
      closeable.close();
    } catch (Throwable failure) {
      Interrupts.restoreAfter(failure);
      System.getLogger(Customisations.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "Cache '" + cacheName + "' could not close its " + closeable.getClass().getName(),
              failure);
    }
  }
}
