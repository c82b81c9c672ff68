package dev.larder.jcache.cache;

import dev.larder.core.store.Expiring;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.store.Store;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The storage of a cache that has no second level. */
final class HeapStorage<K, V> implements Storage<K, V> {
  private final Heap<K, V> heap;
  private final Store<K, Object> store;

  HeapStorage(Heap<K, V> heap) {
    this.heap = heap;
    this.store = heap.store();
  }

  @Override
  public Heap<K, V> heap() {
    return heap;
  }

  @Override
  public @Nullable Object read(K key, int hashCode) {
    return store.get(key, hashCode);
  }

  @Override
  public @Nullable Object peek(K key, int hashCode) {
    return store.peek(key, hashCode);
  }

  @Override
  public void deadlineMoved(K key, int hashCode, Expiring content, long previous) {
    heap.deadlineMoved(key, hashCode, content, previous);
  }

  @Override
  public boolean tryOverwrite(K key, int hashCode, Object content) {
    return !heap.isWeighing() && store.tryOverwrite(key, hashCode, content) != null;
  }

  @Override
  public void fetch(Mutation<K, V> mutation) {
    mutation.found(heap.liveContent(mutation.claim()));
  }

  @Override
  public void commit(Mutation<K, V> mutation) {
    Object content = mutation.content();
    mutation.committed(
        content == null
            ? mutation.claim().remove(RemovalCause.REMOVED)
            : heap.set(mutation.claim(), content, mutation.weight()));
  }

  @Override
  public Iterator<K> keys() {
    return store.keys();
  }

  @Override
  public void clear() {
    store.clear();
  }

  @Override
  public void close(boolean destroy) {
    heap.close();
  }
}
