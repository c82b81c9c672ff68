package dev.larder.tier;

import dev.larder.core.engine.Heap;
import dev.larder.core.engine.Observer;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.RemovalCause;
import dev.larder.spi.Stored;
import org.jspecify.annotations.Nullable;

/**
 * Carries the deadlines that reads move over to the back end. A write there for every read would
 * undo the heap level, so an extension waits until it is a fair share of the lifetime. An entry may
 * therefore expire early by that share, but never late.
 */
final class AccessExpiry<K, V> {
  private static final int SHARE = 64;

  private final Observer<K> observer;
  private final SecondLevel<K, V> level;
  private final Heap<K, V> heap;

  AccessExpiry(SecondLevel<K, V> level, Observer<K> observer) {
    this.observer = observer;
    this.level = level;
    this.heap = level.copies.heap();
  }

  void deadlineMoved(K key, int hashCode, Expiring content, long previous) {
    Copy copy = copyOf(content, heap.peek(key, hashCode));
    long stored = copy == null ? previous : copy.storedDeadline();
    long deadline = content.deadline();
    boolean extended = deadline >= stored;
    if (extended && deadline - stored <= (deadline - level.lifetimes.now()) / SHARE) {
      return;
    }
    // The key is held so that the new deadline cannot land on a newer value.
    try (Claim<K, Object> claim =
        extended ? heap.tryClaim(key, hashCode) : heap.claim(key, hashCode)) {
      if (claim != null) {
        level.tell(() -> carryOver(key, hashCode, content, claim));
      }
    }
  }

  private void carryOver(K key, int hashCode, Expiring content, Claim<K, Object> claim) {
    byte[] encodedKey = level.translator.encodeKey(key);
    Copy copy = copyOf(content, claim.content());
    long stamp;
    if (copy != null) {
      stamp = copy.stamp;
    } else {
      // The entry was read past the heap. Unless it was replaced since, it is still to be found.
      Stored entry = claim.content() == null ? level.backend.read(encodedKey) : null;
      if (entry == null) {
        return;
      }
      stamp = entry.stamp();
    }
    long deadline = content.deadline();
    long lifetime = Translator.lifetime(deadline, level.lifetimes.now());
    if (lifetime == 0) {
      level.copies.drop(claim);
      if (level.remove(encodedKey, stamp)) {
        observer.entryRemoved(RemovalCause.EXPIRED, claim.key(), content, null);
      }
      return;
    }
    level.backend.touch(encodedKey, stamp, lifetime);
    if (copy != null) {
      long previous = copy.deadline();
      copy.touched(deadline);
      heap.deadlineMoved(key, hashCode, copy, previous);
    }
  }

  @SuppressWarnings("ReferenceEquality") // The very content that was read.
  private static @Nullable Copy copyOf(Expiring content, @Nullable Object held) {
    return held instanceof Copy copy && copy.content == content ? copy : null;
  }
}
