package dev.larder.core.engine;

import static java.util.Objects.requireNonNull;

import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.Place;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.store.Removals;
import dev.larder.core.store.Store;
import dev.larder.core.value.Offer;
import org.jspecify.annotations.Nullable;

/**
 * Puts that need no claim on their key, because no writer, listener, load or expiry policy has to
 * see them in order. An overwrite is one compare-and-set, and an insertion takes the store's lock
 * once. Whatever is less plain than that, or meets another writer, takes the full path.
 */
final class PlainPuts<K, V> {
  private final Pipeline<K, V> pipeline;
  private final Heap<K, V> heap;
  private final Store<K, Object> store;
  private final Room<K, V> room;
  private final Lifetimes lifetimes;
  private final Observer<K> observer;

  PlainPuts(Pipeline<K, V> pipeline, Heap<K, V> heap) {
    this.pipeline = pipeline;
    this.heap = heap;
    store = heap.store();
    room = heap.room();
    lifetimes = pipeline.lifetimes;
    observer = pipeline.observer;
  }

  /** Returns the content that was replaced. */
  @Nullable Object put(K key, int hashCode, V value, Object stored, int givenWeight) {
    Place<K> place = store.placeOf(key, hashCode);
    Object old = place == null ? null : place.unclaimedContent();
    if (place != null && !lifetimes.isLive(old)) {
      return pipeline.putHeld(key, hashCode, new Offer<>(value, stored, givenWeight));
    }
    K storedKey = place == null ? heap.keep(key) : place.key();
    Object content = requireNonNull(lifetimes.forWrite(stored, old, Lifetimes.BY_RULE));
    boolean weighed = givenWeight != Offer.UNWEIGHED || room.isWeighing();
    int weight = givenWeight;
    if (weight == Offer.UNWEIGHED) {
      weight = weighed ? room.weigh(storedKey, key, value, content) : 1;
    }
    boolean done =
        (place == null || old == null)
            ? add(storedKey, hashCode, content, weight)
            : replace(place, hashCode, old, content, weight);
    if (!done) {
      // A weigher is asked only once.
      return pipeline.putHeld(
          key, hashCode, new Offer<>(value, stored, weighed ? weight : Offer.UNWEIGHED));
    }
    if (!weighed && room.isWeighing()) {
      // Whoever started the weighing may have passed this key already.
      try (Claim<K, Object> claim = heap.claim(key, hashCode)) {
        room.reweigh(claim);
      }
    }
    if (weighed || old == null) {
      room.afterWrite();
    }
    return old;
  }

  private boolean add(K storedKey, int hashCode, Object content, int weight) {
    Removals<K, Object> evicted = store.tryAdd(storedKey, hashCode, content, weight);
    if (evicted == null) {
      return false;
    }
    heap.expect(content);
    observer.stored(storedKey, hashCode, Expiring.valueOf(content), null, true);
    store.settle(evicted);
    return true;
  }

  private boolean replace(Place<K> place, int hashCode, Object old, Object content, int weight) {
    // An estimate is not exact enough for a slightly lower one to be worth the store's lock.
    int slack = room.isEstimating() ? weight >> 4 : 0;
    if (!store.tryReplace(place, old, content, weight, slack)) {
      return false;
    }
    observer.stored(place.key(), hashCode, Expiring.valueOf(content), Expiring.valueOf(old), true);
    observer.entryRemoved(RemovalCause.REPLACED, place.key(), old, content);
    return true;
  }
}
