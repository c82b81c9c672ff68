package dev.larder.core.value;

/** The forms that change nothing. */
final class ByReference<K, V> implements Forms<K, V> {
  @Override
  public boolean copies() {
    return false;
  }

  @Override
  public K copyKey(K key) {
    return key;
  }

  @Override
  public Object store(V value) {
    return value;
  }

  @Override
  public Object passThrough(V value) {
    return value;
  }

  @Override
  @SuppressWarnings("unchecked") // Only values are stored.
  public V load(Object stored) {
    return (V) stored;
  }
}
