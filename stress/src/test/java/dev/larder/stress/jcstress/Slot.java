package dev.larder.stress.jcstress;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryExpiredListener;

/** One race's key, which starts with the value 1. A cache for each race would cost too much. */
final class Slot {
  static final LarderCache<Slot, Value> CACHE = createCache();

  final AtomicInteger expiries = new AtomicInteger();

  Slot() {
    CACHE.put(this, new Value(1));
  }

  @SuppressWarnings("unchecked") // unwrap takes a raw class.
  private static LarderCache<Slot, Value> createCache() {
    CacheEntryExpiredListener<Slot, Value> listener =
        events -> events.forEach(event -> event.getKey().expiries.incrementAndGet());
    var configuration =
        new LarderConfiguration<Slot, Value>()
            .setStoreByValue(false)
            .setMaxEntries(Integer.MAX_VALUE)
            .setExpireAfterAccess(Duration.ofHours(1))
            .addCacheEntryListenerConfiguration(
                new MutableCacheEntryListenerConfiguration<>(() -> listener, null, false, true));
    return new LarderCachingProvider()
        .getCacheManager()
        .createCache("races", configuration)
        .unwrap(LarderCache.class);
  }

  int read() {
    return Value.numberOf(CACHE.get(this));
  }

  int increment() {
    return CACHE.invoke(
        this,
        (entry, unused) -> {
          int next = Value.numberOf(entry.getValue()) + 1;
          entry.setValue(new Value(next));
          return next;
        });
  }

  /** Removes the key, which waits for an expiry under way, and returns the expiry events. */
  int finish() {
    CACHE.remove(this);
    return expiries.get();
  }
}
