package dev.larder.jcache.cache;

import static java.util.Objects.requireNonNull;

import dev.larder.copy.Copier;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.Failures;
import dev.larder.jcache.cache.Mutation.Action;
import dev.larder.jcache.event.Events;
import dev.larder.jcache.expiry.Expiry;
import dev.larder.jcache.integration.Loading;
import dev.larder.jcache.integration.Writing;
import dev.larder.jcache.management.Statistics;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one path of every operation that may change an entry: lock the key, see the live entry,
 * decide, write through, store, count, notify.
 */
final class Pipeline<K, V> {
  /** Looks at a held key and decides what becomes of it. It runs again after a conflict. */
  @FunctionalInterface
  interface Operation<K, V, R> {
    @Nullable R decide(Mutation<K, V> mutation);
  }

  private final Parts<K, V> parts;
  private final Storage<K, V> storage;
  private final Heap<K, V> heap;
  private final Copier copier;
  private final Expiry expiry;
  private final Events<K, V> events;
  private final Statistics statistics;
  private final Traffic traffic;
  private final @Nullable WriteThrough<K, V> writeThrough;
  private final BooleanSupplier closed;

  Pipeline(Parts<K, V> parts, Storage<K, V> storage, Traffic traffic, BooleanSupplier closed) {
    this.parts = parts;
    this.storage = storage;
    this.heap = storage.heap();
    this.copier = parts.copier();
    this.expiry = parts.expiry();
    this.events = parts.events();
    this.statistics = parts.statistics();
    this.traffic = traffic;
    this.closed = closed;
    Writing<K, V> writing = parts.writing();
    this.writeThrough = writing == null ? null : new WriteThrough<>(writing);
  }

  /** A put. Where no user code and no deadline is involved, an overwrite needs no lock. */
  void put(K key, V value) {
    long started = statistics.startPut();
    int hashCode = key.hashCode();
    Object stored = copier.store(value);
    if (writeThrough == null
        && expiry.isOff()
        && !events.hasListeners()
        && storage.tryOverwrite(key, hashCode, stored)) {
      traffic.put(hashCode);
    } else {
      run(
          key,
          hashCode,
          /* overwrites= */ true,
          mutation -> {
            mutation.put(value);
            mutation.stored = stored;
            return true;
          });
    }
    statistics.endPut(started, 1);
  }

  <R> @Nullable R run(K key, int hashCode, Operation<K, V, R> operation) {
    return run(key, hashCode, /* overwrites= */ false, operation);
  }

  private <R> @Nullable R run(
      K key, int hashCode, boolean overwrites, Operation<K, V, R> operation) {
    try (Claim<K, Object> claim = heap.claim(key, hashCode)) {
      Mutation<K, V> mutation = new Mutation<>(key, hashCode, claim, copier);
      mutation.overwrites = overwrites;
      R result;
      try {
        boolean written = false;
        V writtenValue = null;
        do {
          storage.fetch(mutation);
          result = operation.decide(mutation);
          prepare(mutation);
          if (writeThrough != null && !(written && Objects.equals(mutation.value, writtenValue))) {
            written = writeThrough.write(mutation);
            writtenValue = mutation.value;
          }
          if (mutation.changesStorage()) {
            storage.commit(mutation);
          }
        } while (mutation.changesStorage() && !mutation.done);
      } finally {
        if (mutation.countsAsGet) {
          traffic.get(hashCode, mutation.exists());
          if (mutation.fromSecondLevel && mutation.exists()) {
            statistics.recordSecondLevelHit();
          }
        }
      }
      finish(mutation);
      return result;
    } finally {
      events.awaitRoom();
    }
  }

  /**
   * Runs puts, loads or removals of several keys as one, so that the loader, the writer and the
   * storage each get one call. What the writer managed before failing is carried out.
   *
   * @param overwrites whether every key gets a plain put
   */
  void runAll(List<K> keys, boolean overwrites, Consumer<List<Mutation<K, V>>> decide) {
    List<Mutation<K, V>> mutations = BulkClaims.claimAll(heap, keys, copier);
    Throwable failure = null;
    try {
      for (Mutation<K, V> mutation : mutations) {
        mutation.overwrites = overwrites;
      }
      storage.fetchAll(mutations);
      decide.accept(mutations);
      mutations.forEach(this::prepare);
      if (writeThrough != null) {
        failure = writeThrough.writeAll(mutations);
      }
      commitAll(new ArrayList<>(mutations));
    } catch (Throwable thrown) {
      failure = Failures.merge(failure, thrown);
    }
    for (Mutation<K, V> mutation : mutations) {
      try (Claim<K, Object> unused = mutation.claim()) {
        finish(mutation);
      } catch (Throwable thrown) {
        failure = Failures.merge(failure, thrown);
      }
    }
    events.awaitRoom();
    Failures.rethrow(failure);
  }

  /** Puts and removals that meet a conflict are tried again. A load yields to the newer write. */
  private void commitAll(List<Mutation<K, V>> pending) {
    while (true) {
      pending.removeIf(mutation -> !mutation.changesStorage());
      storage.commitAll(pending);
      pending.removeIf(
          mutation ->
              mutation.done || (mutation.action != Action.PUT && mutation.action != Action.REMOVE));
      if (pending.isEmpty()) {
        return;
      }
      List<Runnable> decisions = pending.stream().map(Mutation::decision).toList();
      storage.fetchAll(pending);
      decisions.forEach(Runnable::run);
      pending.forEach(this::prepare);
    }
  }

  /** Returns how many keys to pass to {@link #runAll} at once, for a write of the user's. */
  int batchSize() {
    return writeThrough == null ? storage.batchSize() : Integer.MAX_VALUE;
  }

  /** Does all that can fail before the writer is called: copying, timing and weighing. */
  private void prepare(Mutation<K, V> mutation) {
    V value = mutation.value;
    if (value != null) {
      Object stored = mutation.stored == null ? copier.store(value) : mutation.stored;
      Object content = expiry.forWrite(stored, mutation.found(), mutation.lifetime);
      if (content != null) {
        mutation.weight = heap.weigh(mutation.key(), value, content);
        storage.prepare(mutation, value, content);
        mutation.content = content;
      }
    }
  }

  private void finish(Mutation<K, V> mutation) {
    Claim<K, Object> claim = mutation.claim();
    Object content = mutation.content;
    if (!mutation.done) {
      if (mutation.exists()) {
        claim.touch();
      }
      if (mutation.action == Action.ACCESS && mutation.found() instanceof Expiring found) {
        accessed(mutation.key(), mutation.keyHashCode(), found, expiry.now());
      }
    } else if (content == null) {
      traffic.remove(mutation.keyHashCode());
      claim.report();
    } else {
      if (mutation.action == Action.PUT) {
        traffic.put(mutation.keyHashCode());
      } else {
        traffic.load(mutation.keyHashCode());
      }
      if (mutation.displaced == null) {
        events.created(claim.key(), Expiring.valueOf(content));
      } else {
        events.updated(
            claim.key(), Expiring.valueOf(content), Expiring.valueOf(mutation.displaced));
      }
    }
  }

  /** Does what reading live content entails: moves its deadline, and refreshes it if it is old. */
  void accessed(K key, int hashCode, Expiring content, long now) {
    long previous = content.deadline();
    long deadline = expiry.deadlineAfterRead(content, now);
    if (deadline != previous && content.moveDeadline(previous, deadline)) {
      storage.deadlineMoved(key, hashCode, content, previous);
    }
    if (expiry.takeRefresh(content, now)) {
      K copy = copier.copy(key);
      try {
        parts.context().background().loads().execute(() -> refresh(copy, hashCode, content));
      } catch (RejectedExecutionException managerClosed) {
        // The value is about to go with its cache.
      }
    }
  }

  /** Loads without holding the key, so that no one waits; a write in the meantime wins. */
  private void refresh(K key, int hashCode, Expiring stale) {
    try {
      if (closed.getAsBoolean()) {
        return;
      }
      Loading<K, V> loading = requireNonNull(parts.loading());
      V fresh = loading.load(key);
      run(
          key,
          hashCode,
          mutation -> {
            if (mutation.found() == stale) {
              mutation.decide(fresh == null ? Action.DROP : Action.LOAD, fresh);
            }
            return true;
          });
    } catch (Throwable failure) {
      expiry.postponeRefresh(stale);
      System.getLogger(Pipeline.class.getName())
          .log(
              closed.getAsBoolean() ? Level.DEBUG : Level.WARNING,
              "Cache '" + parts.name() + "' could not refresh an entry, and keeps its value",
              failure);
    }
  }
}
