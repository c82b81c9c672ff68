package dev.larder.core.engine;

import static java.util.Objects.requireNonNull;

import dev.larder.core.EvictionPolicy;
import dev.larder.core.memory.Footprint;
import dev.larder.core.memory.SharedBudget;
import dev.larder.core.store.BudgetShare;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.store.Store;
import dev.larder.core.value.Forms;
import dev.larder.core.value.Offer;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/** How much a cache holds on the heap, how much it may, and what its entries weigh. */
public final class Room<K, V> {
  private static final int TOO_HEAVY = Integer.MAX_VALUE;

  private final String name;
  private final Bounds<K, V> initial;
  private final Forms<K, V> forms;
  private final Store<K, Object> store;

  /** Null if weights are in a unit of the user's, which says nothing about the heap. */
  private final @Nullable Footprint<K> footprint;

  private final ReentrantLock boundsLock = new ReentrantLock();

  /** While false, no bound needs weights, and every entry counts as 1. */
  private volatile boolean weighing;

  private boolean closed;

  Room(Blueprint<K, V> blueprint, Store<K, Object> store) {
    this.name = blueprint.name();
    this.initial = blueprint.bounds();
    this.forms = blueprint.forms();
    this.store = store;
    SharedBudget budget = initial.budget();
    boolean isAdaptive = initial.policy() == EvictionPolicy.ADAPTIVE;
    footprint =
        budget == null
            ? null
            : new Footprint<>(name, store, budget, isAdaptive, this::isEstimating);
    applyBounds(initial.maxEntries(), initial.maxWeight());
  }

  public long count() {
    return store.count();
  }

  /** Returns the entries' weight, which is their number while they are not weighed. */
  public long weight() {
    return store.weight();
  }

  /** Returns the entries' bytes, or -1 if they are not weighed. */
  public long bytes() {
    return weighing ? store.weight() : -1;
  }

  public long maxEntries() {
    return store.maxEntries();
  }

  public long maxWeight() {
    return store.maxWeight();
  }

  public boolean sharesBudget() {
    return store.sharesBudget();
  }

  /** Returns null if the cache has a bound of its own. */
  public @Nullable BudgetShare budgetShare() {
    return store.budgetShare();
  }

  public long evictionCount() {
    return store.evictionCount();
  }

  public long removalCount(RemovalCause cause) {
    return store.removalCount(cause);
  }

  /** Sets the bound, which may be {@link Bounds#NONE}. With no bound, the budget applies. */
  public void setMaxEntries(long maxEntries) {
    requirePositive("max-entries", maxEntries);
    changeBounds(() -> applyBounds(maxEntries, store.maxWeight()));
    shed();
  }

  /** Sets the bound, which may be {@link Bounds#NONE}. With no bound, the budget applies. */
  public void setMaxBytes(long maxBytes) {
    requirePositive("max-bytes", maxBytes);
    changeBounds(() -> applyBounds(store.maxEntries(), maxBytes));
    shed();
  }

  /** Sets both bounds, which may be zero. Follow it with {@link #shed}. */
  public void setBounds(long maxEntries, long maxWeight) {
    changeBounds(() -> applyBounds(maxEntries, maxWeight));
  }

  /** Evicts until the bounds hold. */
  public void shed() {
    store.shed();
  }

  /** Evicts until at most this much is left, and leaves the bounds as they are. */
  public void trim(long entries, long weight) {
    store.trim(entries, weight);
  }

  /** Copies a value for storing. A weigher in the user's own unit runs here, under no lock. */
  Offer<V> offer(K key, V value) {
    ToIntBiFunction<? super K, ? super V> weigher = initial.weigher();
    if (footprint != null && forms.copies() && footprint.isPlainlyTooLarge(value)) {
      if (weigher == null || weigher.applyAsInt(key, value) > footprint.maxWeight()) {
        return new Offer<>(value, forms.passThrough(value), TOO_HEAVY);
      }
    }
    int weight =
        footprint == null && weigher != null ? weigher.applyAsInt(key, value) : Offer.UNWEIGHED;
    return new Offer<>(value, forms.store(value), weight);
  }

  boolean isWeighing() {
    return weighing;
  }

  /** Weighs a held key's content again. */
  void reweigh(Claim<K, Object> claim) {
    Object content = claim.content();
    if (content != null) {
      V value = forms.load(Expiring.valueOf(content));
      claim.reweigh(weigh(claim.key(), forms.copyKey(claim.key()), value, content));
    }
  }

  int weigh(K storedKey, K callersKey, V value, Object content) {
    if (forms.isPassedThrough(Expiring.valueOf(content))) {
      return TOO_HEAVY;
    }
    if (!weighing) {
      return 1;
    }
    ToIntBiFunction<? super K, ? super V> weigher = initial.weigher();
    return weigher == null
        ? requireNonNull(footprint).weigh(storedKey, content)
        : weigher.applyAsInt(callersKey, value);
  }

  boolean isEstimating() {
    return weighing && initial.weigher() == null;
  }

  /** Takes note that an entry was refused for its weight. */
  void tooHeavy() {
    if (footprint != null) {
      footprint.tooHeavy();
    }
  }

  /** Follows each write that may have added to the heap, once its keys are released. */
  public void afterWrite() {
    if (footprint != null) {
      footprint.afterWrite();
    }
  }

  void loadTook(long nanos) {
    store.loadTook(nanos);
  }

  void close() {
    changeBounds(
        () -> {
          closed = true;
          store.setBudget(null);
        });
    if (footprint != null) {
      footprint.close();
    }
  }

  private void requirePositive(String setting, long bound) {
    if (bound <= 0) {
      throw new IllegalArgumentException(
          setting + " of cache '" + name + "' must be positive, not " + bound);
    }
  }

  private void changeBounds(Runnable change) {
    boundsLock.lock();
    try {
      if (!closed) {
        change.run();
      }
    } finally {
      boundsLock.unlock();
    }
  }

  private void applyBounds(long maxEntries, long maxWeight) {
    SharedBudget budget = initial.budget();
    boolean shared =
        budget != null
            && maxEntries == Bounds.NONE
            && maxWeight == Bounds.NONE
            && !initial.mustKeep();
    boolean needsWeights = budget == null || shared || maxWeight != Bounds.NONE;
    if (needsWeights && !weighing) {
      startWeighing();
    }
    store.setBounds(maxEntries, maxWeight);
    if (shared != store.sharesBudget()) {
      store.setBudget(budget != null && shared ? budget.budget() : null);
    }
    weighing = needsWeights;
  }

  private void startWeighing() {
    weighing = true;
    boolean done = false;
    try {
      store.forEach(this::reweigh);
      done = true;
    } finally {
      weighing = done;
    }
  }
}
