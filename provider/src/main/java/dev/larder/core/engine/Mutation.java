package dev.larder.core.engine;

import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.load.HeldLoad;
import dev.larder.core.load.Permit;
import dev.larder.core.load.Source;
import dev.larder.core.value.Offer;
import org.jspecify.annotations.Nullable;

/**
 * What one attempt of an {@link Operation} sees of its key, and what it decides. Only the operation
 * changes it; the pipeline reads the decision and carries it out.
 */
public final class Mutation<K, V> {
  /** What is to become of the entry. */
  public enum Action {
    NONE,
    /** The entry is only read, which may move its deadline. */
    ACCESS,
    PUT,
    /** A value from a source: neither written through nor counted as a put. */
    LOAD,
    REMOVE,
    /** Removed, but not deleted through the writer. */
    DROP
  }

  private final HeldKey<K, V> held;
  private final @Nullable Object found;
  private Action action = Action.NONE;
  private @Nullable V value;
  private @Nullable Offer<V> offer;
  private @Nullable Permit permit;
  private long lifetime = Lifetimes.BY_RULE;
  private boolean countsAsGet;

  Mutation(HeldKey<K, V> held, @Nullable Object found) {
    this.held = held;
    this.found = found;
  }

  /** Returns the key as the caller gave it. */
  public K key() {
    return held.key;
  }

  /** Returns the key as the cache keeps it, which must not be changed. */
  public K storedKey() {
    return held.claim.key();
  }

  public boolean exists() {
    return found != null;
  }

  /** Like {@link #exists}, and counts as a hit or a miss. */
  public boolean lookUp() {
    countsAsGet = true;
    return exists();
  }

  /** Returns the caller's copy of the present value. */
  public @Nullable V current() {
    return found == null ? null : held.valueOf(found);
  }

  /** Like {@link #current}, and counts as a hit or a miss. */
  public @Nullable V get() {
    countsAsGet = true;
    return current();
  }

  /** Compares the present value. It counts as a hit or a miss, and as an access of the entry. */
  public boolean holds(V expected) {
    V current = get();
    access();
    return current != null && (current == expected || current.equals(expected));
  }

  public void access() {
    if (exists()) {
      decide(Action.ACCESS, null);
    }
  }

  /** Returns true, so that it can end a condition. */
  public boolean put(V value) {
    decide(Action.PUT, value);
    return true;
  }

  /** Puts a value with a lifetime of its own, in nanoseconds. */
  public boolean put(V value, long lifetime) {
    this.lifetime = lifetime;
    return put(value);
  }

  /** Stores a value that is ready, by a {@link Action#PUT} or a {@link Action#LOAD}. */
  public void store(Action action, Offer<V> offer, @Nullable Permit permit) {
    decide(action, offer.value());
    this.offer = offer;
    this.permit = permit;
  }

  /** Loads the absent key while it stays held, and decides to store what comes of that. */
  public @Nullable V load(Source<K, V> source) {
    HeldLoad<V> load = held.load(source);
    V loaded = load.value();
    if (loaded != null && load.permit() != null) {
      // Copied now, so that changing the value without putting it changes nothing stored.
      store(Action.LOAD, held.offer(loaded), load.permit());
    }
    return loaded;
  }

  /** Returns whether there is an entry to remove. The writer is told either way. */
  public boolean remove() {
    decide(Action.REMOVE, null);
    return exists();
  }

  public void drop() {
    decide(Action.DROP, null);
  }

  /** Takes back whatever was decided. */
  public void leaveAlone() {
    decide(Action.NONE, null);
  }

  public Action action() {
    return action;
  }

  @Nullable Object found() {
    return found;
  }

  @Nullable V value() {
    return value;
  }

  @Nullable Offer<V> offer() {
    return offer;
  }

  @Nullable Permit permit() {
    return permit;
  }

  long lifetime() {
    return lifetime;
  }

  boolean countsAsGet() {
    return countsAsGet;
  }

  /** Returns the same decision, for a key that was found to hold something else after all. */
  Mutation<K, V> repeatedOn(@Nullable Object content) {
    var again = new Mutation<>(held, content);
    again.decide(action, value);
    return again;
  }

  private void decide(Action action, @Nullable V value) {
    this.action = action;
    this.value = value;
    offer = null;
    permit = null;
  }
}
