package dev.larder.spring;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.cache.Cache;
import org.springframework.cache.Cache.ValueWrapper;
import org.springframework.cache.interceptor.CacheErrorHandler;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationInvoker;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.core.PriorityOrdered;

/**
 * Spring's interceptor, except that a cache gets to know the call that it is looked up for. Spring
 * shows it only keys and values, from which it could neither refresh nor notice a failing method.
 * Conditions, keys, puts and evictions all remain Spring's work, unless a method is so plain that
 * it has a {@link ShortPath}.
 */
@SuppressWarnings("serial")
final class LoadingCacheInterceptor extends CacheInterceptor {
  /** Takes a call to {@link #getOperationContext}, for which Spring has no parameter. */
  private static final ThreadLocal<@Nullable Call> STARTING = new ThreadLocal<>();

  /** Replaces Spring's interceptor, but not an application's own subclass of it. */
  static final class Installer implements BeanPostProcessor, PriorityOrdered {
    private final BeanFactory beans;
    private final boolean wantsShortPaths;

    Installer(BeanFactory beans, boolean wantsShortPaths) {
      this.beans = beans;
      this.wantsShortPaths = wantsShortPaths;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
      return bean.getClass() == CacheInterceptor.class
          ? new LoadingCacheInterceptor((CacheInterceptor) bean, beans, wantsShortPaths)
          : bean;
    }

    /** The interceptor is made as soon as the first proxy is, so this must be there before. */
    @Override
    public int getOrder() {
      return LOWEST_PRECEDENCE;
    }
  }

  private final boolean wantsShortPaths;

  /** Is null until the application's beans exist. Spring caches nothing before that. */
  private volatile @Nullable ShortPaths shortPaths;

  private LoadingCacheInterceptor(
      CacheInterceptor original, BeanFactory beans, boolean wantsShortPaths) {
    this.wantsShortPaths = wantsShortPaths;
    configure(
        original::getErrorHandler, original::getKeyGenerator, original::getCacheResolver, null);
    setCacheOperationSource(original.getCacheOperationSource());
    setBeanFactory(beans);
  }

  @Override
  public void afterSingletonsInstantiated() {
    super.afterSingletonsInstantiated();
    shortPaths = wantsShortPaths ? new ShortPaths(this) : null;
  }

  @Override
  public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
    Object target = invocation.getThis();
    if (target == null || !(invocation instanceof ProxyMethodInvocation repeatable)) {
      return withoutCall(invocation);
    }
    ShortPaths paths = shortPaths;
    ShortPath path =
        paths == null || logger.isTraceEnabled()
            ? null
            : paths.find(invocation.getMethod(), target);
    try {
      return path == null ? inFull(repeatable, target) : path.call(repeatable, target);
    } catch (ThrowableWrapper wrapper) {
      throw wrapper.getOriginal();
    }
  }

  /** Leaves a whole call to Spring. */
  @Nullable Object inFull(ProxyMethodInvocation invocation, Object target) {
    var call = new Call(invocation, null);
    return call.returning(execute(call, call, target));
  }

  /** Leaves to Spring the rest of a call whose key has been looked up in vain. */
  @Nullable Object afterMiss(
      ProxyMethodInvocation invocation, Object target, Object key, CacheOperationInvoker method) {
    return execute(new Call(invocation, key), method, target);
  }

  /** Has Spring fix the operation's key generator and resolver now, as a call in full would. */
  void settle(CacheOperation operation, Method method, Class<?> targetClass) {
    getCacheOperationMetadata(operation, method, targetClass);
  }

  @Override
  protected @Nullable ValueWrapper doGet(Cache cache, Object key) {
    Call call = STARTING.get();
    return call != null && call.missedKey() != null ? null : lookUp(cache, key);
  }

  // Spring's own steps, each under the application's error handler.

  @Nullable ValueWrapper lookUp(Cache cache, Object key) {
    return super.doGet(cache, key);
  }

  @Nullable Object load(Cache cache, Object key, Callable<@Nullable Object> method) {
    return doGet(cache, key, method);
  }

  void store(Cache cache, Object key, @Nullable Object value) {
    doPut(cache, key, value);
  }

  private @Nullable Object execute(Call call, CacheOperationInvoker method, Object target) {
    Call enclosing = STARTING.get();
    STARTING.set(call);
    try {
      return execute(method, target, call.method(), call.arguments());
    } finally {
      STARTING.set(enclosing);
    }
  }

  private @Nullable Object withoutCall(MethodInvocation invocation) throws Throwable {
    Call enclosing = STARTING.get();
    STARTING.set(null);
    try {
      return super.invoke(invocation);
    } finally {
      STARTING.set(enclosing);
    }
  }

  @Override
  protected CacheOperationContext getOperationContext(
      CacheOperation operation,
      Method method,
      @Nullable Object[] arguments,
      Object target,
      Class<?> targetClass) {
    Call call = STARTING.get();
    return call == null
        ? super.getOperationContext(operation, method, arguments, target, targetClass)
        : new Operation(
            getCacheOperationMetadata(operation, method, targetClass), arguments, target, call);
  }

  /** One annotation's part in one call. */
  final class Operation extends CacheOperationContext {
    private final CacheOperationMetadata metadata;
    private final @Nullable Object[] arguments;
    private final Call call;
    private final Collection<? extends Cache> caches;

    private Operation(
        CacheOperationMetadata metadata, @Nullable Object[] arguments, Object target, Call call) {
      super(metadata, arguments, target);
      this.metadata = metadata;
      this.arguments = arguments;
      this.call = call;
      this.caches = call.enlist(this, super.getCaches());
    }

    @Override
    protected Collection<? extends Cache> getCaches() {
      return caches;
    }

    /** The method may have changed the arguments since. */
    @Override
    protected @Nullable Object generateKey(@Nullable Object result) {
      Object missed = call.missedKey();
      return missed != null ? missed : super.generateKey(result);
    }

    /** A value that did not come from this very call may be stale, and must not spread. */
    @Override
    protected boolean canPutToCache(@Nullable Object value) {
      return !call.wasAnsweredByCache() && passesUnless(value);
    }

    boolean passesUnless(@Nullable Object value) {
      return super.canPutToCache(value);
    }

    /** A condition on the result makes Spring call the method to find out. */
    boolean mayApply() {
      return getOperation().getCondition().contains("#result") || isConditionPassing(null);
    }

    /** Works the key and the caches out afresh, from what this thread sees now. */
    boolean leadsTo(Cache cache, Object key) {
      var afresh = new Afresh(metadata, arguments, getTarget());
      return afresh.uses(cache) && Objects.equals(key, afresh.key());
    }

    CacheErrorHandler errorHandler() {
      return getErrorHandler();
    }
  }

  private final class Afresh extends CacheOperationContext {
    Afresh(CacheOperationMetadata metadata, @Nullable Object[] arguments, Object target) {
      super(metadata, arguments, target);
    }

    boolean uses(Cache cache) {
      return getCaches().stream().anyMatch(each -> each.getNativeCache() == cache.getNativeCache());
    }

    @Nullable Object key() {
      return generateKey(null);
    }
  }
}
