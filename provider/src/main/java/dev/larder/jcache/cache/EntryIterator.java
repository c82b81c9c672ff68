package dev.larder.jcache.cache;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** Reads one entry ahead, so that what {@code hasNext} promises survives removal and expiry. */
final class EntryIterator<K, V> implements Iterator<Cache.Entry<K, V>> {
  private final Iterator<K> keys;
  private final Function<K, Cache.@Nullable Entry<K, V>> read;
  private final Consumer<K> remove;
  private Cache.@Nullable Entry<K, V> next;
  private @Nullable K nextKey;
  private @Nullable K lastKey;

  EntryIterator(
      Iterator<K> keys, Function<K, Cache.@Nullable Entry<K, V>> read, Consumer<K> remove) {
    this.keys = keys;
    this.read = read;
    this.remove = remove;
  }

  @Override
  public boolean hasNext() {
    while (next == null && keys.hasNext()) {
      nextKey = keys.next();
      next = read.apply(nextKey);
    }
    return next != null;
  }

  @Override
  public Cache.Entry<K, V> next() {
    Cache.Entry<K, V> entry = hasNext() ? next : null;
    if (entry == null) {
      throw new NoSuchElementException();
    }
    next = null;
    lastKey = nextKey;
    return entry;
  }

  @Override
  public void remove() {
    K key = lastKey;
    if (key == null) {
      throw new IllegalStateException("remove() must follow next()");
    }
    lastKey = null;
    remove.accept(key);
  }
}
