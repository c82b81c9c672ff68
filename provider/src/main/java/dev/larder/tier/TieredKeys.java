package dev.larder.tier;

import dev.larder.core.store.Store;
import java.util.HashSet;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The keys that are being loaded, which only the heap knows, and then those of the back end. */
final class TieredKeys<K> implements Iterator<K> {
  private final Set<K> loading = new HashSet<>();
  private final Iterator<K> first;
  private final Iterator<byte[]> stored;
  private final Translator<K, ?> translator;
  private @Nullable K next;

  TieredKeys(SecondLevel<K, ?> level) {
    Store<K, Object> store = level.copies.heap().store();
    store
        .keys()
        .forEachRemaining(
            key -> {
              if (store.peek(key, key.hashCode()) == null) {
                loading.add(key);
              }
            });
    first = loading.iterator();
    stored = level.backend.keys();
    translator = level.translator;
  }

  @Override
  public boolean hasNext() {
    if (next == null && first.hasNext()) {
      next = first.next();
    }
    while (next == null && stored.hasNext()) {
      K key = translator.decodeKey(stored.next());
      next = loading.contains(key) ? null : key;
    }
    return next != null;
  }

  @Override
  public K next() {
    K key = hasNext() ? next : null;
    if (key == null) {
      throw new NoSuchElementException();
    }
    next = null;
    return key;
  }
}
