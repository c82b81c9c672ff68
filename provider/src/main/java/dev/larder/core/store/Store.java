package dev.larder.core.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The one store behind {@code LruCache} and every JCache cache: a bounded map from keys to content.
 *
 * <p>There are three degrees of exclusion. A read takes none. A write holds a {@link Claim} on its
 * key, under which user code may run. Changing the books (adding, removing, reweighing) takes the
 * store's lock for a moment, and no user code runs under that. A store has no thread and no clock:
 * its owner tells it the time by calling {@link #expire}.
 */
@SuppressWarnings("EnumOrdinal") // Ordinals index a private array and go nowhere else.
public final class Store<K, V> {
  /** As a bound: none. */
  public static final long UNBOUNDED = Long.MAX_VALUE;

  /** Bulk work gives up the lock after this many entries, so that no writer waits for all of it. */
  private static final int BATCH = 64;

  /** How soon to look again at an entry that was due while its key was claimed. */
  private static final long EXPIRY_RETRY_NANOS = 20_000_000;

  final String name;
  final RemovalListener<K, V> listener;
  final LoadTime loadTime = new LoadTime();
  private final Table<K> table = new Table<>();
  private final ReadBuffer reads = new ReadBuffer();
  private final StoreLock lock = new StoreLock();
  private final Claimer<K, V> claimer;
  private final Ledger<K> ledger;
  private final ReadBuffer.Sink readersShare = this::replayForReader;
  private final long[] removalCounts = new long[RemovalCause.values().length];

  private volatile long maxEntries = UNBOUNDED;
  private volatile long maxWeight = UNBOUNDED;
  private volatile @Nullable Share share;

  /**
   * Creates an unbounded store.
   *
   * @param name the cache's name, for warnings
   * @param keyCopier gives the key to keep, for a key that the store does not have yet
   */
  public Store(
      String name,
      Function<Policy.Entries, Policy> policyFactory,
      UnaryOperator<K> keyCopier,
      RemovalListener<K, V> listener) {
    this.name = name;
    this.ledger = new Ledger<>(policyFactory, reads);
    this.claimer = new Claimer<>(this, table, lock, keyCopier);
    this.listener = listener;
  }

  /** Returns the key's content, expired or not, and counts it as used. */
  public @Nullable V get(Object key, int hashCode) {
    return contentAt(placeOf(key, hashCode));
  }

  /** Like {@link #get}, for a key whose place has been looked for. */
  @SuppressWarnings("unchecked")
  public @Nullable V contentAt(@Nullable Place<K> place) {
    Node<K> node = (Node<K>) place;
    Object content = node == null ? null : node.content();
    if (node != null && content != null) {
      touch(node);
    } else if (share != null) {
      record(Policy.NONE);
    }
    return (V) content;
  }

  /** Returns the key's content, expired or not, and leaves its recency alone. */
  @SuppressWarnings("unchecked")
  public @Nullable V peek(Object key, int hashCode) {
    Node<K> node = table.find(key, Table.hash(hashCode));
    return node == null ? null : (V) node.content();
  }

  /** Whether this thread holds the key. */
  public boolean isClaimedHere(Object key, int hashCode) {
    Node<K> node = table.find(key, Table.hash(hashCode));
    Claim<?, ?> holder = node == null ? null : node.holder();
    return holder != null && holder.isMine();
  }

  /** Returns the key's place, if it has one. */
  public @Nullable Place<K> placeOf(Object key, int hashCode) {
    return table.find(key, Table.hash(hashCode));
  }

  /**
   * Replaces content in one step, if the books need no change for that. It tells the listener
   * nothing: the caller has the old content in hand.
   *
   * @param slack by how much the entry may stay charged more than its new weight
   * @return false if nothing was done, and the caller must claim the key
   */
  public boolean tryReplace(Place<K> place, V old, V content, int weight, int slack) {
    Node<K> node = (Node<K>) place;
    long excess = (long) ledger.chargeOf(node) - weight;
    // A timer that fires early finds the later deadline by itself.
    if (excess < 0
        || excess > slack
        || Expiring.deadlineOf(content) < Expiring.deadlineOf(old)
        || (old != content && !node.swapState(old, content))) {
      return false;
    }
    record(node.slot | ReadBuffer.WRITE);
    return true;
  }

  /**
   * Adds an entry without a claim, if no other key has its hash code.
   *
   * @param key the key to keep
   * @return what was evicted, for {@link #settle}; or null if nothing was done
   */
  public @Nullable Removals<K, V> tryAdd(K key, int hashCode, V content, int weight) {
    Node<K> node = new Node<>(Table.hash(hashCode), key);
    node.setState(content);
    Removals<K, V> removals = new Removals<>();
    lock.lock();
    try {
      if (isOversized(weight) || !table.hasRoomFor(node.hash)) {
        return null;
      }
      long entryTarget = entryTarget();
      long weightTarget = weightTarget();
      table.fit((int) Math.min(entryTarget, ledger.count() + 1));
      ledger.add(node, weight);
      if (!table.tryPush(node)) {
        ledger.remove(node, false);
        return null;
      }
      ledger.schedule(node, Expiring.deadlineOf(content));
      evictDownTo(entryTarget, weightTarget, removals);
      removals.addedWeight = weight - giveToBudget(weight, removals);
      return removals;
    } finally {
      lock.unlock();
    }
  }

  /** Evicts for the budget while it is this store's turn, which saves taking the lock again. */
  private long giveToBudget(long enough, Removals<K, V> removals) {
    Share share = this.share;
    long before = ledger.totalWeight();
    while (share != null
        && before - ledger.totalWeight() < enough
        && share.budget.takesFrom(share)) {
      evict(ledger.victim(), RemovalCause.BUDGET, removals);
    }
    return before - ledger.totalWeight();
  }

  /**
   * Claims a key, waiting for another thread's claim to end.
   *
   * @throws KeyDeadlockException if that wait would never end
   */
  public Claim<K, V> claim(K key, int hashCode) {
    return requireNonNull(claimer.claim(key, hashCode, true));
  }

  /** Claims a key, or returns null if another thread holds it for more than a moment. */
  public @Nullable Claim<K, V> tryClaim(K key, int hashCode) {
    return claimer.claim(key, hashCode, false);
  }

  /** Counts an entry as used. */
  public void touch(Place<K> place) {
    record(((Node<K>) place).slot);
  }

  private void record(int use) {
    if (reads.record(use)) {
      replayReads();
    }
  }

  private void replayReads() {
    if (lock.tryLock()) {
      try {
        reads.replayDue(readersShare);
      } finally {
        lock.unlock();
      }
    }
  }

  /** Readers help a rebuild along, or one that no write follows would never end. */
  private void replayForReader(int[] uses, int count, int scale) {
    ledger.replay(uses, count, scale);
    table.advance();
  }

  @SuppressWarnings("unchecked")
  @Nullable V set(Claim<K, V> claim, V content, int weight) {
    Node<K> node = claim.node;
    Held held = claim.held();
    V old = (V) held.content();
    if (old != null) {
      record(node.slot | ReadBuffer.WRITE);
      // A timer that fires early finds the later deadline by itself, so the books need no change.
      if (held.doom() == null
          && ledger.chargeOf(node) == weight
          && Expiring.deadlineOf(content) >= Expiring.deadlineOf(old)
          && node.swapState(held, new Held(claim, content, null))) {
        claim.add(RemovalCause.REPLACED, node.key, old, content);
        return old;
      }
    }
    lock.lock();
    try {
      if (claim.overtaken) {
        claim.add(RemovalCause.CLEARED, node.key, content, null);
        return null;
      }
      old = claim.content();
      if (old != null) {
        claim.add(RemovalCause.REPLACED, node.key, old, content);
      }
      book(claim, content, weight);
      return old;
    } finally {
      lock.unlock();
    }
  }

  void reweigh(Claim<K, V> claim, int weight) {
    lock.lock();
    try {
      if (claim.node.slot != Policy.NONE) {
        book(claim, requireNonNull(claim.content()), weight);
      }
    } finally {
      lock.unlock();
    }
  }

  void retire(Claim<K, V> claim, V leftover) {
    Node<K> node = claim.node;
    lock.lock();
    try {
      if (node.slot == Policy.NONE) {
        take(node, RemovalCause.EXPIRED, claim);
      } else {
        note(RemovalCause.EXPIRED, node, requireNonNull(claim.content()), claim);
        node.setState(new Held(claim, leftover, null));
        ledger.schedule(node, Expiring.deadlineOf(leftover));
      }
    } finally {
      lock.unlock();
    }
  }

  /** Enters content in the books, publishes it, and makes room for it. */
  private void book(Claim<K, V> claim, V content, int weight) {
    Node<K> node = claim.node;
    if (isOversized(weight)) {
      if (node.slot != Policy.NONE) {
        ledger.remove(node, false);
      }
      node.setState(new Held(claim, content, RemovalCause.OVERSIZED));
      return;
    }
    long entryTarget = entryTarget();
    long weightTarget = weightTarget();
    boolean isNew = node.slot == Policy.NONE;
    if (isNew) {
      table.fit((int) Math.min(entryTarget, ledger.count() + 1));
      ledger.add(node, weight);
      claim.addedWeight += weight;
    } else {
      claim.addedWeight += Math.max(0, ledger.reweigh(node, weight));
      if (ledger.totalWeight() > weightTarget) {
        ledger.replayReads();
      }
    }
    node.setState(new Held(claim, content, null));
    ledger.schedule(node, Expiring.deadlineOf(content));
    Crowd<K> crowd = isNew ? table.crowdOf(node.hash) : null;
    Node<K> crowdedOut = crowd == null ? null : crowd.surplus(node);
    if (crowdedOut != null) {
      evict(crowdedOut, RemovalCause.BOUND, claim);
    }
    evictDownTo(entryTarget, weightTarget, claim);
  }

  /** The greatest weight marks what must not be kept even where weights have no bound. */
  private boolean isOversized(int weight) {
    Share share = this.share;
    return maxEntries == 0
        || weight > maxWeight
        || (share == null
            ? weight == Integer.MAX_VALUE && maxWeight == UNBOUNDED
            : weight > share.budget.bound().effective());
  }

  /** If the store is already over its bound, whoever lowered the bound is evicting the excess. */
  private long entryTarget() {
    return Math.max(Math.min(maxEntries, Ledger.MAX_ENTRIES), ledger.count());
  }

  private long weightTarget() {
    return Math.max(maxWeight, ledger.totalWeight());
  }

  private void evictDownTo(long entries, long weight, Removals<K, V> removals) {
    while (ledger.count() > entries || ledger.totalWeight() > weight) {
      evict(ledger.victim(), RemovalCause.BOUND, removals);
    }
  }

  @Nullable V remove(Claim<K, V> claim, RemovalCause cause) {
    if (claim.content() == null) {
      return null;
    }
    lock.lock();
    try {
      return take(claim.node, cause, claim);
    } finally {
      lock.unlock();
    }
  }

  /** Evicts an entry now, or when its claim ends if it has one. */
  private void evict(Node<K> node, RemovalCause cause, Removals<K, V> removals) {
    ledger.remove(node, true);
    while (true) {
      Object state = requireNonNull(node.state);
      if (state instanceof Held held) {
        if (node.swapState(held, new Held(held.claim(), held.content(), cause))) {
          break;
        }
      } else if (node.swapState(state, Held.DEAD)) {
        table.unlink(node);
        note(cause, node, state, removals);
        break;
      }
    }
    compact();
  }

  /** Takes a node's content away at once, claimed or not, and returns it. */
  @SuppressWarnings("unchecked")
  private @Nullable V take(Node<K> node, RemovalCause cause, Removals<K, V> removals) {
    while (true) {
      Object state = node.state;
      Object content = state instanceof Held held ? held.content() : state;
      if (content == null) {
        return null;
      }
      Held emptied = state instanceof Held held ? new Held(held.claim(), null, null) : Held.DEAD;
      if (node.swapState(state, emptied)) {
        if (node.slot != Policy.NONE) {
          ledger.remove(node, cause.isEviction());
        }
        if (emptied.claim() == null) {
          table.unlink(node);
        }
        note(cause, node, content, removals);
        compact();
        return (V) content;
      }
    }
  }

  @SuppressWarnings("unchecked")
  private void note(RemovalCause cause, Node<K> node, Object content, Removals<K, V> removals) {
    removalCounts[cause.ordinal()]++;
    removals.add(cause, node.key, (V) content, null);
  }

  private void compact() {
    if (ledger.compact()) {
      table.shrinkTo(ledger.capacity());
    } else {
      table.advance();
    }
  }

  void discard(Node<K> dead) {
    lock.lock();
    try {
      table.unlink(dead);
    } finally {
      lock.unlock();
    }
  }

  void countRemoval(RemovalCause cause) {
    lock.lock();
    try {
      removalCounts[cause.ordinal()]++;
    } finally {
      lock.unlock();
    }
  }

  /** Finishes a write once its key is free: reports what left, and makes room in the budget. */
  public void settle(Removals<K, V> removals) {
    Throwable failure = removals.reportTo(listener, null);
    Share share = this.share;
    if (share != null) {
      share.budget.free(removals.addedWeight, share);
    }
    Failures.rethrow(failure);
  }

  /** Evicts one entry if the share {@linkplain Share#mustGive must}, and returns its weight. */
  long evictForBudget(Share asked, long frontier) {
    Removals<K, V> removals = new Removals<>();
    long freed;
    lock.lock();
    try {
      ledger.replayReads();
      if (!asked.mustGive(frontier)) {
        return 0;
      }
      long before = ledger.totalWeight();
      evict(ledger.victim(), RemovalCause.BUDGET, removals);
      freed = before - ledger.totalWeight();
    } finally {
      lock.unlock();
    }
    Failures.rethrow(removals.reportTo(listener, null));
    return freed;
  }

  /** Sets the bounds, either of which may be {@link #UNBOUNDED}. Follow it with {@link #shed}. */
  public void setBounds(long maxEntries, long maxWeight) {
    lock.lock();
    try {
      this.maxEntries = maxEntries;
      this.maxWeight = maxWeight;
    } finally {
      lock.unlock();
    }
  }

  /** Makes the store share a budget, or none. Follow it with {@link #shed}. */
  public void setBudget(@Nullable Budget budget) {
    lock.lock();
    try {
      Share old = share;
      Share next = budget == null ? null : new Share(budget, this, ledger.capacity());
      ledger.setShare(next);
      share = next;
      if (old != null) {
        old.budget.remove(old);
      }
      if (next != null) {
        next.budget.add(next);
      }
    } finally {
      lock.unlock();
    }
  }

  /** Takes note of how long one key took to load, which is what a hit is worth to a budget. */
  public void loadTook(long nanos) {
    loadTime.record(nanos);
  }

  /** Returns the store's part in its budget, or null if it shares none. */
  public @Nullable BudgetShare budgetShare() {
    Share share = this.share;
    return share == null ? null : fromBooks(share::describe);
  }

  /** Evicts until the bounds and the budget hold. */
  public void shed() {
    evictWhile(
        () -> ledger.count() > maxEntries || ledger.totalWeight() > maxWeight, RemovalCause.BOUND);
    Share share = this.share;
    if (share != null) {
      share.budget.free(Long.MAX_VALUE, share);
    }
  }

  /** Evicts until at most this much is left. A negative figure empties the store. */
  public void trim(long entries, long weight) {
    evictWhile(
        () -> ledger.count() > entries || ledger.totalWeight() > weight, RemovalCause.TRIMMED);
  }

  /** Evicts, as for a bound, until at most this much is left. */
  public void evictTo(long entries, long weight) {
    evictWhile(() -> ledger.count() > entries || ledger.totalWeight() > weight, RemovalCause.BOUND);
  }

  private void evictWhile(BooleanSupplier excess, RemovalCause cause) {
    Removals<K, V> removals = new Removals<>();
    Throwable failure = null;
    for (int evicted = BATCH; evicted == BATCH; ) {
      lock.lock();
      try {
        ledger.replayReads();
        for (evicted = 0;
            evicted < BATCH && ledger.count() > 0 && excess.getAsBoolean();
            evicted++) {
          if (cause == RemovalCause.TRIMMED) {
            take(ledger.victim(), cause, removals);
          } else {
            evict(ledger.victim(), cause, removals);
          }
        }
      } finally {
        lock.unlock();
      }
      failure = removals.reportTo(listener, failure);
    }
    Failures.rethrow(failure);
  }

  /** Empties the store without waiting for any claim. What their holders go on to write is void. */
  public void clear() {
    Share share = this.share;
    if (share != null) {
      withBooks(share.demand::forgetEvicted);
    }
    Removals<K, V> removals = new Removals<>();
    Throwable failure = null;
    for (Iterator<Node<K>> nodes = new NodeWalk<>(table, lock); nodes.hasNext(); ) {
      Node<K> node = nodes.next();
      lock.lock();
      try {
        take(node, RemovalCause.CLEARED, removals);
        Claim<?, ?> holder = node.holder();
        if (holder != null && !holder.isMine()) {
          holder.overtaken = true;
        }
      } finally {
        lock.unlock();
      }
      failure = removals.reportTo(listener, failure);
    }
    Failures.rethrow(failure);
  }

  /**
   * Hands each entry that is due, claimed, to {@code end}, which removes or retires it.
   *
   * @return when to call again
   */
  public long expire(long now, Consumer<Claim<K, V>> end) {
    List<Node<K>> due = new ArrayList<>();
    while (true) {
      long nextDue;
      lock.lock();
      try {
        collectDue(now, due);
        nextDue = ledger.nextDue();
      } finally {
        lock.unlock();
      }
      if (due.isEmpty() && nextDue > now) {
        return nextDue;
      }
      for (Node<K> node : due) {
        try (Claim<K, V> claim = claimer.claimNode(node, false)) {
          V content = claim == null ? null : claim.content();
          if (claim != null && content != null && Expiring.deadlineOf(content) <= now) {
            end.accept(claim);
          }
        }
      }
      due.clear();
    }
  }

  private void collectDue(long now, List<Node<K>> due) {
    Share share = this.share;
    if (share != null) {
      share.demand.timeIs(now);
    }
    for (int step = 0; step < BATCH; step++) {
      Node<K> node = ledger.peekDue(now);
      if (node == null) {
        return;
      }
      long deadline = Expiring.deadlineOf(requireNonNull(node.content()));
      if (deadline <= now) {
        due.add(node);
        deadline = now + EXPIRY_RETRY_NANOS;
      }
      ledger.schedule(node, deadline);
    }
  }

  /** Takes note that the deadline of the key's content has moved earlier. */
  public void reschedule(Object key, int hashCode) {
    Node<K> node = table.find(key, Table.hash(hashCode));
    lock.lock();
    try {
      if (node != null && node.slot != Policy.NONE) {
        ledger.schedule(node, Expiring.deadlineOf(requireNonNull(node.content())));
      }
    } finally {
      lock.unlock();
    }
  }

  /**
   * Returns the keys that have content or a claim, and some that have just lost theirs. A key that
   * is there throughout comes exactly once.
   */
  public Iterator<K> keys() {
    NodeWalk<K> nodes = new NodeWalk<>(table, lock);
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return nodes.hasNext();
      }

      @Override
      public K next() {
        return nodes.next().key;
      }
    };
  }

  /** Claims each entry in turn, also one whose key has changed since it was stored. */
  public void forEach(Consumer<Claim<K, V>> visitor) {
    visit(node -> true, visitor);
  }

  /** Like {@link #forEach}, for the entries alone that their own keys no longer find. */
  public void forEachLost(Consumer<Claim<K, V>> visitor) {
    visit(node -> table.find(node.key, Table.hash(node.key.hashCode())) != node, visitor);
  }

  private void visit(Predicate<Node<K>> wanted, Consumer<Claim<K, V>> visitor) {
    for (Iterator<Node<K>> nodes = new NodeWalk<>(table, lock); nodes.hasNext(); ) {
      Node<K> node = nodes.next();
      if (!node.isDead() && wanted.test(node)) {
        try (Claim<K, V> claim = claimer.claimNode(node, true)) {
          if (claim != null && claim.content() != null) {
            visitor.accept(claim);
          }
        }
      }
    }
  }

  /** Copies the entries into a map, the next to be evicted first. */
  @SuppressWarnings("unchecked")
  public void copyInto(Map<K, V> map) {
    Node<K>[] nodes;
    Object[] contents;
    lock.lock();
    try {
      nodes = ledger.inOrder();
      contents = new Object[nodes.length];
      for (int i = 0; i < nodes.length; i++) {
        contents[i] = requireNonNull(nodes[i].content());
      }
    } finally {
      lock.unlock();
    }
    for (int i = 0; i < nodes.length; i++) {
      map.put(nodes[i].key, (V) contents[i]);
    }
  }

  /** Returns a number above every position that {@link #keyAt} has a key for. */
  public int positions() {
    return (int) read(ledger::capacity);
  }

  /** Returns the stored key at a position, if any. Positions follow no order and may change. */
  public @Nullable K keyAt(int position) {
    lock.lock();
    try {
      Node<K> node = ledger.nodeAt(position);
      return node == null ? null : node.key;
    } finally {
      lock.unlock();
    }
  }

  /** Returns what the key's entry is charged, or 0 if there is none. */
  public int weightOf(Object key, int hashCode) {
    Node<K> node = table.find(key, Table.hash(hashCode));
    return (int)
        read(() -> node == null || node.slot == Policy.NONE ? 0 : ledger.weight(node.slot));
  }

  public long count() {
    return read(ledger::count);
  }

  public long weight() {
    return read(ledger::totalWeight);
  }

  /** Returns how often content has left for a cause other than being replaced. */
  public long removalCount(RemovalCause cause) {
    return read(() -> removalCounts[cause.ordinal()]);
  }

  public long evictionCount() {
    long total = 0;
    for (RemovalCause cause : RemovalCause.values()) {
      total += cause.isEviction() ? removalCount(cause) : 0;
    }
    return total;
  }

  public long maxEntries() {
    return maxEntries;
  }

  public long maxWeight() {
    return maxWeight;
  }

  public boolean sharesBudget() {
    return share != null;
  }

  /** Does some work under the lock, with all hits replayed. */
  void withBooks(Runnable work) {
    fromBooks(
        () -> {
          work.run();
          return this;
        });
  }

  <T> T fromBooks(Supplier<T> work) {
    lock.lock();
    try {
      ledger.replayReads();
      return work.get();
    } finally {
      lock.unlock();
    }
  }

  private long read(LongSupplier figure) {
    lock.lock();
    try {
      return figure.getAsLong();
    } finally {
      lock.unlock();
    }
  }
}
