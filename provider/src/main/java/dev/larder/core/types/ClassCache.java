package dev.larder.core.types;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Remembers one value per class without keeping a class loader alive.
 *
 * <p>A map would pin an application's classes. A {@link ClassValue} stores its value inside the
 * class, so on a JDK class it would pin Larder's own loader. Classes that outlive Larder anyway go
 * in a map, and all others in a {@code ClassValue}. A value may refer only to its own class and to
 * classes which that class refers to.
 */
public final class ClassCache<T> {
  private static final ClassLoader[] ANCESTORS = ancestorsOfLarder();

  private final Function<Class<?>, T> compute;
  private final ConcurrentHashMap<Class<?>, T> longerLived = new ConcurrentHashMap<>();
  private final ClassValue<T> others =
      new ClassValue<>() {
        @Override
        protected T computeValue(Class<?> type) {
          return compute.apply(type);
        }
      };

  /** Creates a cache whose function may call back into it, and may run twice for one class. */
  public ClassCache(Function<Class<?>, T> compute) {
    this.compute = compute;
  }

  /** Returns the value for the class, computing it on first use. */
  public T get(Class<?> type) {
    if (!outlivesLarder(type)) {
      return others.get(type);
    }
    T value = longerLived.get(type);
    return value != null ? value : add(type);
  }

  private T add(Class<?> type) {
    T value = compute.apply(type);
    T earlier = longerLived.putIfAbsent(type, value);
    return earlier != null ? earlier : value;
  }

  private static boolean outlivesLarder(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    if (loader == null) {
      return true;
    }
    for (ClassLoader ancestor : ANCESTORS) {
      if (loader == ancestor) {
        return true;
      }
    }
    return false;
  }

  private static ClassLoader[] ancestorsOfLarder() {
    List<ClassLoader> ancestors = new ArrayList<>();
    ClassLoader own = ClassCache.class.getClassLoader();
    for (ClassLoader at = own == null ? null : own.getParent(); at != null; at = at.getParent()) {
      ancestors.add(at);
    }
    ClassLoader platform = ClassLoader.getPlatformClassLoader();
    if (!ancestors.contains(platform)) {
      ancestors.add(platform);
    }
    return ancestors.toArray(new ClassLoader[0]);
  }
}
