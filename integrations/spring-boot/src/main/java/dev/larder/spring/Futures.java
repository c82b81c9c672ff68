package dev.larder.spring;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Stages that pass a cancellation back to the future they came from, as the JDK's do not. */
final class Futures {
  private Futures() {}

  /** Continues with the future that {@code next} makes of a value or a failure. */
  static CompletableFuture<@Nullable Object> then(
      CompletableFuture<?> first,
      BiFunction<@Nullable Object, @Nullable Throwable, CompletableFuture<?>> next) {
    var result = new CompletableFuture<@Nullable Object>();
    cancelWith(result, first);
    var unused =
        first.whenComplete(
            (value, failure) -> {
              try {
                if (!result.isDone()) {
                  relay(next.apply(value, failure), result);
                }
              } catch (Throwable thrown) {
                result.completeExceptionally(thrown);
              }
            });
    return result;
  }

  static CompletableFuture<@Nullable Object> map(
      CompletableFuture<?> first, UnaryOperator<@Nullable Object> change) {
    return then(
        first,
        (value, failure) ->
            failure == null
                ? CompletableFuture.completedFuture(change.apply(value))
                : CompletableFuture.failedFuture(failure));
  }

  /** Cancels {@code origin} if {@code derived} ends first, by a cancellation or a time-out. */
  static void cancelWith(CompletableFuture<?> derived, Future<?> origin) {
    var unused = derived.whenComplete((value, failure) -> origin.cancel(false));
  }

  private static void relay(CompletableFuture<?> from, CompletableFuture<@Nullable Object> to) {
    cancelWith(to, from);
    var unused =
        from.whenComplete(
            (value, failure) -> {
              if (failure == null) {
                to.complete(value);
              } else {
                to.completeExceptionally(failure);
              }
            });
  }
}
