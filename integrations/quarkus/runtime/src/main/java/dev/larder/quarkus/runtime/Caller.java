package dev.larder.quarkus.runtime;

import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The Vert.x context that a call came from, and must go on in. A context carries its request's
 * identity and scoped beans, so a caller must never continue on that of the one who ran the load.
 */
final class Caller {
  private final @Nullable Context context;

  private Caller(@Nullable Context context) {
    this.context = context;
  }

  static Caller current() {
    return new Caller(Vertx.currentContext());
  }

  /**
   * Returns the caller of an operation that interceptors await. A worker context runs one task at a
   * time, so a result sent there would queue behind the very task that waits for it.
   */
  static Caller awaiting() {
    Context context = Vertx.currentContext();
    return new Caller(context != null && context.isWorkerContext() ? null : context);
  }

  /**
   * Returns a Uni that starts the work for each subscriber, and emits its stored value in this
   * caller's context: at once, if that is possible. A subscriber's cancellation cancels the future.
   */
  <T> Uni<T> uni(Function<io.smallrye.mutiny.Context, CompletableFuture<?>> work) {
    return Uni.createFrom()
        .emitter(
            emitter -> {
              CompletableFuture<?> future = work.apply(emitter.context());
              boolean done = future.isDone();
              if (!done) {
                emitter.onTermination(() -> future.cancel(false));
              }
              boolean here = done && (context == null || context.equals(Vertx.currentContext()));
              Executor place = here ? Runnable::run : this::dispatch;
              var unused =
                  future.whenComplete(
                      (stored, failure) -> place.execute(() -> emit(emitter, stored, failure)));
            });
  }

  @SuppressWarnings("unchecked") // The API leaves it to callers to keep a key to one value type.
  private static <T> void emit(
      UniEmitter<? super T> emitter, @Nullable Object stored, @Nullable Throwable failure) {
    if (failure == null) {
      emitter.complete((T) StoredForms.toValue(stored));
    } else {
      emitter.fail(failure);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task passes its failures on itself.
  private void dispatch(Runnable task) {
    Context foreign = Vertx.currentContext();
    if (context != null) {
      context.runOnContext(ignored -> task.run());
    } else if (foreign == null) {
      task.run();
    } else if (foreign.isWorkerContext()) {
      CompletableFuture.runAsync(task); // A duplicate would share the worker's queue.
    } else {
      VertxContext.createNewDuplicatedContext(foreign).runOnContext(ignored -> task.run());
    }
  }
}
