package dev.larder.jcache.cache;

import dev.larder.copy.Copier;
import dev.larder.core.value.Forms;

/** A cache's keys and values as JCache has them: typed, and copied unless stored by reference. */
final class EntryForms<K, V> implements Forms<K, V> {
  /** The caller's own object, in a cache that otherwise has copies. */
  private record Uncopied(Object value) {}

  private final EntryTypes<K, V> types;
  private final Copier copier;
  private final boolean copies;

  EntryForms(EntryTypes<K, V> types, Copier copier) {
    this.types = types;
    this.copier = copier;
    copies = !copier.equals(Copier.byReference());
  }

  @Override
  public void check(K key, V value) {
    types.check(key, value);
  }

  @Override
  public boolean copies() {
    return copies;
  }

  @Override
  public K copyKey(K key) {
    return copies ? copier.copy(key) : key;
  }

  @Override
  public Object store(V value) {
    return copies ? copier.store(value) : value;
  }

  @Override
  public Object passThrough(V value) {
    return copies ? new Uncopied(value) : value;
  }

  @Override
  public boolean isPassedThrough(Object stored) {
    return stored instanceof Uncopied;
  }

  @Override
  @SuppressWarnings("unchecked") // Only values are stored.
  public V load(Object stored) {
    if (!copies) {
      return (V) stored;
    }
    return stored instanceof Uncopied uncopied ? (V) uncopied.value : copier.load(stored);
  }
}
