package dev.larder.core.engine;

import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Stale;
import dev.larder.core.load.Permit;
import dev.larder.core.load.Reservation;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The storage of a cache that has no second level. */
final class HeapStorage<K, V> implements Storage<K, V> {
  private final Heap<K, V> heap;

  HeapStorage(Blueprint<K, V> blueprint, Observer<K> observer) {
    Lifetimes lifetimes = blueprint.lifetimes();
    heap = new Heap<>(blueprint, observer, content -> lifetimes.leftoverOf(content, 0));
  }

  @Override
  public Heap<K, V> heap() {
    return heap;
  }

  @Override
  public @Nullable Object read(K key, int hashCode) {
    return heap.get(key, hashCode);
  }

  @Override
  public @Nullable Object peek(K key, int hashCode) {
    return heap.peek(key, hashCode);
  }

  @Override
  public boolean isNear(K key, int hashCode) {
    return true;
  }

  @Override
  public void deadlineMoved(K key, int hashCode, Expiring content, long previous) {
    heap.deadlineMoved(key, hashCode, content, previous);
  }

  @Override
  public List<Reservation> reserve(List<K> keys, Predicate<@Nullable Object> needsLoad) {
    List<Reservation> reservations = new ArrayList<>(keys.size());
    keys.forEach(key -> reservations.add(heap.reserve(key, needsLoad)));
    return reservations;
  }

  @Override
  public @Nullable Stale stale(K key, int hashCode) {
    return heap.stale(key, hashCode);
  }

  @Override
  public Draft<V> draft(K key, Claim<K, Object> claim, Intent intent, @Nullable Permit permit) {
    return heap.draft(key, claim);
  }

  @Override
  public Iterator<K> keys() {
    return heap.keys();
  }

  @Override
  public void clear() {
    heap.clear();
  }

  @Override
  public void close(boolean destroy) {
    heap.close();
  }
}
