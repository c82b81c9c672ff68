package dev.larder.jcache.cache;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodType;

/** Refuses what does not belong in a typed cache. */
record EntryTypes<K, V>(String cacheName, Class<?> keyType, Class<?> valueType) {
  EntryTypes {
    keyType = MethodType.methodType(keyType).wrap().returnType();
    valueType = MethodType.methodType(valueType).wrap().returnType();
  }

  void check(K key, V value) {
    check("key", keyType, key);
    check("value", valueType, value);
  }

  private void check(String role, Class<?> type, Object given) {
    requireNonNull(given, role);
    if (type != Object.class && type != given.getClass() && !type.isInstance(given)) {
      throw new ClassCastException(
          "Cache '%s' takes %ss of %s, not of %s"
              .formatted(cacheName, role, type.getName(), given.getClass().getName()));
    }
  }
}
