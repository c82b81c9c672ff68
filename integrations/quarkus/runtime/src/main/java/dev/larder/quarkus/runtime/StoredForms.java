package dev.larder.quarkus.runtime;

import io.quarkus.cache.CompositeCacheKey;
import io.quarkus.cache.DefaultCacheKey;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

  private StoredForms() {}

  static Object ofValue(@Nullable Object value) {
    return value == null ? Marker.NULL : value;
  }

  static @Nullable Object toValue(Object stored) {
    return stored == Marker.NULL ? null : stored;
  }

  static Object ofKey(Object key, String cacheName) {
    if (key instanceof DefaultCacheKey) {
      return Marker.DEFAULT_KEY;
    }
    if (key instanceof CompositeCacheKey composite) {
      List<Object> elements = new ArrayList<>();
      for (Object element : composite.getKeyElements()) {
        if (element != null && element.getClass().isArray()) {
          // Quarkus compares such arrays by content. A list would compare them by identity.
          throw new IllegalArgumentException(
              "Cache '"
                  + cacheName
                  + "' copies or serializes its keys, so a key cannot hold a "
                  + element.getClass().getSimpleName()
                  + ": pass a List, or use a CacheKeyGenerator");
        }
        elements.add(element == null ? Marker.NULL : ofKey(element, cacheName));
      }
      return new CompositeKey(elements);
    }
    return key;
  }

  static Object toKey(Object stored, String cacheName) {
    if (stored == Marker.DEFAULT_KEY) {
      return new DefaultCacheKey(cacheName);
    }
    if (stored instanceof CompositeKey composite) {
      @Nullable Object[] elements = new Object[composite.elements().size()];
      Arrays.setAll(elements, i -> toValue(toKey(composite.elements().get(i), cacheName)));
      return new CompositeCacheKey(elements);
    }
    return stored;
  }
}
