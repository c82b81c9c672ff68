package dev.larder.core.load;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One caller's future for one key. However that future ends, the caller leaves the load. */
final class AsyncCall<K, V> implements Load.Waiter<V> {
  private final Loads<K, V> loads;
  private final K key;
  private final CompletableFuture<@Nullable V> result = new CompletableFuture<>();
  private volatile Source<K, V> source;
  private volatile @Nullable Load<K, V> load;
  private volatile boolean owner;

  AsyncCall(Loads<K, V> loads, K key, Source<K, V> source) {
    this.loads = loads;
    this.key = key;
    this.source = source;
  }

  CompletableFuture<@Nullable V> start(Function<Source<K, V>, @Nullable V> lookUp) {
    var unused = result.whenComplete((value, failure) -> leave());
    failingWith(
        () -> {
          // Asked before any change of thread, which would hide that the source asks for its own
          // key.
          if (loads.isLoadingHere(key)) {
            relay(source.start(key));
            return;
          }
          if (loads.usesLevel()) {
            source = source.detached();
          }
          loads.runner().offIfBlocking(() -> failingWith(() -> findOrLoad(lookUp)));
        });
    return result;
  }

  @Override
  public void ended(Outcome<V> outcome) {
    if (outcome.answers(owner)) {
      failingWith(() -> result.complete(loads.answer(outcome, owner, Load.Kind.MISS)));
    } else {
      loads.runner().offIfBlocking(() -> failingWith(this::load));
    }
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
    if (result.isDone()) {
      return;
    }
    Load<K, V> own = loads.newLoad(key, Load.Kind.MISS);
    Load<K, V> chosen = loads.register(own);
    boolean owns = chosen.equals(own);
    owner = owns;
    load = chosen;
    chosen.add(this);
    if (result.isDone()) {
      leave();
    }
    if (owns) {
      loads.runner().run(own, key, source, Runner.Mode.WITHOUT_BLOCKING);
    } else {
      loads.endings().watch(chosen);
    }
  }

  private void leave() {
    Load<K, V> left = load;
    if (left != null && left.leave(this)) {
      loads.runner().offIfBlocking(() -> loads.endings().abandon(left));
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
}
