package dev.larder.core.store;

import java.util.List;

/** Thrown to the thread whose wait for a key would have closed a cycle. */
public final class KeyDeadlockException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  KeyDeadlockException(List<Object> keys) {
    super("Threads wait for each other's keys in a cycle: " + keys);
  }
}
