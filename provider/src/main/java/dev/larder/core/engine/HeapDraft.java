package dev.larder.core.engine;

import dev.larder.core.expiry.Stale;
import dev.larder.core.load.Permit;
import dev.larder.core.store.Claim;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.value.Offer;
import org.jspecify.annotations.Nullable;

/** A change to an entry that lives on the heap alone. */
final class HeapDraft<K, V> implements Draft<V> {
  private final Heap<K, V> heap;
  private final K key;
  private final Claim<K, Object> claim;
  private @Nullable Object found;
  private @Nullable Object content;
  private int weight;
  private boolean made;

  HeapDraft(Heap<K, V> heap, K key, Claim<K, Object> claim) {
    this.heap = heap;
    this.key = key;
    this.claim = claim;
  }

  @Override
  public void fetch() {
    found = heap.liveContent(claim);
  }

  @Override
  public @Nullable Object found() {
    return found;
  }

  @Override
  public void stage(Offer<V> offer, Object content, @Nullable Permit permit) {
    weight =
        offer.weight() == Offer.UNWEIGHED
            ? heap.weigh(claim, key, offer.value(), content)
            : offer.weight();
    this.content = content;
  }

  @Override
  public void stageRemoval() {
    content = null;
  }

  @Override
  public void commit() {
    // User code that ran under the claim may have written the key since it was fetched.
    Object old =
        content == null ? claim.remove(RemovalCause.REMOVED) : heap.set(claim, content, weight);
    found = old instanceof Stale ? null : old;
    made = true;
  }

  @Override
  public Status status() {
    return made ? Status.MADE : Status.OPEN;
  }

  @Override
  public @Nullable Object displaced() {
    return found;
  }
}
