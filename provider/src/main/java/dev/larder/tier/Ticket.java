package dev.larder.tier;

/**
 * A copy's right to be served. It is taken before the back end is asked, so that an invalidation
 * which overtakes the answer still finds it.
 */
final class Ticket {
  private final int generation;
  private volatile boolean revoked;

  Ticket(int generation) {
    this.generation = generation;
  }

  void revoke() {
    revoked = true;
  }

  boolean isValidIn(int currentGeneration) {
    return generation == currentGeneration && !revoked;
  }
}
