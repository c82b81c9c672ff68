package dev.larder.tier.codec;

import java.io.ObjectInputFilter;
import java.io.ObjectInputFilter.Status;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the classes that stored data names, and holds them to the allow-list. */
final class Classes {
  /** Follows the user's patterns, so that those can still bar one of these. */
  private static final String PLAIN_DATA =
      "java.lang.*;java.math.*;java.time.**;java.util.*;java.util.concurrent.*;"
          + "java.util.concurrent.atomic.*;java.util.concurrent.locks.*;java.net.URI;"
          + "java.sql.Date;java.sql.Time;java.sql.Timestamp;java.io.Serializable;"
          + "sun.util.calendar.ZoneInfo;dev.larder.quarkus.runtime.*";

  private static final Map<String, Class<?>> PRIMITIVES =
      Stream.<Class<?>>of(
              boolean.class,
              byte.class,
              char.class,
              short.class,
              int.class,
              long.class,
              float.class,
              double.class,
              void.class)
          .collect(Collectors.toUnmodifiableMap(Class::getName, type -> type));

  private final ClassLoader loader;
  private final @Nullable ObjectInputFilter allowList;
  private final Map<String, Class<?>> loaded = new ConcurrentHashMap<>(PRIMITIVES);
  private final Map<Class<?>, Set<Class<?>>> storedAs = new ConcurrentHashMap<>();

  Classes(String cacheName, ClassLoader loader, @Nullable List<String> patterns) {
    this.loader = loader;
    this.allowList = patterns == null ? null : parse(cacheName, patterns);
  }

  static boolean belongsToJdk(Class<?> type) {
    ClassLoader owner = type.getClassLoader();
    return owner == null || owner.equals(ClassLoader.getPlatformClassLoader());
  }

  /** Returns the named class, not initialised, if it is allowed. */
  Class<?> load(String name) {
    Class<?> type = loaded.get(name);
    if (type == null) {
      try {
        type = Class.forName(name, false, loader);
      } catch (ClassNotFoundException e) {
        throw new Refusal("the cache manager's class loader does not have class " + name, e);
      }
      requireAllowed(type);
      loaded.put(name, type);
    }
    return type;
  }

  /** Returns the class that Commons Lang's {@code Pair.of} makes, if the application has it. */
  Optional<Class<?>> commonsPair() {
    try {
      return Optional.of(
          Class.forName("org.apache.commons.lang3.tuple.ImmutablePair", false, loader));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    }
  }

  /** Notes that a key of some class was stored under the name of a supertype. */
  void noteStoredAs(Class<?> stored, Class<?> actual) {
    storedAs.computeIfAbsent(stored, unused -> new CopyOnWriteArraySet<>()).add(actual);
  }

  boolean hasStoredAs(Class<?> stored) {
    return storedAs.containsKey(stored);
  }

  /**
   * Returns the classes that a key stored under a type's name may be read as, best first: the one
   * that is expected, those that this cache has been given, and those that the type permits.
   */
  Stream<Class<?>> subclasses(Class<?> stored, Class<?> expected) {
    Class<?>[] permitted = stored.getPermittedSubclasses();
    return Stream.<Collection<Class<?>>>of(
            List.of(expected),
            storedAs.getOrDefault(stored, Set.of()),
            permitted == null || Types.isConcrete(stored) ? List.of() : List.of(permitted))
        .flatMap(Collection::stream)
        .filter(type -> stored.isAssignableFrom(type) && expected.isAssignableFrom(type))
        .filter(Types::isConcrete);
  }

  @SuppressWarnings("deprecation") // A serialization stream needs the class, not an instance.
  Class<?> proxyOf(String[] interfaces) {
    return Proxy.getProxyClass(
        loader, Stream.of(interfaces).map(this::load).toArray(Class<?>[]::new));
  }

  void requireAllowed(Class<?> type) {
    if (rejects(allowList, type)) {
      throw new Refusal("the setting allowed-classes does not allow " + type.getTypeName());
    }
    if (rejects(ObjectInputFilter.Config.getSerialFilter(), type)) {
      throw new Refusal("the JVM's jdk.serialFilter does not allow " + type.getTypeName());
    }
  }

  private static boolean rejects(@Nullable ObjectInputFilter filter, Class<?> type) {
    return filter != null && filter.checkInput(new Query(type, -1, 1, 0, 0)) == Status.REJECTED;
  }

  private static ObjectInputFilter parse(String cacheName, List<String> patterns) {
    StringBuilder all = new StringBuilder();
    for (String pattern : patterns) {
      if (!pattern.strip().matches("!?(\\*|[\\p{L}_$][\\p{L}\\p{N}_$.]*(\\*|\\.\\*\\*)?)")) {
        throw new IllegalArgumentException(
            "Cache '%s': '%s' in allowed-classes is not like com.shop.Order, com.shop.* or com.shop.**"
                .formatted(cacheName, pattern));
      }
      all.append(pattern.strip()).append(';');
    }
    return ObjectInputFilter.Config.createFilter(all + PLAIN_DATA + ";!*");
  }

  private record Query(
      Class<?> serialClass, long arrayLength, long depth, long references, long streamBytes)
      implements ObjectInputFilter.FilterInfo {}
}
