package dev.larder.stress.soak;

import dev.larder.jcache.EvictionListener;
import java.util.concurrent.atomic.LongAdder;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;

/** What a cache should hold, going by its events alone. It takes constant space. */
final class Books
    implements CacheEntryCreatedListener<Long, Parcel>,
        CacheEntryUpdatedListener<Long, Parcel>,
        CacheEntryRemovedListener<Long, Parcel>,
        CacheEntryExpiredListener<Long, Parcel>,
        EvictionListener<Long, Parcel> {
  final LongAdder created = new LongAdder();
  final LongAdder removed = new LongAdder();
  final LongAdder expired = new LongAdder();
  final LongAdder evicted = new LongAdder();

  /** The random ids that came, less those that left: zero once each has left exactly once. */
  final LongAdder idBalance = new LongAdder();

  long entries() {
    return created.sum() - removed.sum() - expired.sum() - evicted.sum();
  }

  @Override
  public void onCreated(Iterable<CacheEntryEvent<? extends Long, ? extends Parcel>> events) {
    for (var event : events) {
      idBalance.add(event.getValue().id);
      created.increment();
    }
  }

  @Override
  public void onUpdated(Iterable<CacheEntryEvent<? extends Long, ? extends Parcel>> events) {
    events.forEach(event -> idBalance.add(event.getValue().id - event.getOldValue().id));
  }

  @Override
  public void onRemoved(Iterable<CacheEntryEvent<? extends Long, ? extends Parcel>> events) {
    events.forEach(event -> left(event.getOldValue(), removed));
  }

  @Override
  public void onExpired(Iterable<CacheEntryEvent<? extends Long, ? extends Parcel>> events) {
    events.forEach(event -> left(event.getOldValue(), expired));
  }

  @Override
  public void onEvicted(Long key, Parcel value) {
    left(value, evicted);
  }

  private void left(Parcel value, LongAdder cause) {
    idBalance.add(-value.id);
    cause.increment();
  }
}
