package dev.larder.core.load;

import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One caller's future for one key. However that future ends, the caller leaves the load. */
final class AsyncCall<K, V> {
  private final Loads<K, V> loads;
  private final K key;
  private final CompletableFuture<@Nullable V> result = new CompletableFuture<>();
  private volatile Source<K, V> source;
  private volatile boolean detached;

  /** An overdue load is still listened to, since it may well end before its successor. */
  private final Queue<Membership> joined = new ConcurrentLinkedQueue<>();

  /** Runs the loads that fall to this call, if its source may block. */
  private final @Nullable Consumer<Load<K, V>> runOwn;

  private volatile boolean ownsLatest;

  AsyncCall(Loads<K, V> loads, K key, Source<K, V> source) {
    this(loads, key, source, null);
  }

  /** With {@code runOwn}, the source must be detached already. */
  AsyncCall(Loads<K, V> loads, K key, Source<K, V> source, @Nullable Consumer<Load<K, V>> runOwn) {
    this.loads = loads;
    this.key = key;
    this.source = source;
    this.runOwn = runOwn;
    detached = runOwn != null;
    var unused = result.whenComplete((value, failure) -> leave());
  }

  CompletableFuture<@Nullable V> result() {
    return result;
  }

  CompletableFuture<@Nullable V> start(Function<Source<K, V>, @Nullable V> lookUp) {
    failingWith(
        () -> {
          // Asked before any change of thread, which would hide that the source asks for its own
          // key.
          if (loads.isLoadingHere(key)) {
            relay(source.start(key));
            return;
          }
          if (loads.usesLevel()) {
            detach();
          }
          loads.runner().offIfBlocking(() -> failingWith(() -> findOrLoad(lookUp)));
        });
    return result;
  }

  private void findOrLoad(Function<Source<K, V>, @Nullable V> lookUp) {
    V value = lookUp.apply(source);
    if (value == null) {
      value = loads.staleWhileBackingOff(key);
    }
    if (value == null) {
      load();
    } else {
      result.complete(value);
    }
  }

  private void load() {
    Load<K, V> own = result.isDone() ? null : join();
    if (own != null && runOwn != null) {
      runOwn.accept(own);
    } else if (own != null) {
      loads.runner().run(own, key, source, Runner.Mode.WITHOUT_BLOCKING);
    }
  }

  /** Joins the key's load, and returns it if it is this call's to run. */
  @Nullable Load<K, V> join() {
    Load<K, V> own = loads.newLoad(key, Load.Kind.MISS);
    Load<K, V> chosen = loads.register(own);
    var membership = new Membership(chosen, chosen.equals(own));
    if (!membership.owner) {
      // Should this caller have to load after all, that will be on another thread.
      detach();
    }
    ownsLatest = membership.owner;
    joined.add(membership);
    chosen.add(membership);
    if (result.isDone()) {
      leave();
    }
    if (!membership.owner || loads.timesOut()) {
      loads.endings().watch(chosen);
    }
    return membership.owner ? own : null;
  }

  private void detach() {
    if (!detached) {
      source = source.detached();
      detached = true;
    }
  }

  private void leave() {
    for (Membership membership : joined) {
      if (membership.load.leave(membership)) {
        loads.runner().offIfBlocking(() -> loads.endings().abandon(membership.load));
      }
    }
  }

  private void relay(CompletableFuture<? extends @Nullable V> future) {
    var unused =
        future.whenComplete(
            (value, failure) -> {
              if (failure == null) {
                result.complete(value);
              } else {
                result.completeExceptionally(failure);
              }
            });
  }

  private void failingWith(Runnable step) {
    try {
      step.run();
    } catch (Throwable failure) {
      result.completeExceptionally(failure);
    }
  }

  private final class Membership implements Load.Waiter<V> {
    final Load<K, V> load;
    final boolean owner;
    private final AtomicBoolean startedOver = new AtomicBoolean();

    Membership(Load<K, V> load, boolean owner) {
      this.load = load;
      this.owner = owner;
    }

    @Override
    public void overdue() {
      if (!owner) {
        startOver();
      }
    }

    @Override
    public void ended(Outcome<V> outcome) {
      if (!outcome.answers(owner)) {
        startOver();
      } else if (!result.isDone() && (owner || runOwn == null || !ownsLatest)) {
        // A caller whose own source may be at work, perhaps in its transaction, waits for that.
        failingWith(() -> result.complete(loads.answer(outcome, owner, Load.Kind.MISS)));
      }
    }

    private void startOver() {
      if (!startedOver.getAndSet(true)) {
        loads.runner().offIfBlocking(() -> failingWith(AsyncCall.this::load));
      }
    }
  }
}
