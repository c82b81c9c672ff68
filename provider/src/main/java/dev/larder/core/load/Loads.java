package dev.larder.core.load;

import static dev.larder.core.store.Expiring.NEVER;

import dev.larder.core.expiry.Aged;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Stale;
import dev.larder.core.log.Faults;
import dev.larder.core.store.Failures;
import dev.larder.core.store.KeyDeadlockException;
import dev.larder.core.time.Background;
import dev.larder.core.value.Forms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The callers' side of a cache's loads. The first to miss a key owns its load, and all who miss it
 * meanwhile join that load and share its outcome.
 */
public final class Loads<K, V> {
  private final Shelf<K, V> shelf;
  private final Lifetimes lifetimes;
  private final Forms<K, V> forms;
  private final Background background;
  private final Faults faults;
  private final String name;
  private final LoadCounts counts = new LoadCounts();
  private final LoadTable<K, V> table = new LoadTable<>();
  private final Endings<K, V> endings;
  private final Runner<K, V> runner;
  private final @Nullable Refreshes<K, V> refreshes;
  private volatile boolean closed;

  public Loads(
      String name,
      Shelf<K, V> shelf,
      Lifetimes lifetimes,
      Forms<K, V> forms,
      Background background,
      Faults faults) {
    this.name = name;
    this.shelf = shelf;
    this.lifetimes = lifetimes;
    this.forms = forms;
    this.background = background;
    this.faults = faults;
    endings = new Endings<>(name, shelf, table, lifetimes, faults);
    runner = new Runner<>(name, shelf, endings, lifetimes, background, faults, counts);
    refreshes =
        lifetimes.refreshes()
            ? new Refreshes<>(name, table, runner, endings, lifetimes, forms, background, counts)
            : null;
  }

  public LoadCounts counts() {
    return counts;
  }

  public boolean isIdle() {
    return table.isEmpty();
  }

  /** Returns the keys that are being loaded. */
  public List<K> keys() {
    return table.all().stream().map(Load::key).toList();
  }

  /** Keeps the key's load from undoing a write. Call it after that write, with the key held. */
  public void outdate(K key, int hashCode) {
    Load<K, V> load = table.get(key, hashCode);
    if (load != null) {
      table.outdate(load);
    }
  }

  /** Outdates the loads of the chosen keys. Call it before removing those keys' entries. */
  public void outdateAll(Predicate<? super K> chosen) {
    for (Load<K, V> load : table.all()) {
      if (chosen.test(load.key())) {
        table.outdate(load);
      }
    }
  }

  /** Has content refreshed in the background, if it is due and nobody has asked for that yet. */
  public void refreshIfDue(K key, Aged content, long now, Source<K, V> source) {
    if (refreshes != null && content.takeRefresh(now)) {
      refreshes.add(key, content, source);
    }
  }

  /** Returns the value of a key that was missed. */
  public @Nullable V load(K key, Source<K, V> source) {
    V stale = staleWhileBackingOff(key);
    return stale != null ? stale : new BlockingCall<>(this, key, source, Load.Kind.MISS).get();
  }

  /**
   * Returns the key's value without blocking.
   *
   * @param lookUp finds the value if the cache has it, and may wait for a second level
   */
  public CompletableFuture<@Nullable V> loadAsync(
      K key, Source<K, V> source, Function<Source<K, V>, @Nullable V> lookUp) {
    return new AsyncCall<>(this, key, source).start(lookUp);
  }

  /**
   * Loads keys in one call to the source, and then waits for those that others were loading.
   *
   * @param replace whether keys that have a value are loaded too
   */
  public Map<K, V> loadAll(List<K> keys, BatchSource<K, V> source, boolean replace) {
    Map<K, V> values = new HashMap<>();
    List<BlockingCall<K, V>> calls = new ArrayList<>();
    for (K key : keys) {
      V stale = replace ? null : staleWhileBackingOff(key);
      if (stale != null) {
        values.put(key, stale);
      } else {
        calls.add(
            new BlockingCall<>(this, key, source, replace ? Load.Kind.RELOAD : Load.Kind.MISS));
      }
    }
    BlockingCall.getAll(calls, source, values);
    return values;
  }

  /** Loads a key for a caller that holds it. Close the result before letting go of the key. */
  public HeldLoad<V> loadHeld(K key, Source<K, V> source) {
    return new BlockingCall<>(this, key, source, Load.Kind.HELD).getHeld();
  }

  /** Lets the loads under way store nothing, and ends those that might otherwise never end. */
  public void close() {
    closed = true;
    if (refreshes != null) {
      refreshes.close();
    }
    for (Load<K, V> load : table.all()) {
      table.outdate(load);
      // These depend on a timer that may be about to stop.
      if ((timesOut() || (load.permit() == null && shelf.blocks())) && load.decide()) {
        load.stopSource();
        endings.end(
            load,
            Outcome.failed(new IllegalStateException("Cache '" + name + "' is closed"), null));
      }
    }
  }

  // What the calls share.

  Endings<K, V> endings() {
    return endings;
  }

  Runner<K, V> runner() {
    return runner;
  }

  boolean usesLevel() {
    return shelf.blocks();
  }

  @Nullable Load<K, V> running(K key) {
    return table.get(key, key.hashCode());
  }

  boolean isHeldHere(K key) {
    return shelf.isHeldHere(key);
  }

  boolean isLoadingHere(K key) {
    Load<K, V> load = running(key);
    return load != null && load.runsOnThisThread();
  }

  Load<K, V> newLoad(K key, Load.Kind kind) {
    return new Load<>(forms.copyKey(key), key.hashCode(), kind, lifetimes.now());
  }

  /** Returns the load that the caller is to go by: its own, or one that is under way. */
  Load<K, V> register(Load<K, V> own) {
    while (true) {
      Load<K, V> running = table.putIfAbsent(own);
      if (running == null) {
        if (closed) {
          own.outdate();
        }
        return own;
      }
      if (own.kind == Load.Kind.RELOAD) {
        // That load may have read the source before the change that this one is asked to fetch.
        table.outdate(running);
      } else if (running.runsOnThisThread() || !endings.giveUpIfOverdue(running)) {
        return running;
      }
    }
  }

  /** Whether blocking loads run on another thread, so that their callers can stop waiting. */
  boolean timesOut() {
    return lifetimes.timing().loadTimeout() != NEVER;
  }

  /** Returns false if there is no thread for the task. */
  boolean runElsewhere(Runnable task) {
    try {
      background.timedLoads().execute(task);
      return true;
    } catch (RejectedExecutionException allBusy) {
      return false;
    }
  }

  RuntimeException deadlock(KeyDeadlockException cause) {
    return faults.deadlock(name, cause);
  }

  @Nullable V staleWhileBackingOff(K key) {
    Stale stale = lifetimes.keepsStale() ? shelf.stale(key, key.hashCode()) : null;
    if (stale == null || stale.takeRetry(lifetimes.now())) {
      return null;
    }
    counts.staleAnswers.increment();
    return forms.load(stale.value());
  }

  /** Returns one caller's value, or throws its failure. */
  @Nullable V answer(Outcome<V> outcome, boolean owner, Load.Kind wanted) {
    Object stored = outcome.stored();
    if (outcome.failure() != null) {
      // An expired value is good enough to read, but not to build on or to call reloaded.
      if (stored == null || wanted != Load.Kind.MISS) {
        Failures.rethrow(outcome.failure());
      }
      counts.staleAnswers.increment();
    }
    if (owner) {
      Failures.rethrow(outcome.ownersTrouble());
    }
    return stored == null || (owner && outcome.value() != null)
        ? outcome.value()
        : forms.load(stored);
  }
}
