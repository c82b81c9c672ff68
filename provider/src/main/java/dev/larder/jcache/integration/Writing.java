package dev.larder.jcache.integration;

import java.util.Collection;
import javax.cache.Cache;
import javax.cache.integration.CacheWriter;
import javax.cache.integration.CacheWriterException;

/** Calls a writer, and turns its exceptions into the one that JCache names. */
public final class Writing<K, V> {
  private final String cacheName;
  private final CacheWriter<K, V> writer;

  @SuppressWarnings("unchecked") // A writer only takes keys and values in.
  public Writing(String cacheName, CacheWriter<? super K, ? super V> writer) {
    this.cacheName = cacheName;
    this.writer = (CacheWriter<K, V>) writer;
  }

  public void write(Cache.Entry<K, V> entry) {
    call(() -> writer.write(entry));
  }

  public void delete(K key) {
    call(() -> writer.delete(key));
  }

  /** If it throws, the collection holds the entries that were not written. */
  public void writeAll(Collection<Cache.Entry<? extends K, ? extends V>> entries) {
    call(() -> writer.writeAll(entries));
  }

  /** If it throws, the collection holds the keys that were not deleted. */
  public void deleteAll(Collection<K> keys) {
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
