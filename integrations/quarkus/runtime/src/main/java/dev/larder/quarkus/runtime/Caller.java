package dev.larder.quarkus.runtime;

import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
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
   * Returns a Uni that starts the work for each subscriber. Cancelling it leaves the work alone.
   */
  <T extends @Nullable Object> Uni<T> uni(
      Function<io.smallrye.mutiny.Context, CompletableFuture<T>> work) {
    return Uni.createFrom()
        .emitter(
            emitter ->
                resume(
                    work.apply(emitter.context()),
                    (item, failure) -> {
                      if (failure == null) {
                        emitter.complete(item);
                      } else {
                        emitter.fail(failure);
                      }
                    }));
  }

  /** Hands the outcome to {@code next} in this caller's context: at once, if that is possible. */
  @SuppressWarnings("FutureReturnValueIgnored") // The failure goes to next.
  <T extends @Nullable Object> void resume(
      CompletableFuture<T> future, BiConsumer<T, @Nullable Throwable> next) {
    if (future.isDone() && (context == null || context.equals(Vertx.currentContext()))) {
      future.whenComplete(next);
    } else {
      future.whenComplete((item, failure) -> dispatch(() -> next.accept(item, failure)));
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
