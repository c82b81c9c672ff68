package dev.larder.core.log;

/**
 * Makes the exceptions that a cache throws on its own account, of the types that its face names.
 */
@FunctionalInterface
public interface Faults {
  /**
   * Returns the exception to throw.
   *
   * @param cause a cycle between threads, an interrupt, or a load's time-out
   */
  RuntimeException of(String message, Exception cause);

  default RuntimeException deadlock(String cacheName, Exception cycle) {
    return of("Deadlock in cache '" + cacheName + "'. " + cycle.getMessage(), cycle);
  }
}
