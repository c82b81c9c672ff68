package dev.larder.jcache.cache;

import static java.util.Objects.requireNonNull;

import dev.larder.copy.Copier;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.jcache.expiry.Expiry;
import org.jspecify.annotations.Nullable;

/**
 * One operation on one held key: what it found, what it decided, and what came of that. An
 * operation only looks and decides; {@link Pipeline} does the rest.
 */
public final class Mutation<K, V> {
  enum Action {
    NONE,
    /** The entry is only read, which may move its deadline. */
    ACCESS,
    PUT,
    /** A value from the loader: neither written through nor counted as a put. */
    LOAD,
    REMOVE,
    /** The loader no longer has the value: removed, but not deleted through the writer. */
    DROP
  }

  private final K key;
  private final int hashCode;
  private final Claim<K, Object> claim;
  private final Copier copier;

  private @Nullable Object found;

  Action action = Action.NONE;
  @Nullable V value;

  /** The value's stored form, if the operation has already made it. */
  @Nullable Object stored;

  long lifetime = Expiry.BY_POLICY;
  boolean countsAsGet;
  boolean overwrites;
  boolean fromSecondLevel;
  private @Nullable Object attachment;

  @Nullable Object content;
  int weight;

  boolean done;
  @Nullable Object displaced;

  Mutation(K key, int hashCode, Claim<K, Object> claim, Copier copier) {
    this.key = key;
    this.hashCode = hashCode;
    this.claim = claim;
    this.copier = copier;
  }

  // What an operation sees and decides.

  boolean exists() {
    return found != null;
  }

  /** Like {@link #exists}, and counts as a hit or a miss. */
  boolean lookUp() {
    countsAsGet = true;
    return exists();
  }

  /** Returns the caller's copy of the present value. */
  @Nullable V current() {
    return found == null ? null : copier.load(Expiring.valueOf(found));
  }

  /** Like {@link #current}, and counts as a hit or a miss. */
  @Nullable V get() {
    countsAsGet = true;
    return current();
  }

  /** Compares the present value. It counts as a hit or a miss, and as an access of the entry. */
  boolean holds(V expected) {
    V current = get();
    access();
    return current != null && (current == expected || current.equals(expected));
  }

  void access() {
    if (exists()) {
      decide(Action.ACCESS, null);
    }
  }

  /** Returns true, so that it can end a condition. */
  boolean put(V value) {
    decide(Action.PUT, value);
    return true;
  }

  void load(V value) {
    decide(Action.LOAD, value);
  }

  /** Returns whether there is an entry to remove. The writer is told either way. */
  boolean remove() {
    decide(Action.REMOVE, null);
    return exists();
  }

  void decide(Action action, @Nullable V value) {
    this.action = action;
    this.value = value;
    this.stored = null;
  }

  /** Returns what restores the present decision, which the next attempt would forget. */
  Runnable decision() {
    Action decided = action;
    V decidedValue = value;
    return () -> decide(decided, decidedValue);
  }

  void copyValue() {
    stored = copier.store(newValue());
  }

  V newValue() {
    return requireNonNull(value);
  }

  boolean changesStorage() {
    return content != null || action == Action.REMOVE || action == Action.DROP;
  }

  // What the storage sees and reports.

  /** Returns the key as the caller gave it. */
  public K key() {
    return key;
  }

  public int keyHashCode() {
    return hashCode;
  }

  public Claim<K, Object> claim() {
    return claim;
  }

  /** Whether the operation is a plain put, whose decision does not depend on what it finds. */
  public boolean overwrites() {
    return overwrites;
  }

  public boolean isLoad() {
    return action == Action.LOAD;
  }

  public void setFromSecondLevel(boolean fromSecondLevel) {
    this.fromSecondLevel = fromSecondLevel;
  }

  /** Keeps something of the storage's for as long as the operation runs. */
  public void attach(Object attachment) {
    this.attachment = attachment;
  }

  public @Nullable Object attachment() {
    return attachment;
  }

  /** Starts an attempt, from the key's live content. */
  public void found(@Nullable Object live) {
    found = live;
    content = null;
    decide(Action.NONE, null);
  }

  public @Nullable Object found() {
    return found;
  }

  /** Returns the content to store, or null if the entry is to be removed. */
  public @Nullable Object content() {
    return content;
  }

  public int weight() {
    return weight;
  }

  /** Marks the change as made, in place of {@code displaced}. */
  public void committed(@Nullable Object displaced) {
    this.done = true;
    this.displaced = displaced;
  }

  public boolean isCommitted() {
    return done;
  }
}
