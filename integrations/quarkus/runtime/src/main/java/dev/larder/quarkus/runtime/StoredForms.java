package dev.larder.quarkus.runtime;

import io.quarkus.cache.CompositeCacheKey;
import io.quarkus.cache.DefaultCacheKey;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Stand-ins for what Quarkus caches and JCache cannot hold: null, and, where entries are copied or
 * leave the heap, Quarkus's own key classes, which are not serializable.
 *
 * <p>The nested types reach disk and Redis, so their names and components must not change.
 */
final class StoredForms {
  private enum Marker {
    NULL,
    DEFAULT_KEY
  }

  private record CompositeKey(List<Object> elements) implements Serializable {}

  /**
   * An array in a composite key, which Quarkus compares by content.
   *
   * @param primitive the name of the elements' type, or empty for all arrays of references alike
   */
  private record ArrayElement(String primitive, List<Object> elements) implements Serializable {}

  private static final List<Class<?>> PRIMITIVES =
      List.of(
          boolean.class,
          byte.class,
          char.class,
          short.class,
          int.class,
          long.class,
          float.class,
          double.class);

  private StoredForms() {}

  static Object ofValue(@Nullable Object value) {
    return value == null ? Marker.NULL : value;
  }

  static @Nullable Object toValue(@Nullable Object stored) {
    return stored == Marker.NULL ? null : stored;
  }

  static Object ofKey(Object key) {
    if (key instanceof DefaultCacheKey) {
      return Marker.DEFAULT_KEY;
    }
    return key instanceof CompositeCacheKey composite
        ? new CompositeKey(elementsOf(composite.getKeyElements()))
        : key;
  }

  static Object toKey(Object stored, String cacheName) {
    if (stored == Marker.DEFAULT_KEY) {
      return new DefaultCacheKey(cacheName);
    }
    if (stored instanceof CompositeKey composite) {
      return new CompositeCacheKey(toElements(composite.elements(), cacheName));
    }
    if (stored instanceof ArrayElement array) {
      @Nullable Object[] elements = toElements(array.elements(), cacheName);
      Object rebuilt = Array.newInstance(componentType(array, elements), elements.length);
      for (int i = 0; i < elements.length; i++) {
        Array.set(rebuilt, i, elements[i]);
      }
      return rebuilt;
    }
    return stored;
  }

  private static List<Object> elementsOf(Object array) {
    List<Object> elements = new ArrayList<>();
    for (int i = 0; i < Array.getLength(array); i++) {
      Object element = ofValue(Array.get(array, i));
      Class<?> component = element.getClass().getComponentType();
      elements.add(
          component == null
              ? ofKey(element)
              : new ArrayElement(
                  component.isPrimitive() ? component.getName() : "", elementsOf(element)));
    }
    return elements;
  }

  private static @Nullable Object[] toElements(List<Object> stored, String cacheName) {
    @Nullable Object[] elements = new Object[stored.size()];
    Arrays.setAll(elements, i -> toValue(toKey(stored.get(i), cacheName)));
    return elements;
  }

  /** An array of references gets its elements' class if they agree, so that a cast to it works. */
  private static Class<?> componentType(ArrayElement array, @Nullable Object[] elements) {
    for (Class<?> primitive : PRIMITIVES) {
      if (primitive.getName().equals(array.primitive())) {
        return primitive;
      }
    }
    Set<Class<?>> classes = new HashSet<>();
    for (Object element : elements) {
      if (element != null) {
        classes.add(element.getClass());
      }
    }
    return classes.size() == 1 ? classes.iterator().next() : Object.class;
  }
}
