package dev.larder.core.engine;

import dev.larder.core.EvictionPolicy;
import dev.larder.core.adaptive.AdaptivePolicy;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Stale;
import dev.larder.core.expiry.Sweeper;
import dev.larder.core.load.Permit;
import dev.larder.core.load.Reservation;
import dev.larder.core.load.Shelf;
import dev.larder.core.log.Faults;
import dev.larder.core.log.Warning;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.KeyDeadlockException;
import dev.larder.core.store.LruPolicy;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.store.RemovalListener;
import dev.larder.core.store.Store;
import dev.larder.core.value.Forms;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A cache's heap level: its keys' locks and their content, which it ends when that is due. */
public final class Heap<K, V> {
  private final String name;
  private final Lifetimes lifetimes;
  private final Forms<K, V> forms;
  private final Faults faults;
  private final Function<Expiring, @Nullable Stale> leftovers;
  private final Store<K, Object> store;
  private final Sweeper sweeper;
  private final Room<K, V> room;
  private final Warning arrayKey = Warning.once(Heap.class);

  /**
   * Creates an empty heap level.
   *
   * @param listener hears of all content that leaves but {@link Stale} content, which it has heard
   *     of when that expired
   * @param leftovers gives what stays behind of content that has expired
   */
  public Heap(
      Blueprint<K, V> blueprint,
      RemovalListener<K, Object> listener,
      Function<Expiring, @Nullable Stale> leftovers) {
    this.name = blueprint.name();
    this.lifetimes = blueprint.lifetimes();
    this.faults = blueprint.faults();
    this.leftovers = leftovers;
    boolean adaptive = blueprint.bounds().policy() == EvictionPolicy.ADAPTIVE;
    forms = blueprint.forms();
    store =
        new Store<>(
            name,
            entries -> adaptive ? new AdaptivePolicy(entries) : new LruPolicy(),
            this::keep,
            (cause, key, content, replacement) -> {
              if (cause == RemovalCause.OVERSIZED) {
                room().tooHeavy();
              }
              if (!(content instanceof Stale)) {
                listener.entryRemoved(cause, key, content, replacement);
              }
            });
    sweeper = new Sweeper(now -> store.expire(now, this::lapse), lifetimes.time());
    room = new Room<>(blueprint, store);
  }

  public Room<K, V> room() {
    return room;
  }

  /** Returns the key's content, live or not, and counts it as used. */
  public @Nullable Object get(K key, int hashCode) {
    return store.get(key, hashCode);
  }

  /** Returns the key's content, live or not, and leaves its recency alone. */
  public @Nullable Object peek(K key, int hashCode) {
    return store.peek(key, hashCode);
  }

  /** Takes the key's lock. */
  public Claim<K, Object> claim(K key, int hashCode) {
    try {
      return store.claim(key, hashCode);
    } catch (KeyDeadlockException e) {
      throw faults.deadlock(name, e);
    }
  }

  /** Takes the key's lock, or returns null if another thread holds it for more than a moment. */
  public @Nullable Claim<K, Object> tryClaim(K key, int hashCode) {
    return store.tryClaim(key, hashCode);
  }

  /** Begins an operation on an entry that lives on the heap alone. */
  public Draft<V> draft(K key, Claim<K, Object> claim) {
    return new HeapDraft<>(this, key, claim);
  }

  /** Returns the held key's live content. What has expired is ended and reported instead. */
  public @Nullable Object liveContent(Claim<K, Object> claim) {
    // The listener may write the key again.
    for (Object content; (content = claim.content()) != null && !(content instanceof Stale); ) {
      if (lifetimes.isLive(content)) {
        return content;
      }
      lapse(claim);
    }
    return null;
  }

  /** Ends the held key's expiring content, and leaves what may stand in for a failed load. */
  public void lapse(Claim<K, Object> claim) {
    if (!(claim.content() instanceof Expiring content)) {
      // Clearing does not wait for a claim.
      return;
    }
    Stale leftover = content instanceof Stale ? null : leftovers.apply(content);
    if (leftover == null) {
      claim.remove(content instanceof Stale ? RemovalCause.CLEARED : RemovalCause.EXPIRED);
    } else {
      claim.retire(leftover);
      sweeper.expect(leftover.deadline());
    }
    claim.report();
  }

  /** Expires the key's content now, unless that would mean waiting; then the timer will. */
  public void expireIfFree(K key, int hashCode) {
    try (Claim<K, Object> claim = store.tryClaim(key, hashCode)) {
      if (claim != null) {
        liveContent(claim);
      }
    }
  }

  /** Returns what is left of the key's expired content, for as long as its grace lasts. */
  public @Nullable Stale stale(K key, int hashCode) {
    Object content = store.peek(key, hashCode);
    if (content != null && !(content instanceof Stale) && !lifetimes.isLive(content)) {
      expireIfFree(key, hashCode);
      content = store.peek(key, hashCode);
    }
    if (content instanceof Stale stale) {
      return stale.deadline() > lifetimes.now() ? stale : null;
    }
    return content instanceof Expiring held && !lifetimes.isLive(held)
        ? leftovers.apply(held)
        : null;
  }

  /** As {@link Shelf#reserve}, for an entry that lives on the heap alone. */
  public Reservation reserve(K key, Predicate<@Nullable Object> needsLoad) {
    Object held = store.peek(key, key.hashCode());
    Object content = lifetimes.isLive(held) ? held : null;
    return new Reservation(content, needsLoad.test(content) ? Permit.LOCAL : null);
  }

  /** Returns the weight to store content with under a held key. */
  public int weigh(Claim<K, Object> claim, K callersKey, V value, Object content) {
    return room.weigh(claim.key(), callersKey, value, content);
  }

  /** Stores content under a held key, and returns the content that it replaced. */
  public @Nullable Object set(Claim<K, Object> claim, Object content, int weight) {
    Object replaced = claim.set(content, weight);
    expect(content);
    return replaced;
  }

  /** Takes note that live content's deadline has moved from {@code previous}. */
  public void deadlineMoved(K key, int hashCode, Expiring content, long previous) {
    long deadline = content.deadline();
    if (deadline < previous) {
      store.reschedule(key, hashCode);
      sweeper.expect(deadline);
    }
  }

  /** Ends what is due without waiting for the timer. */
  public void expireDue() {
    sweeper.catchUp();
  }

  /** Returns the keys that have content or a claim. */
  public Iterator<K> keys() {
    return store.keys();
  }

  /** Returns the content by key, live or not, the next to be evicted first. */
  public Map<K, Object> snapshot() {
    Map<K, Object> contents = new LinkedHashMap<>();
    store.copyInto(contents);
    return contents;
  }

  public void clear() {
    store.clear();
  }

  public void close() {
    room.close();
    sweeper.close();
    store.clear();
  }

  Store<K, Object> store() {
    return store;
  }

  /** Makes sure of a sweep once content that is in the store falls due. */
  void expect(Object content) {
    sweeper.expect(Expiring.deadlineOf(content));
  }

  /** Returns the key to store, for a caller's key that has no entry yet. */
  K keep(K key) {
    if (key.getClass().isArray()) {
      arrayKey.say(
          () ->
              ("Cache '%s' is given a %s as a key. An array is equal to no other, so its entry is"
                      + " not found again: use a List, a ByteBuffer or a String.")
                  .formatted(name, key.getClass().getSimpleName()),
          null);
    }
    return forms.copyKey(key);
  }
}
