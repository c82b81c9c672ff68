package dev.larder.testing;

import dev.larder.jcache.EvictionListener;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;

/** A listener of every kind. It notes events as "CREATED a=1", and then does what it is told. */
public class Heard<K, V>
    implements CacheEntryCreatedListener<K, V>,
        CacheEntryUpdatedListener<K, V>,
        CacheEntryRemovedListener<K, V>,
        CacheEntryExpiredListener<K, V>,
        EvictionListener<K, V> {
  /** An event. Its type is the name of an {@link EventType}, or "EVICTED". */
  public record Change<K, V>(String type, K key, V value, V oldValue) {
    @Override
    public String toString() {
      return type + " " + key + "=" + value;
    }
  }

  private final Queue<Change<K, V>> changes = new ConcurrentLinkedQueue<>();
  private volatile Consumer<Change<K, V>> reaction = change -> {};

  public Heard<K, V> reacting(Consumer<Change<K, V>> reaction) {
    this.reaction = reaction;
    return this;
  }

  public CacheEntryListenerConfiguration<K, V> configuration(boolean synchronous) {
    return new MutableCacheEntryListenerConfiguration<>(() -> this, null, true, synchronous);
  }

  /** Registers this listener as a synchronous one. */
  public Heard<K, V> on(Cache<K, V> cache) {
    return on(cache, true);
  }

  public Heard<K, V> on(Cache<K, V> cache, boolean synchronous) {
    cache.registerCacheEntryListener(configuration(synchronous));
    return this;
  }

  public List<Change<K, V>> changes() {
    return List.copyOf(changes);
  }

  public List<String> events() {
    return changes.stream().map(Change::toString).toList();
  }

  public List<String> events(String type) {
    return events().stream().filter(event -> event.startsWith(type)).toList();
  }

  public List<String> awaitEvents(int count) {
    Threads.await(count + " events are heard", () -> changes.size() >= count);
    return events();
  }

  @Override
  public void onCreated(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
    events.forEach(this::hear);
  }

  @Override
  public void onUpdated(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
    events.forEach(this::hear);
  }

  @Override
  public void onRemoved(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
    events.forEach(this::hear);
  }

  @Override
  public void onExpired(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
    events.forEach(this::hear);
  }

  @Override
  public void onEvicted(K key, V value) {
    hear(new Change<>("EVICTED", key, value, value));
  }

  private void hear(CacheEntryEvent<? extends K, ? extends V> event) {
    String type = event.getEventType().name();
    hear(new Change<>(type, event.getKey(), event.getValue(), event.getOldValue()));
  }

  private void hear(Change<K, V> change) {
    changes.add(change);
    reaction.accept(change);
  }
}
