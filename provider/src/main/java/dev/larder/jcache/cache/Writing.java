package dev.larder.jcache.cache;

import dev.larder.core.engine.WriteThrough;
import dev.larder.core.load.Nesting;
import dev.larder.jcache.integration.Interrupts;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import javax.cache.Cache;
import javax.cache.integration.CacheWriter;
import javax.cache.integration.CacheWriterException;

/** Calls a writer, and turns its exceptions into the one that JCache names. */
final class Writing<K, V> implements WriteThrough<K, V> {
  private final String cacheName;
  private final CacheWriter<K, V> writer;

  @SuppressWarnings("unchecked") // A writer only takes keys and values in.
  Writing(String cacheName, CacheWriter<? super K, ? super V> writer) {
    this.cacheName = cacheName;
    this.writer = (CacheWriter<K, V>) writer;
  }

  @Override
  public void write(K key, V value) {
    call(() -> writer.write(new CacheEntry<>(key, value)));
  }

  @Override
  public void delete(K key) {
    call(() -> writer.delete(key));
  }

  @Override
  public void writeAll(Map<K, V> entries) {
    // A linked set keeps the caller's order, and lets the writer tick entries off in constant time.
    Collection<Cache.Entry<? extends K, ? extends V>> unwritten = new LinkedHashSet<>();
    entries.forEach((key, value) -> unwritten.add(new CacheEntry<>(key, value)));
    try {
      call(() -> writer.writeAll(unwritten));
    } finally {
      entries.clear();
      unwritten.forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
    }
  }

  @Override
  public void deleteAll(Set<K> keys) {
    call(() -> writer.deleteAll(keys));
  }

  private void call(Runnable write) {
    int[] depth = Nesting.enter();
    try {
      write.run();
    } catch (CacheWriterException e) {
      throw e;
    } catch (Exception e) {
      Interrupts.restoreAfter(e);
      throw new CacheWriterException("The writer of cache '" + cacheName + "' failed", e);
    } finally {
      depth[0]--;
    }
  }
}
