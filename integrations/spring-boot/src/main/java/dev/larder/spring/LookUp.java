package dev.larder.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.Cache.ValueRetrievalException;

/**
 * A call without {@code sync} that asks one cache for one key. If the call has several caches,
 * Spring has missed in all of them before it comes to a load.
 */
final class LookUp {
  private final Call call;
  private final CallsCache view;
  private final SpringCache cache;
  private final Object key;

  LookUp(Call call, CallsCache view, SpringCache cache, Object key) {
    this.call = call;
    this.view = view;
    this.cache = cache;
    this.key = key;
  }

  Class<?> returnType() {
    return call.method().getReturnType();
  }

  SpringCache.Place place() {
    return new SpringCache.Place(cache, key);
  }

  /** Runs the method with no part for the cache. */
  CompletableFuture<?> bypass(ReturnStyle style) {
    return new Run(style).call(false);
  }

  CachedMethod method(ReturnStyle style) {
    return new Run(style);
  }

  @Nullable Object load(ReturnStyle style) {
    var run = new Run(style);
    try {
      return run.answeredWith(
          call.looksInOneCache()
              ? cache.get(key, run, call::runMethod)
              : cache.load(key, run, call::runMethod));
    } catch (ValueRetrievalException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } catch (RuntimeException cacheFailure) {
      return run.answeredWith(run.recoverFrom(cacheFailure).join());
    }
  }

  CompletableFuture<@Nullable Object> loadAsync(ReturnStyle style) {
    var run = new Run(style);
    CompletableFuture<?> value =
        call.looksInOneCache()
            ? cache.getAsync(key, run, run::recoverFrom)
            : cache.loadAsync(key, run, run::recoverFrom);
    return call.waitingIn(Futures.map(value, run::answeredWith));
  }

  private record Result(@Nullable Object value) {}

  private final class Run implements CachedMethod {
    private final ReturnStyle style;
    private volatile @Nullable Result own;

    Run(ReturnStyle style) {
      this.style = style;
    }

    @Override
    public CompletableFuture<?> call(boolean refreshing) {
      return style.valueOf(call.runMethod(), refreshing);
    }

    @Override
    public boolean admits(@Nullable Object value) {
      own = new Result(value);
      return view.storesAtOnce(key, value);
    }

    @Override
    public boolean hasSameKeyHere() {
      return view.isReachedFromHere(key);
    }

    /** Goes on as Spring does when the application's error handler swallows a cache's failure. */
    CompletableFuture<?> recoverFrom(RuntimeException cacheFailure) {
      Result result = own;
      if (result != null) {
        view.handlePutError(cacheFailure, key, result.value);
        return completedFuture(result.value);
      }
      view.handleGetError(cacheFailure, key);
      return Futures.map(
          call(false),
          value -> {
            own = new Result(value);
            return value;
          });
    }

    @Nullable Object answeredWith(@Nullable Object value) {
      Result result = own;
      call.answeredByCache(result == null || result.value != value);
      return value;
    }
  }
}
