package dev.larder.tier;

import dev.larder.core.engine.Heap;
import dev.larder.spi.Change;
import java.util.HashSet;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The keys that only the heap knows, and then those of the back end. */
final class TieredKeys<K> implements Iterator<K> {
  private final SecondLevel<K, ?> level;
  private final boolean removing;
  private final Set<K> onHeap = new HashSet<>();
  private final Iterator<K> first;
  private @Nullable Iterator<byte[]> stored;
  private boolean ended;
  private @Nullable K next;

  /** With {@code removing}, the entries whose keys cannot be read are removed on the way. */
  TieredKeys(SecondLevel<K, ?> level, boolean removing) {
    this.level = level;
    this.removing = removing;
    Heap<K, ?> heap = level.copies.heap();
    // A copy counts only for removing, since its entry may have gone from the back end unnoticed.
    boolean withCopies = removing && (level.lifetimes.keepsStale() || level.outage.isAway());
    heap.keys()
        .forEachRemaining(
            key -> {
              if (withCopies || !(heap.peek(key, key.hashCode()) instanceof Copy)) {
                onHeap.add(key);
              }
            });
    first = onHeap.iterator();
  }

  @Override
  public boolean hasNext() {
    if (next == null && first.hasNext()) {
      next = first.next();
    }
    while (next == null && !ended) {
      Boolean more = removing ? level.outage.empty(this::advance) : level.outage.ask(this::advance);
      ended = !Boolean.TRUE.equals(more);
      if (more == null && removing) {
        level.copies.heap().clear();
      }
    }
    return next != null;
  }

  @Override
  public K next() {
    K key = hasNext() ? next : null;
    if (key == null) {
      throw new NoSuchElementException();
    }
    next = null;
    return key;
  }

  /** Returns false at the end of the back end's keys. */
  private boolean advance() {
    if (stored == null) {
      stored = level.backend.keys();
    }
    if (!stored.hasNext()) {
      return false;
    }
    byte[] encoded = stored.next();
    K key = level.translator.decodeKey(encoded, !removing);
    if (key == null && removing) {
      level.backend.write(Change.remove(encoded));
    }
    next = onHeap.contains(key) ? null : key;
    return true;
  }
}
