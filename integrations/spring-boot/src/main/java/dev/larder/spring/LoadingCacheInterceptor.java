package dev.larder.spring;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Objects;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheErrorHandler;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.core.PriorityOrdered;

/**
 * Spring's interceptor, except that a cache gets to know the call that it is looked up for. Spring
 * shows it only keys and values, from which it could neither refresh nor notice a failing method.
 * Conditions, keys, puts and evictions all remain Spring's work.
 */
@SuppressWarnings("serial")
final class LoadingCacheInterceptor extends CacheInterceptor {
  /** Takes a call to {@link #getOperationContext}, for which Spring has no parameter. */
  private static final ThreadLocal<@Nullable Call> STARTING = new ThreadLocal<>();

  /** Replaces Spring's interceptor, but not an application's own subclass of it. */
  static final class Installer implements BeanPostProcessor, PriorityOrdered {
    private final BeanFactory beans;

    Installer(BeanFactory beans) {
      this.beans = beans;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
      return bean.getClass() == CacheInterceptor.class
          ? new LoadingCacheInterceptor((CacheInterceptor) bean, beans)
          : bean;
    }

    /** The interceptor is made as soon as the first proxy is, so this must be there before. */
    @Override
    public int getOrder() {
      return LOWEST_PRECEDENCE;
    }
  }

  private LoadingCacheInterceptor(CacheInterceptor original, BeanFactory beans) {
    configure(
        original::getErrorHandler, original::getKeyGenerator, original::getCacheResolver, null);
    setCacheOperationSource(original.getCacheOperationSource());
    setBeanFactory(beans);
  }

  @Override
  public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
    Object target = invocation.getThis();
    Call call =
        invocation instanceof ProxyMethodInvocation repeatable ? new Call(repeatable) : null;
    Call enclosing = STARTING.get();
    STARTING.set(call);
    try {
      return call == null || target == null
          ? super.invoke(invocation)
          : call.returning(
              execute(call, target, invocation.getMethod(), invocation.getArguments()));
    } catch (ThrowableWrapper wrapper) {
      throw wrapper.getOriginal();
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
