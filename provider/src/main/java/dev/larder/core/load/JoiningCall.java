package dev.larder.core.load;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One call for one key from a thread that may block, but must stay free to stop waiting for others.
 * It runs a load of its own at once, and joins another's by a future.
 */
public final class JoiningCall<K, V> implements Load.Waiter<V> {
  private final Loads<K, V> loads;
  private final K key;
  private final Source<K, V> detached;
  private final CompletableFuture<@Nullable V> result = new CompletableFuture<>();
  private volatile @Nullable Load<K, V> load;
  private volatile boolean owner;

  private JoiningCall(Loads<K, V> loads, K key, Source<K, V> detached) {
    this.loads = loads;
    this.key = key;
    this.detached = detached;
    var unused = result.whenComplete((value, failure) -> leave());
  }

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
    var call = new JoiningCall<>(loads, key, source.detached());
    Load<K, V> own = call.register();
    if (own != null && !blocks) {
      // While another process loads the key, this goes on in the background.
      loads.runner().run(own, key, call.detached, Runner.Mode.WITHOUT_BLOCKING);
    } else if (own != null && !(loads.timesOut() && call.runElsewhere(own))) {
      loads.runner().run(own, key, source, Runner.Mode.CALLERS_THREAD);
    }
    return call.result;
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

  @Override
  public void ended(Outcome<V> outcome) {
    try {
      if (outcome.answers(owner)) {
        result.complete(loads.answer(outcome, owner, Load.Kind.MISS));
        return;
      }
      // The caller's thread has gone on, and this one is not the source's to block.
      Load<K, V> own = result.isDone() ? null : register();
      if (own != null && !runElsewhere(own)) {
        loads
            .runner()
            .offIfBlocking(
                () -> loads.runner().run(own, key, detached, Runner.Mode.WITHOUT_BLOCKING));
      }
    } catch (Throwable failure) {
      result.completeExceptionally(failure);
    }
  }

  /** Returns the load that this call has to run, or null if it has joined one. */
  private @Nullable Load<K, V> register() {
    Load<K, V> own = loads.newLoad(key, Load.Kind.MISS);
    Load<K, V> chosen = loads.register(own);
    boolean owns = chosen.equals(own);
    owner = owns;
    load = chosen;
    chosen.add(this);
    if (result.isDone()) {
      leave();
    }
    if (!owns || loads.timesOut()) {
      loads.endings().watch(chosen);
    }
    return owns ? own : null;
  }

  private boolean runElsewhere(Load<K, V> own) {
    return loads.runElsewhere(() -> loads.runner().run(own, key, detached, Runner.Mode.OWN_THREAD));
  }

  private void leave() {
    Load<K, V> left = load;
    if (left != null && left.leave(this)) {
      loads.runner().offIfBlocking(() -> loads.endings().abandon(left));
    }
  }
}
