package dev.larder.spring;

import static java.util.Comparator.comparing;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import javax.cache.CacheManager;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheErrorHandler;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionSynchronizationUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Calls the {@link Annotated} methods at random, and writes down all that can be seen of that. */
final class Script implements Annotated.Body {
  /** A method of a bean. */
  record Entry(String bean, Object proxy, Method method) {
    Annotated.Plain plain() {
      return AnnotatedElementUtils.findMergedAnnotation(
          AopUtils.getMostSpecificMethod(method, AopProxyUtils.ultimateTargetClass(proxy)),
          Annotated.Plain.class);
    }

    /** Returns the result, once it is there, or the exception. */
    String call(Object... arguments) {
      try {
        return describe(method.invoke(proxy, arguments));
      } catch (InvocationTargetException e) {
        return "threw " + e.getCause();
      } catch (IllegalAccessException e) {
        throw new LinkageError(toString(), e);
      }
    }

    @Override
    public String toString() {
      return bean + "." + method.getName() + Arrays.toString(method.getParameterTypes());
    }
  }

  /** Makes a cache fail. */
  private record BadKey() {
    @Override
    public int hashCode() {
      throw new ArithmeticException("no hash code");
    }
  }

  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final List<String> seen = new ArrayList<>();
  private final Random random;
  private ApplicationContext context;
  private List<Entry> entries;
  private boolean nested;

  Script(long seed) {
    random = new Random(seed);
  }

  static List<Entry> entriesOf(ApplicationContext context) {
    List<Entry> entries = new ArrayList<>();
    for (String bean : Annotated.BEANS) {
      Class<?> type =
          switch (bean) {
            case "methods" -> Annotated.Methods.class;
            case "repository" -> Annotated.Repository.class;
            default -> Annotated.Pair.class;
          };
      Arrays.stream(type.getDeclaredMethods())
          .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isBridge())
          .forEach(method -> entries.add(new Entry(bean, context.getBean(bean), method)));
    }
    entries.sort(comparing(Entry::toString));
    return entries;
  }

  List<String> play(ApplicationContext context, int steps) {
    this.context = context;
    entries = entriesOf(context);
    for (int step = 0; step < steps; step++) {
      switch (random.nextInt(40)) {
        case 0 -> destroyACache();
        case 1, 2 -> callInATransaction();
        default -> callAMethod();
      }
      noteTheCaches();
    }
    return seen;
  }

  @Override
  public Object run(String method, Object... arguments) throws IOException {
    seen.add("ran " + method + Arrays.deepToString(arguments));
    if (arguments.length > 0 && arguments[0] instanceof int[] ids && random.nextBoolean()) {
      ids[0] = random.nextInt(2);
    }
    String value = "value" + random.nextInt(20);
    // Spring never ends a Flux whose put has failed, so that method leaves its cache in peace.
    return switch (random.nextInt(method.equals("flux") ? 10 : 24)) {
      case 0, 1, 2, 3 -> null;
      case 4 -> throw new IOException(value);
      case 5 -> throw new IllegalStateException(value);
      case 6 -> throw new AssertionError(value);
      case 7 -> Optional.of(value);
      case 8 -> CompletableFuture.completedFuture(value);
      case 9 -> Mono.just(value);
      case 10 -> {
        callFromWithin();
        yield value;
      }
      case 11 -> {
        destroyACache();
        yield value;
      }
      default -> value;
    };
  }

  /** Returns a handler that writes failures down, and swallows some. */
  CacheErrorHandler errorHandler() {
    return new CacheErrorHandler() {
      @Override
      public void handleCacheGetError(RuntimeException failure, Cache cache, Object key) {
        handle("get " + key, failure, cache);
      }

      @Override
      public void handleCachePutError(
          RuntimeException failure, Cache cache, Object key, Object value) {
        handle("put " + key + " " + describe(value), failure, cache);
      }

      @Override
      public void handleCacheEvictError(RuntimeException failure, Cache cache, Object key) {
        handle("evict " + key, failure, cache);
      }

      @Override
      public void handleCacheClearError(RuntimeException failure, Cache cache) {
        handle("clear", failure, cache);
      }
    };
  }

  private void handle(String operation, RuntimeException failure, Cache cache) {
    seen.add(
        "handled %s in %s %s: %s".formatted(operation, cache.getClass(), cache.getName(), failure));
    if (random.nextInt(4) == 0) {
      throw failure;
    }
  }

  private void callAMethod() {
    Entry entry = entries.get(random.nextInt(entries.size()));
    Object[] arguments =
        Arrays.stream(entry.method.getParameterTypes()).map(this::argument).toArray();
    seen.add("called " + entry + Arrays.deepToString(arguments));
    seen.add(entry.call(arguments));
  }

  private void callFromWithin() {
    if (!nested) {
      nested = true;
      callAMethod();
      nested = false;
    }
  }

  private void callInATransaction() {
    TransactionSynchronizationManager.initSynchronization();
    try {
      callAMethod();
      noteTheCaches();
      if (random.nextBoolean()) {
        TransactionSynchronizationUtils.triggerAfterCommit();
      }
    } catch (RuntimeException e) {
      seen.add("the commit threw " + e);
    } finally {
      TransactionSynchronizationManager.clearSynchronization();
    }
  }

  private Object argument(Class<?> type) {
    int id = random.nextInt(2);
    if (type == int.class) {
      return id;
    } else if (type == int[].class) {
      return new int[] {id};
    } else if (type == Object[].class) {
      return random.nextBoolean() ? new Object[] {id} : new Object[] {id, id};
    } else if (type == String.class) {
      return "key" + id;
    }
    return switch (random.nextInt(16)) {
      case 0 -> null;
      case 1 -> new BadKey();
      case 2, 3 -> "key" + id;
      default -> id;
    };
  }

  private void destroyACache() {
    context.getBean(CacheManager.class).destroyCache(Annotated.CACHES.get(random.nextInt(2)));
  }

  private void noteTheCaches() {
    var state = new TreeSet<String>();
    for (String name : Annotated.CACHES) {
      javax.cache.Cache<Object, Object> cache = context.getBean(CacheManager.class).getCache(name);
      // An iteration counts as use, and would blur the order of eviction if it were frequent.
      if (cache != null && random.nextInt(8) == 0) {
        cache.forEach(entry -> state.add(name + entry.getKey() + "=" + describe(entry.getValue())));
      }
    }
    for (var meter : context.getBean(MeterRegistry.class).getMeters()) {
      if (meter.getId().getName().matches("cache\\.(gets|puts|evictions|removals|size)")) {
        state.add(meter.getId() + "=" + meter.measure().iterator().next().getValue());
      }
    }
    seen.add(state.toString());
  }

  private static String describe(Object value) {
    try {
      if (value instanceof CompletableFuture<?> future) {
        return "future of " + describe(future.join());
      } else if (value instanceof Mono<?> mono) {
        return "mono of " + describe(mono.block(PATIENCE));
      } else if (value instanceof Flux<?> flux) {
        return "flux of " + describe(flux.collectList().block(PATIENCE));
      } else if (value instanceof Optional<?> optional) {
        return "optional of " + describe(optional.orElse(null));
      } else if (value instanceof List<?> list) {
        return list.stream().map(Script::describe).toList().toString();
      }
      return String.valueOf(value);
    } catch (RuntimeException | AssertionError e) {
      return "failed with " + e;
    }
  }
}
