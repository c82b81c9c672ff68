package dev.larder.testing;

import dev.larder.jcache.LarderConfiguration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;

/** A loader and writer over a map. It notes its calls as "load a" and "write a=1". */
public class Database<K, V> implements CacheLoader<K, V>, CacheWriter<K, V> {
  public final Map<K, V> rows = new ConcurrentHashMap<>();
  private final Queue<String> calls = new ConcurrentLinkedQueue<>();
  private volatile Consumer<K> afterRead = key -> {};
  private volatile Consumer<K> beforeWrite = key -> {};

  /** Runs between reading a row and returning it, when the row can go stale. */
  public void afterRead(Consumer<K> hook) {
    afterRead = hook;
  }

  /** Runs before a row is written or deleted. */
  public void beforeWrite(Consumer<K> hook) {
    beforeWrite = hook;
  }

  /** Returns a configuration that reads and writes through this database. */
  public LarderConfiguration<K, V> configuration() {
    return new LarderConfiguration<K, V>()
        .setCacheLoaderFactory(() -> this)
        .setReadThrough(true)
        .setCacheWriterFactory(() -> this)
        .setWriteThrough(true);
  }

  public List<String> calls() {
    return List.copyOf(calls);
  }

  @Override
  public V load(K key) {
    calls.add("load " + key);
    return read(key);
  }

  @Override
  public Map<K, V> loadAll(Iterable<? extends K> keys) {
    Set<String> names = new TreeSet<>();
    keys.forEach(key -> names.add(key.toString()));
    calls.add("loadAll " + names);
    Map<K, V> loaded = new HashMap<>();
    keys.forEach(key -> loaded.put(key, read(key)));
    return loaded;
  }

  @Override
  public void write(Cache.Entry<? extends K, ? extends V> entry) {
    beforeWrite.accept(entry.getKey());
    calls.add("write " + entry.getKey() + "=" + entry.getValue());
    rows.put(entry.getKey(), entry.getValue());
  }

  @Override
  public void writeAll(Collection<Cache.Entry<? extends K, ? extends V>> entries) {
    for (var unwritten = entries.iterator(); unwritten.hasNext(); unwritten.remove()) {
      write(unwritten.next());
    }
  }

  @Override
  @SuppressWarnings("unchecked")
  public void delete(Object key) {
    beforeWrite.accept((K) key);
    calls.add("delete " + key);
    rows.remove(key);
  }

  @Override
  public void deleteAll(Collection<?> keys) {
    for (var undeleted = keys.iterator(); undeleted.hasNext(); undeleted.remove()) {
      delete(undeleted.next());
    }
  }

  private V read(K key) {
    V row = rows.get(key);
    afterRead.accept(key);
    return row;
  }
}
