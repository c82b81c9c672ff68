package dev.larder.core.store;

import java.util.function.UnaryOperator;

/** Short ways to make and use a store. */
final class Stores {
  private Stores() {}

  static <K> Store<K, Object> create(RemovalListener<K, Object> listener) {
    return new Store<>("test", entries -> new LruPolicy(), UnaryOperator.identity(), listener);
  }

  static <K> Store<K, Object> create() {
    return create((cause, key, content, replacement) -> {});
  }

  static <K> void put(Store<K, Object> store, K key, Object content, int weight) {
    try (Claim<K, Object> claim = store.claim(key, key.hashCode())) {
      claim.set(content, weight);
    }
  }

  static <K> void remove(Store<K, Object> store, K key) {
    try (Claim<K, Object> claim = store.claim(key, key.hashCode())) {
      claim.remove(RemovalCause.REMOVED);
    }
  }

  static <K> Object get(Store<K, Object> store, K key) {
    return store.get(key, key.hashCode());
  }
}
