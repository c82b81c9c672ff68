package dev.larder.jcache.integration;

/** Keeps an interrupt alive when the exception that carried it is wrapped or logged. */
public final class Interrupts {
  private Interrupts() {}

  /** Kotlin, Scala and Lombok let user code throw {@link InterruptedException} undeclared. */
  public static void restoreAfter(Throwable failure) {
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
  }
}
