package dev.larder.spring;

import static org.springframework.util.StringUtils.hasText;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheableOperation;
import org.springframework.cache.interceptor.SimpleKeyGenerator;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ReactiveAdapterRegistry;

/**
 * A blocking method with one {@code @Cacheable} on one cache, whose look-up needs no expression to
 * be evaluated and no bean to be asked.
 *
 * @param keyArgument the index of the argument that is the key, or {@link #ALL_ARGUMENTS}
 */
record PlainCacheable(
    String cacheName, int keyArgument, boolean sync, Unless unless, boolean returnsOptional) {

  /** When a result is kept out of the cache. */
  enum Unless {
    NEVER,
    NULL,
    EXPRESSION
  }

  private static final int ALL_ARGUMENTS = -1;

  /** In an expression, {@code #root} and {@code #this} are never parameters. */
  private static final Pattern VARIABLE = Pattern.compile(" *#(?!root\\b|this\\b)([a-zA-Z]\\w*) *");

  private static final Pattern RESULT_IS_NULL = Pattern.compile(" *#result *== *null *");

  /**
   * Returns null if the method is not that plain.
   *
   * @param hasDefaultKeys whether the key generator is Spring's own
   */
  static @Nullable PlainCacheable of(
      Method method,
      Class<?> targetClass,
      Collection<CacheOperation> operations,
      boolean hasDefaultKeys) {
    if (operations.size() != 1
        || !(operations.iterator().next() instanceof CacheableOperation operation)
        || !isPlain(operation)
        || !isPlain(method)) {
      return null;
    }
    Map<String, Integer> variables = variablesOf(method, targetClass);
    Integer keyArgument = null;
    Matcher key = VARIABLE.matcher(operation.getKey());
    if (key.matches()) {
      keyArgument = variables.get(key.group(1));
    } else if (!hasText(operation.getKey()) && hasDefaultKeys) {
      keyArgument = ALL_ARGUMENTS;
    }
    return keyArgument == null
        ? null
        : new PlainCacheable(
            operation.getCacheNames().iterator().next(),
            keyArgument,
            operation.isSync(),
            unlessOf(operation, variables),
            method.getReturnType() == Optional.class);
  }

  static boolean isAsynchronous(Class<?> type) {
    return CompletableFuture.class.isAssignableFrom(type)
        || ReactiveAdapterRegistry.getSharedInstance().getAdapter(type) != null;
  }

  /** Returns null if the key is an argument that is null, which Spring refuses. */
  @Nullable Object keyOf(@Nullable Object[] arguments) {
    return keyArgument == ALL_ARGUMENTS
        ? SimpleKeyGenerator.generateKey(arguments)
        : arguments[keyArgument];
  }

  private static boolean isPlain(CacheableOperation operation) {
    return operation.getClass() == CacheableOperation.class
        && operation.getCacheNames().size() == 1
        && !hasText(operation.getCondition())
        && !hasText(operation.getKeyGenerator())
        && !hasText(operation.getCacheManager())
        && !hasText(operation.getCacheResolver())
        && !(operation.isSync() && hasText(operation.getUnless()));
  }

  private static boolean isPlain(Method method) {
    return !method.isVarArgs()
        && BridgeMethodResolver.findBridgedMethod(method).equals(method)
        && !KotlinDetector.isSuspendingFunction(method)
        && !isAsynchronous(method.getReturnType())
        && method.getReturnType() != Future.class
        && method.getReturnType() != CompletionStage.class;
  }

  /** A parameter that is called {@code result} shows through a result that is null. */
  private static Unless unlessOf(CacheableOperation operation, Map<String, Integer> variables) {
    String unless = operation.getUnless();
    if (!hasText(unless)) {
      return Unless.NEVER;
    }
    return RESULT_IS_NULL.matcher(unless).matches() && !variables.containsKey("result")
        ? Unless.NULL
        : Unless.EXPRESSION;
  }

  /** Returns each name that an expression has for an argument. Of two alike, the later counts. */
  private static Map<String, Integer> variablesOf(Method method, Class<?> targetClass) {
    Method named =
        Proxy.isProxyClass(targetClass)
            ? method
            : AopUtils.getMostSpecificMethod(method, targetClass);
    @Nullable String[] names = new DefaultParameterNameDiscoverer().getParameterNames(named);
    Map<String, Integer> variables = new HashMap<>();
    if (names != null && names.length != method.getParameterCount()) {
      return variables;
    }
    for (int i = 0; i < method.getParameterCount(); i++) {
      variables.put("a" + i, i);
      variables.put("p" + i, i);
      if (names != null && names[i] != null) {
        variables.put(names[i], i);
      }
    }
    return variables;
  }
}
