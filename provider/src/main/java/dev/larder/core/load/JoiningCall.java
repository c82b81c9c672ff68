package dev.larder.core.load;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * One call for one key from a thread that may block, but must stay free to stop waiting for others.
 * It runs a load of its own at once, and joins another's by a future.
 */
public final class JoiningCall<K, V> {
  private final Loads<K, V> loads;
  private final K key;
  private final Source<K, V> detached;
  private final CompletableFuture<@Nullable V> result = new CompletableFuture<>();

  /** An overdue load is still listened to, since it may well end before its successor. */
  private final List<Seat> seats = new CopyOnWriteArrayList<>();

  private JoiningCall(Loads<K, V> loads, K key, Source<K, V> detached) {
    this.loads = loads;
    this.key = key;
    this.detached = detached;
    var unused = result.whenComplete((value, failure) -> seats.forEach(Seat::leave));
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

  /** The caller's thread has gone on, and this one is not the source's to block. */
  private void startOver() {
    try {
      Load<K, V> own = result.isDone() ? null : register();
      if (own != null && !runElsewhere(own)) {
        Runner<K, V> runner = loads.runner();
        runner.offIfBlocking(() -> runner.run(own, key, detached, Runner.Mode.WITHOUT_BLOCKING));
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
    var seat = new Seat(chosen, owns);
    seats.add(seat);
    chosen.add(seat);
    if (result.isDone()) {
      seat.leave();
    }
    if (!owns || loads.timesOut()) {
      loads.endings().watch(chosen);
    }
    return owns ? own : null;
  }

  private boolean runElsewhere(Load<K, V> own) {
    return loads.runElsewhere(() -> loads.runner().run(own, key, detached, Runner.Mode.OWN_THREAD));
  }

  /** This call's place among one load's waiters. */
  private final class Seat implements Load.Waiter<V> {
    private final Load<K, V> load;
    private final boolean owner;
    private final AtomicBoolean movedOn = new AtomicBoolean();

    Seat(Load<K, V> load, boolean owner) {
      this.load = load;
      this.owner = owner;
    }

    @Override
    public void overdue() {
      if (!owner) {
        moveOn();
      }
    }

    @Override
    public void ended(Outcome<V> outcome) {
      if (!outcome.answers(owner)) {
        moveOn();
      } else if (owner || !seats.get(seats.size() - 1).owner) {
        // A caller whose own source is at work, perhaps in its transaction, waits for that.
        try {
          result.complete(loads.answer(outcome, owner, Load.Kind.MISS));
        } catch (Throwable failure) {
          result.completeExceptionally(failure);
        }
      }
    }

    void leave() {
      if (load.leave(this)) {
        loads.runner().offIfBlocking(() -> loads.endings().abandon(load));
      }
    }

    private void moveOn() {
      if (!movedOn.getAndSet(true)) {
        startOver();
      }
    }
  }
}
