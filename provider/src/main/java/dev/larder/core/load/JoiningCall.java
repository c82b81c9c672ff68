package dev.larder.core.load;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One call for one key from a thread that may block, but must stay free to stop waiting for others.
 * It runs a load of its own at once, and joins another's by a future.
 */
public final class JoiningCall {
  private JoiningCall() {}

  /**
   * Returns the value of a key that was missed. However the future ends, the caller leaves.
   *
   * @param blocks whether the source waits for its value
   */
  public static <K, V> CompletableFuture<@Nullable V> start(
      Loads<K, V> loads, K key, Source<K, V> source, boolean blocks) {
    if (loads.isLoadingHere(key)) {
      return loads.loadAsync(key, source, unused -> null);
    }
    V stale = loads.staleWhileBackingOff(key);
    if (stale != null) {
      return CompletableFuture.completedFuture(stale);
    }
    Source<K, V> detached = source.detached();
    var call = new AsyncCall<>(loads, key, detached, own -> runLate(loads, own, key, detached));
    Load<K, V> own = call.join();
    if (own != null && !blocks) {
      // While another process loads the key, this goes on in the background.
      loads.runner().run(own, key, detached, Runner.Mode.WITHOUT_BLOCKING);
    } else if (own != null && !(loads.timesOut() && runElsewhere(loads, own, key, detached))) {
      loads.runner().run(own, key, source, Runner.Mode.CALLERS_THREAD);
    }
    return call.result();
  }

  /** Joins the key's load without ever starting one, or returns null if none is under way. */
  public static <K, V> @Nullable CompletableFuture<@Nullable V> follow(Loads<K, V> loads, K key) {
    Load<K, V> running = loads.running(key);
    if (running == null) {
      return null;
    }
    var result = new CompletableFuture<@Nullable V>();
    running.add(
        outcome -> {
          try {
            // An expired value stands in only for those who came with a source.
            result.complete(
                outcome.answers(false) ? loads.answer(outcome, false, Load.Kind.RELOAD) : null);
          } catch (Throwable failure) {
            result.completeExceptionally(failure);
          }
        });
    return result;
  }

  /** The caller's thread has gone on, and this one is not the source's to block. */
  private static <K, V> void runLate(
      Loads<K, V> loads, Load<K, V> own, K key, Source<K, V> source) {
    if (!runElsewhere(loads, own, key, source)) {
      loads.runner().run(own, key, source, Runner.Mode.WITHOUT_BLOCKING);
    }
  }

  private static <K, V> boolean runElsewhere(
      Loads<K, V> loads, Load<K, V> own, K key, Source<K, V> source) {
    return loads.runElsewhere(() -> loads.runner().run(own, key, source, Runner.Mode.OWN_THREAD));
  }
}
