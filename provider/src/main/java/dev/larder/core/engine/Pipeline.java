package dev.larder.core.engine;

import static java.util.Objects.requireNonNull;

import dev.larder.core.engine.Mutation.Action;
import dev.larder.core.expiry.Aged;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.load.Loads;
import dev.larder.core.load.Permit;
import dev.larder.core.load.Source;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.Failures;
import dev.larder.core.value.Forms;
import dev.larder.core.value.Offer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The one path of every operation that may change an entry: lock the key, see the live entry,
 * decide, write through, store, outdate the key's load, count, notify.
 */
final class Pipeline<K, V> {
  final Lifetimes lifetimes;
  final Forms<K, V> forms;
  final Room<K, V> room;
  final Observer<K> observer;
  final Loads<K, V> loads;

  private final Storage<K, V> storage;
  private final Heap<K, V> heap;
  private final @Nullable WriteThrough<K, V> writer;
  private final @Nullable Source<K, V> readThrough;

  /** Null if every put must hold its key. */
  private final @Nullable PlainPuts<K, V> plainPuts;

  Pipeline(Blueprint<K, V> blueprint, Storage<K, V> storage, Face<K, V> face) {
    this.storage = storage;
    heap = storage.heap();
    room = heap.room();
    lifetimes = blueprint.lifetimes();
    forms = blueprint.forms();
    observer = face.observer();
    writer = face.writer();
    readThrough = face.readThrough();
    // A refresh that began during a plain put would not be outdated, and would undo it.
    boolean plain =
        writer == null
            && lifetimes.isPredictable()
            && !lifetimes.refreshes()
            && storage instanceof HeapStorage;
    plainPuts = plain ? new PlainPuts<>(this, heap) : null;
    loads =
        new Loads<>(
            blueprint.name(),
            new Restocking<>(this, storage),
            lifetimes,
            forms,
            blueprint.background(),
            blueprint.faults());
  }

  /** Returns the content that was replaced, if the storage had to know it. */
  @Nullable Object put(K key, V value) {
    int hashCode = key.hashCode();
    Offer<V> offer = room.offer(key, value);
    // The offer is taken apart so that the compiler need not allocate it.
    return plainPuts != null && !observer.hasListeners() && loads.isIdle()
        ? plainPuts.put(key, hashCode, value, offer.stored(), offer.weight())
        : putHeld(key, hashCode, new Offer<>(value, offer.stored(), offer.weight()));
  }

  @Nullable Object putHeld(K key, int hashCode, Offer<V> offer) {
    return run(
        key,
        hashCode,
        Intent.PUT,
        null,
        mutation -> {
          mutation.store(Action.PUT, offer, null);
          return mutation.found();
        });
  }

  <R> @Nullable R run(
      K key, int hashCode, Intent intent, @Nullable Permit permit, Operation<K, V, R> operation) {
    try (Claim<K, Object> claim = heap.claim(key, hashCode)) {
      HeldKey<K, V> held = hold(key, hashCode, claim, intent, permit);
      R result;
      boolean reachedStorage = false;
      try {
        boolean written = false;
        V writtenValue = null;
        do {
          held.draft.fetch();
          Mutation<K, V> mutation = held.begin();
          result = operation.decide(mutation);
          if (mutation.countsAsGet() && !mutation.exists()) {
            // A shared budget learns from misses too.
            claim.touch();
          }
          held.stage();
          if (writer != null && !(written && Objects.equals(mutation.value(), writtenValue))) {
            written = write(writer, mutation);
            writtenValue = mutation.value();
          }
          reachedStorage = true;
          if (held.isPending()) {
            held.draft.commit();
          }
        } while (held.isPending());
      } finally {
        held.settleLoads(reachedStorage);
        held.countGet();
      }
      held.finish();
      return result;
    } finally {
      released();
    }
  }

  /**
   * Runs puts, loads or removals of several keys as one, so that the writer and the storage each
   * get one call. What the writer managed before failing is carried out.
   *
   * @param permits each key's permit, by its index
   * @param operations each key's operation, by its index
   */
  void runAll(
      List<K> keys,
      Intent intent,
      IntFunction<@Nullable Permit> permits,
      IntFunction<Operation<K, V, ?>> operations) {
    int[] hashCodes = keys.stream().mapToInt(Object::hashCode).toArray();
    List<Claim<K, Object>> claims = BulkClaims.claimAll(heap, keys, hashCodes);
    List<HeldKey<K, V>> batch = new ArrayList<>(keys.size());
    Throwable failure = null;
    boolean reachedStorage = false;
    try {
      for (int i = 0; i < keys.size(); i++) {
        batch.add(hold(keys.get(i), hashCodes[i], claims.get(i), intent, permits.apply(i)));
      }
      storage.fetchAll(draftsOf(batch));
      for (int i = 0; i < keys.size(); i++) {
        var unused = operations.apply(i).decide(batch.get(i).begin());
      }
      batch.forEach(HeldKey::stage);
      if (writer != null) {
        failure = writeAll(writer, batch);
      }
      reachedStorage = true;
      commitAll(new ArrayList<>(batch));
    } catch (Throwable thrown) {
      failure = Failures.merge(failure, thrown);
    }
    for (int i = 0; i < claims.size(); i++) {
      try (Claim<K, Object> unused = claims.get(i)) {
        if (i < batch.size()) {
          batch.get(i).settleLoads(reachedStorage);
          batch.get(i).finish();
        }
      } catch (Throwable thrown) {
        failure = Failures.merge(failure, thrown);
      }
    }
    released();
    Failures.rethrow(failure);
  }

  /** Returns how many keys to pass to {@link #runAll} at once, for a write of the user's. */
  int batchSize() {
    return writer == null ? storage.batchSize() : Integer.MAX_VALUE;
  }

  void accessed(K key, int hashCode, Expiring content) {
    accessed(key, hashCode, content, lifetimes.now(), readThrough);
  }

  /** Does what reading live content entails: moves its deadline, and refreshes it if it is old. */
  void accessed(K key, int hashCode, Expiring content, long now, @Nullable Source<K, V> source) {
    if (lifetimes.readsMoveDeadlines()) {
      long previous = content.deadline();
      long deadline = lifetimes.deadlineAfterRead(content, now);
      if (deadline != previous && content.moveDeadline(previous, deadline)) {
        storage.deadlineMoved(key, hashCode, content, previous);
      }
    }
    if (source != null && content instanceof Aged aged) {
      loads.refreshIfDue(key, aged, now, source);
    }
  }

  private HeldKey<K, V> hold(
      K key, int hashCode, Claim<K, Object> claim, Intent intent, @Nullable Permit permit) {
    return new HeldKey<>(
        this, key, hashCode, claim, intent, storage.draft(key, claim, intent, permit));
  }

  private void released() {
    room.afterWrite();
    observer.released();
  }

  /** Puts and removals that meet a conflict are tried again. A load yields to the newer write. */
  private void commitAll(List<HeldKey<K, V>> pending) {
    while (true) {
      pending.removeIf(held -> !held.isPending());
      storage.commitAll(draftsOf(pending));
      pending.removeIf(held -> !held.isPending() || !goesToWriter(held.mutation()));
      if (pending.isEmpty()) {
        return;
      }
      storage.fetchAll(draftsOf(pending));
      pending.forEach(HeldKey::repeat);
      pending.forEach(HeldKey::stage);
    }
  }

  private static <K, V> List<Draft<V>> draftsOf(List<HeldKey<K, V>> batch) {
    List<Draft<V>> drafts = new ArrayList<>(batch.size());
    batch.forEach(held -> drafts.add(held.draft));
    return drafts;
  }

  private static boolean goesToWriter(Mutation<?, ?> mutation) {
    return mutation.action() == Action.PUT || mutation.action() == Action.REMOVE;
  }

  /** Returns whether the writer was called. */
  private static <K, V> boolean write(WriteThrough<K, V> writer, Mutation<K, V> mutation) {
    if (mutation.action() == Action.PUT) {
      writer.write(mutation.key(), requireNonNull(mutation.value()));
    } else if (mutation.action() == Action.REMOVE) {
      writer.delete(mutation.key());
    }
    return goesToWriter(mutation);
  }

  /** Returns the writer's failure, and takes back the decisions that it left undone. */
  private @Nullable Throwable writeAll(WriteThrough<K, V> writer, List<HeldKey<K, V>> batch) {
    Map<K, V> entries = new LinkedHashMap<>();
    Set<K> keys = new LinkedHashSet<>();
    for (HeldKey<K, V> held : batch) {
      if (held.mutation().action() == Action.PUT) {
        entries.put(held.key, requireNonNull(held.mutation().value()));
      } else if (held.mutation().action() == Action.REMOVE) {
        // The cache's own key object must not reach user code.
        keys.add(held.key == held.claim.key() ? forms.copyKey(held.key) : held.key);
      }
    }
    try {
      if (!entries.isEmpty()) {
        writer.writeAll(entries);
      } else if (!keys.isEmpty()) {
        writer.deleteAll(keys);
      }
      return null;
    } catch (Throwable failure) {
      for (HeldKey<K, V> held : batch) {
        if (entries.containsKey(held.key) || keys.contains(held.key)) {
          held.begin();
        }
      }
      return failure;
    }
  }
}
