package dev.larder.spring;

import dev.larder.spring.LoadingCacheInterceptor.Operation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheOperationInvoker;
import org.springframework.cache.interceptor.CachePutOperation;
import org.springframework.cache.interceptor.CacheableOperation;

/** One call of an annotated method, which a cache may answer, put off or make again later. */
final class Call implements CacheOperationInvoker {
  private final ProxyMethodInvocation invocation;
  private final @Nullable Object missedKey;
  private final List<Operation> puts = new ArrayList<>();
  private int operations;
  private int cachesToLookIn;

  /** An invocation goes through its advice only once, so each run takes a copy of this one. */
  private @Nullable ProxyMethodInvocation pristine;

  private volatile @Nullable Supplier<@Nullable Object> load;

  /**
   * Needs none of Spring's wrapping, in which a {@code Flux} of version 6 can be read only once.
   */
  private @Nullable Object finalResult;

  private volatile boolean answeredByCache;
  private volatile @Nullable Future<?> wait;

  /** Takes the key that a {@link ShortPath} has already looked for, if it has. */
  Call(ProxyMethodInvocation invocation, @Nullable Object missedKey) {
    this.invocation = invocation;
    this.missedKey = missedKey;
  }

  /** Returns the caches that Spring is to use for an operation of this call. */
  Collection<? extends Cache> enlist(Operation operation, Collection<? extends Cache> caches) {
    operations++;
    if (operation.getOperation() instanceof CachePutOperation) {
      puts.add(operation);
    }
    if (!(operation.getOperation() instanceof CacheableOperation cacheable)) {
      return caches;
    }
    cachesToLookIn += caches.size();
    boolean hidesCancellation = cacheable.isSync() && returnsFuture();
    List<Cache> views = new ArrayList<>(caches.size());
    for (Cache cache : caches) {
      SpringCache ours = CallsCache.oursBehind(cache);
      if (ours != null && (ours.needsTheMethod() || hidesCancellation)) {
        pristine = (ProxyMethodInvocation) invocation.invocableClone();
        views.add(new CallsCache(this, operation, cache, ours));
      } else {
        views.add(cache);
      }
    }
    return views;
  }

  /** Is what Spring calls on a miss. */
  @Override
  public @Nullable Object invoke() {
    Supplier<@Nullable Object> throughCache = load;
    if (throughCache == null) {
      return runMethod();
    }
    Object result = throughCache.get();
    if (operations == 1 && looksInOneCache()) {
      finalResult = result;
    }
    return result;
  }

  /** Runs the method under the advice that lies inside the cache's, on any thread. */
  @Nullable Object runMethod() {
    return run(pristine == null ? invocation : pristine.invocableClone());
  }

  static @Nullable Object run(MethodInvocation invocation) {
    try {
      // AspectJ-style advice looks for the invocation on the thread.
      return ExposeInvocationInterceptor.INSTANCE.invoke(invocation);
    } catch (Throwable thrown) {
      throw new ThrowableWrapper(thrown);
    }
  }

  /**
   * Has a miss answered by a cache's load, and returns false if another cache does that already.
   */
  boolean loadThrough(Supplier<@Nullable Object> cache) {
    if (load != null) {
      return false;
    }
    load = cache;
    return true;
  }

  /** Notes the caller's place in a load, so that ending the returned future gives it up. */
  <T extends Future<?>> T waitingIn(T future) {
    wait = future;
    return future;
  }

  @Nullable Object returning(@Nullable Object result) {
    if (finalResult != null) {
      return finalResult;
    }
    Future<?> place = wait;
    if (place != null && result instanceof CompletableFuture<?> future) {
      Futures.cancelWith(future, place);
    }
    return result;
  }

  void answeredByCache(boolean answered) {
    answeredByCache = answered;
  }

  boolean wasAnsweredByCache() {
    return answeredByCache;
  }

  boolean looksInOneCache() {
    return cachesToLookIn == 1;
  }

  /** Returns whether a {@code @CachePut} has the method run even on a hit. */
  boolean alwaysRuns() {
    return !puts.isEmpty() && puts.stream().anyMatch(Operation::mayApply);
  }

  boolean returnsFuture() {
    return CompletableFuture.class.isAssignableFrom(method().getReturnType());
  }

  Method method() {
    return invocation.getMethod();
  }

  @Nullable Object[] arguments() {
    return invocation.getArguments();
  }

  @Nullable Object missedKey() {
    return missedKey;
  }
}
