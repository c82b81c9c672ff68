package dev.larder.stress.lincheck;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.cache.Cache;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;

/** Keeps one replica of a cache from its writer's calls, and another from its events. */
final class Witness
    implements CacheLoader<String, Integer>,
        CacheWriter<String, Integer>,
        CacheEntryCreatedListener<String, Integer>,
        CacheEntryUpdatedListener<String, Integer>,
        CacheEntryRemovedListener<String, Integer> {
  final Map<String, Integer> written = new ConcurrentHashMap<>();
  final Map<String, Integer> heard = new ConcurrentHashMap<>();

  @Override
  public Integer load(String key) {
    return written.getOrDefault(key, Model.LOADED);
  }

  @Override
  public void write(Cache.Entry<? extends String, ? extends Integer> entry) {
    written.put(entry.getKey(), entry.getValue());
  }

  @Override
  public void delete(Object key) {
    written.remove(key);
  }

  @Override
  public void onCreated(Iterable<CacheEntryEvent<? extends String, ? extends Integer>> events) {
    events.forEach(event -> heard.put(event.getKey(), event.getValue()));
  }

  @Override
  public void onUpdated(Iterable<CacheEntryEvent<? extends String, ? extends Integer>> events) {
    onCreated(events);
  }

  @Override
  public void onRemoved(Iterable<CacheEntryEvent<? extends String, ? extends Integer>> events) {
    events.forEach(event -> heard.remove(event.getKey()));
  }

  @Override
  public Map<String, Integer> loadAll(Iterable<? extends String> keys) {
    Map<String, Integer> values = new HashMap<>();
    keys.forEach(key -> values.put(key, load(key)));
    return values;
  }

  @Override
  public void writeAll(Collection<Cache.Entry<? extends String, ? extends Integer>> entries) {
    throw new AssertionError("No operation has several keys");
  }

  @Override
  public void deleteAll(Collection<?> keys) {
    throw new AssertionError("No operation has several keys");
  }
}
