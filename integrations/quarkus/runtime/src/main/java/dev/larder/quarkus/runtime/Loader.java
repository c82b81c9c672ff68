package dev.larder.quarkus.runtime;

import dev.larder.core.load.Source;
import io.smallrye.mutiny.Context;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.Cancellable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One call's method or function, as a source for the core.
 *
 * @param subscription the Mutiny context of the call's subscriber
 * @param blocks whether the method waits for its value
 */
record Loader(
    QuarkusCache cache, Object key, Supplier<Uni<?>> method, Context subscription, boolean blocks)
    implements Source<Object, Object> {

  @Override
  public CompletableFuture<Object> start(Object storedKey) {
    var result = new CompletableFuture<Object>();
    call(result);
    return result;
  }

  @Override
  public boolean keeps(Object value) {
    return !cache.keepsNothing;
  }

  @Override
  public boolean puts() {
    return true;
  }

  @Override
  public Source<Object, Object> detached() {
    // A method that its caller may stop waiting for must not work in that caller's transaction.
    return new Detached(this, new Surroundings(!(blocks && cache.timed)), key.hashCode(), false);
  }

  @Override
  public Source<Object, Object> forRefresh() {
    return detached().forRefresh();
  }

  private void call(CompletableFuture<Object> result) {
    if (result.isDone()) {
      return;
    }
    try {
      Cancellable running =
          method
              .get()
              .subscribe()
              .with(
                  subscription,
                  value -> settle(result, value, null),
                  failure -> settle(result, null, failure));
      var unused =
          result.whenComplete(
              (value, failure) -> {
                if (result.isCancelled()) {
                  running.cancel();
                }
              });
    } catch (Throwable failure) {
      settle(result, null, failure);
    }
  }

  /** The core stores a value on the thread that hands it over, which may take a key's lock. */
  private void settle(
      CompletableFuture<Object> result, @Nullable Object value, @Nullable Throwable failure) {
    var unused =
        cache
            .workers
            .run(
                () -> {
                  if (failure == null) {
                    result.complete(StoredForms.ofValue(value));
                  } else {
                    // The core takes one wrapper off, and the method's own must stay on.
                    result.completeExceptionally(new CompletionException(failure));
                  }
                })
            .whenComplete(
                (nothing, closed) -> {
                  if (closed != null) {
                    result.completeExceptionally(closed);
                  }
                });
  }

  private record Detached(Loader loader, Surroundings around, int keyHashCode, boolean refresh)
      implements Source<Object, Object> {
    @Override
    public CompletableFuture<Object> start(Object storedKey) {
      var result = new CompletableFuture<Object>();
      if (refresh) {
        around.refresh(() -> loader.call(result), loader.blocks, result);
      } else {
        around.load(() -> loader.call(result), result);
      }
      return result;
    }

    /** The caller of a refresh has its arguments back, and may have changed them. */
    @Override
    public boolean keeps(Object value) {
      return loader.keeps(value) && (!refresh || loader.key.hashCode() == keyHashCode);
    }

    @Override
    public boolean puts() {
      return true;
    }

    @Override
    public Source<Object, Object> forRefresh() {
      return new Detached(loader, around, keyHashCode, true);
    }
  }
}
