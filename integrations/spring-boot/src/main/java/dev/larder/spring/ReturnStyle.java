package dev.larder.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** How a kind of method returns its value, which the cache holds bare, just as Spring stores it. */
interface ReturnStyle {
  ReturnStyle BLOCKING =
      new ReturnStyle() {
        @Override
        public CompletableFuture<?> valueOf(@Nullable Object returned, boolean refreshing) {
          return completedFuture(ObjectUtils.unwrapOptional(returned));
        }

        @Override
        public @Nullable Object answer(LookUp lookUp) {
          Object value = lookUp.load(this);
          boolean wraps = lookUp.returnType() == Optional.class && !(value instanceof Optional);
          return wraps ? Optional.ofNullable(value) : value;
        }
      };

  ReturnStyle FUTURE =
      new ReturnStyle() {
        @Override
        public CompletableFuture<?> valueOf(@Nullable Object returned, boolean refreshing) {
          // The cache cancels what it gives up, but the method may share its future with others.
          return returned instanceof CompletableFuture<?> future
              ? future.copy()
              : completedFuture(null);
        }

        @Override
        public CompletableFuture<?> answer(LookUp lookUp) {
          return lookUp.loadAsync(this);
        }
      };

  /** Returns the value in what the method returned. */
  CompletableFuture<?> valueOf(@Nullable Object returned, boolean refreshing);

  /** Returns what the caller is to get in place of the method's own result. */
  @Nullable Object answer(LookUp lookUp);
}
