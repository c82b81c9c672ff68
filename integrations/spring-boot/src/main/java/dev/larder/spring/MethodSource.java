package dev.larder.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.larder.core.load.Source;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Describes a cached method to the load path. */
final class MethodSource implements Source<Object, Object> {
  /**
   * Stands for a value that is not to be stored, and so is not shared either: {@code unless} may
   * have refused it for who the caller is.
   *
   * @param owner the call that may have the value, or null if the method did not run
   */
  record Unshared(@Nullable CachedMethod owner, @Nullable Object value) {}

  private final SpringCache cache;
  private final CachedMethod method;

  MethodSource(SpringCache cache, CachedMethod method) {
    this.cache = cache;
    this.method = method;
  }

  @Override
  public CompletableFuture<@Nullable Object> start(Object key) {
    return call(false);
  }

  @Override
  public boolean keeps(Object value) {
    return !(value instanceof Unshared);
  }

  @Override
  public boolean puts() {
    return true;
  }

  @Override
  public Source<Object, Object> detached() {
    return new Detached(false);
  }

  @Override
  public Source<Object, Object> forRefresh() {
    return new Detached(true);
  }

  private CompletableFuture<@Nullable Object> call(boolean refreshing) {
    try {
      return Futures.then(
          method.call(refreshing),
          (value, failure) ->
              failure == null ? resultOf(value) : failedFuture(MethodFailure.of(failure)));
    } catch (Exception e) {
      return failedFuture(MethodFailure.of(e));
    }
  }

  private CompletableFuture<Object> resultOf(@Nullable Object value) {
    try {
      return completedFuture(
          method.admits(value) ? cache.storedFormOf(value) : new Unshared(method, value));
    } catch (RuntimeException e) {
      return failedFuture(MethodFailure.of(e));
    }
  }

  /** Runs the method in the context that its caller had when this was made. */
  private final class Detached implements Source<Object, Object> {
    private final AtomicReference<@Nullable CompletableFuture<@Nullable Object>> started =
        new AtomicReference<>();
    private final Runnable inContext = cache.callerContext().decorate(this::run);
    private volatile boolean refreshing;

    Detached(boolean refreshing) {
      this.refreshing = refreshing;
    }

    @Override
    public CompletableFuture<@Nullable Object> start(Object key) {
      if (refreshing) {
        cache.whileRefreshing(key, inContext);
      } else {
        inContext.run();
      }
      CompletableFuture<@Nullable Object> result = started.getAndSet(null);
      return result != null
          ? result
          : failedFuture(new IllegalStateException("A TaskDecorator did not run its task"));
    }

    @Override
    public boolean keeps(Object value) {
      return MethodSource.this.keeps(value);
    }

    @Override
    public boolean puts() {
      return true;
    }

    /** A look-up that moved to another thread has found a value, so no load will need this. */
    @Override
    public Source<Object, Object> forRefresh() {
      refreshing = true;
      return this;
    }

    private void run() {
      if (method.hasSameKeyHere()) {
        started.set(call(refreshing));
      } else if (refreshing) {
        started.set(
            failedFuture(new IllegalStateException("The call has another key in the background")));
      } else {
        started.set(completedFuture(new Unshared(null, null)));
      }
    }
  }
}
