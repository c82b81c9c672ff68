package dev.larder.core;

import static java.util.Objects.requireNonNullElse;

import dev.larder.core.log.Faults;
import dev.larder.core.memory.SharedBudget;
import dev.larder.core.store.KeyDeadlockException;
import dev.larder.core.time.Background;
import java.util.concurrent.CompletionException;

/** The threads and the budget of the caches that belong to no manager. Both start on first use. */
final class Standalone {
  static final Background BACKGROUND =
      new Background(
          requireNonNullElse(
              Standalone.class.getClassLoader(), ClassLoader.getSystemClassLoader()));

  static final Faults FAULTS =
      (message, cause) ->
          cause instanceof KeyDeadlockException
              ? new IllegalStateException(message, cause)
              : new CompletionException(message, cause);

  private Standalone() {}

  static SharedBudget budget() {
    return Lazy.BUDGET;
  }

  private static final class Lazy {
    static final SharedBudget BUDGET = new SharedBudget(Runtime.getRuntime().maxMemory() / 8);

    static {
      BUDGET.guard();
    }
  }
}
