package dev.larder.jcache.cache;

import dev.larder.copy.Copier;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.Store;
import dev.larder.jcache.expiry.Expiry;
import dev.larder.jcache.integration.Loading;
import dev.larder.jcache.management.Statistics;
import org.jspecify.annotations.Nullable;

/** The read path. It never waits for a key, unless it has to load the key's value. */
final class Reader<K, V> {
  private final Storage<K, V> storage;

  /** The store, if the storage is nothing more, so that a hit need not go through it. */
  private final @Nullable Store<K, Object> onlyStore;

  private final Pipeline<K, V> pipeline;
  private final Copier copier;
  private final Expiry expiry;
  private final Statistics statistics;
  private final Traffic traffic;
  private final EntryTypes<K, V> types;
  private final @Nullable Loading<K, V> readThrough;
  private final boolean watchesReads;

  Reader(
      Parts<K, V> parts,
      Storage<K, V> storage,
      Pipeline<K, V> pipeline,
      Traffic traffic,
      EntryTypes<K, V> types) {
    this.storage = storage;
    this.onlyStore = storage instanceof HeapStorage ? storage.heap().store() : null;
    this.pipeline = pipeline;
    this.copier = parts.copier();
    this.expiry = parts.expiry();
    this.statistics = parts.statistics();
    this.traffic = traffic;
    this.types = types;
    this.readThrough = parts.readThrough();
    this.watchesReads = expiry.watchesReads();
  }

  @Nullable V get(K key) {
    // A hit is short enough for each test to show, so one decides on all the counting.
    boolean counting = statistics.isEnabled();
    long started = counting ? statistics.startGet() : 0;
    int hashCode = key.hashCode();
    Object content = onlyStore == null ? storage.read(key, hashCode) : onlyStore.get(key, hashCode);
    V value = valueOf(key, hashCode, content);
    traffic.read(hashCode);
    if (counting) {
      statistics.recordGet(value != null);
      statistics.endGet(started, 1);
    }
    return value != null || readThrough == null ? value : load(key, hashCode, readThrough);
  }

  /** Reads for an iterator: a hit and an access, as JCache has it, but no change of recency. */
  @Nullable V visit(K key) {
    int hashCode = key.hashCode();
    V value = valueOf(key, hashCode, storage.visit(key, hashCode));
    if (value != null) {
      statistics.recordGet(true);
    }
    return value;
  }

  boolean contains(K key) {
    Object content = storage.peek(key, key.hashCode());
    return content != null && !expiry.isExpired(content);
  }

  /** Returns the caller's copy of the value, if the content is live, and counts it as accessed. */
  @Nullable V valueOf(K key, int hashCode, @Nullable Object content) {
    if (content instanceof Expiring expiring) {
      content = liveValue(key, hashCode, expiring);
    }
    return content == null ? null : copier.load(content);
  }

  private @Nullable Object liveValue(K key, int hashCode, Expiring content) {
    long now = watchesReads ? expiry.now() : 0;
    if (watchesReads ? content.deadline() <= now : expiry.isExpired(content)) {
      storage.heap().expireIfFree(key, hashCode);
      return null;
    }
    if (watchesReads) {
      pipeline.accessed(key, hashCode, content, now);
    }
    return content.value();
  }

  /** Loads while holding the key, so that those who queue behind find the value there. */
  private @Nullable V load(K key, int hashCode, Loading<K, V> loading) {
    return pipeline.run(
        key,
        hashCode,
        mutation -> {
          if (mutation.exists()) {
            mutation.access();
            return mutation.current();
          }
          V loaded = loading.load(key);
          if (loaded != null) {
            types.check(key, loaded);
            mutation.load(loaded);
          }
          return loaded;
        });
  }
}
