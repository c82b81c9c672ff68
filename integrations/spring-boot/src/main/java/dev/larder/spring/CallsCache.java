package dev.larder.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.larder.spring.LoadingCacheInterceptor.Operation;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.Cache;
import org.springframework.cache.transaction.TransactionAwareCacheDecorator;
import org.springframework.core.KotlinDetector;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * A cache as Spring sees it for one {@code @Cacheable} call.
 *
 * <p>Without {@code sync}, Spring looks up, calls and puts. Here the look-up may start a refresh.
 * Where the cache has to see the call itself, the look-up reports a miss, Spring's call becomes the
 * cache's load, and Spring's put is dropped, since the load has stored what it should.
 */
final class CallsCache implements Cache {
  private final Call call;
  private final Operation operation;
  private final Cache resolved;
  private final SpringCache cache;
  private volatile boolean loads;

  CallsCache(Call call, Operation operation, Cache resolved, SpringCache cache) {
    this.call = call;
    this.operation = operation;
    this.resolved = resolved;
    this.cache = cache;
  }

  /** Any other decorator may change keys or values, and so cannot be gone around. */
  static @Nullable SpringCache oursBehind(Cache cache) {
    Cache bare =
        cache instanceof TransactionAwareCacheDecorator decorator
            ? decorator.getTargetCache()
            : cache;
    return bare instanceof SpringCache ours ? ours : null;
  }

  @Override
  public @Nullable ValueWrapper get(Object key) {
    if (call.alwaysRuns()) {
      return resolved.get(key);
    }
    ReturnStyle style =
        KotlinDetector.isSuspendingFunction(call.method())
            ? ReactiveStyle.ofSuspendingFunction()
            : ReturnStyle.BLOCKING;
    var lookUp = new LookUp(call, this, cache, key);
    return leavesItToTheLoad(lookUp, style) ? null : cache.find(key, lookUp.method(style));
  }

  @Override
  public @Nullable CompletableFuture<?> retrieve(Object key) {
    if (call.alwaysRuns()) {
      return resolved.retrieve(key);
    }
    ReturnStyle style =
        call.returnsFuture() ? ReturnStyle.FUTURE : ReactiveStyle.of(call.method().getReturnType());
    var lookUp = new LookUp(call, this, cache, key);
    return leavesItToTheLoad(lookUp, style) ? null : cache.findAsync(key, lookUp.method(style));
  }

  @Override
  public <T> @Nullable T get(Object key, Callable<T> method) {
    return SpringCache.asExpected(
        cache.get(key, withKeyCheck(key, refreshing -> completedFuture(method.call())), method));
  }

  @Override
  public <T> CompletableFuture<T> retrieve(Object key, Supplier<CompletableFuture<T>> method) {
    CachedMethod checked = withKeyCheck(key, refreshing -> method.get());
    return SpringCache.asExpected(
        call.waitingIn(cache.getAsync(key, checked, CompletableFuture::failedFuture)));
  }

  @Override
  public void put(Object key, @Nullable Object value) {
    if (!loads) {
      resolved.put(key, value);
    }
  }

  @Override
  public String getName() {
    return resolved.getName();
  }

  @Override
  public Object getNativeCache() {
    return resolved.getNativeCache();
  }

  @Override
  public <T> @Nullable T get(Object key, @Nullable Class<T> type) {
    return resolved.get(key, type);
  }

  @Override
  public void evict(Object key) {
    resolved.evict(key);
  }

  @Override
  public void clear() {
    resolved.clear();
  }

  /** Returns false if {@code unless} refuses the value, or if it has to wait for a commit. */
  boolean storesAtOnce(Object key, @Nullable Object value) {
    if (!operation.passesUnless(value)) {
      return false;
    }
    if (resolved instanceof TransactionAwareCacheDecorator
        && TransactionSynchronizationManager.isSynchronizationActive()) {
      resolved.put(key, value);
      return false;
    }
    return true;
  }

  /**
   * A key may hold something that this thread lacks, such as a tenant, or the caller may have
   * changed an argument since. The method would then load another key's value.
   */
  boolean isReachedFromHere(Object key) {
    if (!cache.needsTheMethod()) {
      return true;
    }
    RuntimeException failure = null;
    try {
      if (operation.leadsTo(resolved, key)) {
        return true;
      }
    } catch (RuntimeException e) {
      failure = e;
    }
    cache.warnOfOtherKey(call.method(), failure);
    return false;
  }

  void handleGetError(RuntimeException failure, Object key) {
    operation.errorHandler().handleCacheGetError(failure, resolved, key);
  }

  void handlePutError(RuntimeException failure, Object key, @Nullable Object value) {
    operation.errorHandler().handleCachePutError(failure, resolved, key, value);
  }

  /** Arranges the load if one is needed, and returns whether it makes a look-up needless. */
  private boolean leavesItToTheLoad(LookUp lookUp, ReturnStyle style) {
    // A publisher's context is known only once it is subscribed to, and a refresh needs it too.
    boolean needed =
        cache.guardsLoads() || (style != ReturnStyle.BLOCKING && style != ReturnStyle.FUTURE);
    loads = needed && call.loadThrough(() -> style.answer(lookUp));
    return loads && call.looksInOneCache();
  }

  private CachedMethod withKeyCheck(Object key, CachedMethod method) {
    return new CachedMethod() {
      @Override
      public CompletableFuture<?> call(boolean refreshing) throws Exception {
        return method.call(refreshing);
      }

      @Override
      public boolean hasSameKeyHere() {
        return isReachedFromHere(key);
      }
    };
  }
}
