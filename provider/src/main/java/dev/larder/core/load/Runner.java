package dev.larder.core.load;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.larder.core.expiry.Aged;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.log.Faults;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.Failures;
import dev.larder.core.time.Background;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** Carries a registered load out: gets its permit, looks once more, and asks the source. */
final class Runner<K, V> {
  /** How often to look whether another process has finished loading a key. */
  private static final long POLL_NANOS = MILLISECONDS.toNanos(20);

  /** Whose thread a load runs on, which says how it may wait and be stopped. */
  enum Mode {
    CALLERS_THREAD,
    OWN_THREAD,
    WITHOUT_BLOCKING
  }

  private enum Admission {
    GRANTED,
    BUSY,
    ENDED
  }

  private final String name;
  private final Shelf<K, V> shelf;
  private final Endings<K, V> endings;
  private final Lifetimes lifetimes;
  private final Background background;
  private final Faults faults;
  private final LoadCounts counts;

  Runner(
      String name,
      Shelf<K, V> shelf,
      Endings<K, V> endings,
      Lifetimes lifetimes,
      Background background,
      Faults faults,
      LoadCounts counts) {
    this.name = name;
    this.shelf = shelf;
    this.endings = endings;
    this.lifetimes = lifetimes;
    this.background = background;
    this.faults = faults;
    this.counts = counts;
  }

  /** Never throws: whatever happens ends the load, now or later. */
  void run(Load<K, V> load, K key, Source<K, V> source, Mode mode) {
    CompletableFuture<? extends @Nullable V> future;
    long began;
    load.runner = Thread.currentThread();
    try {
      if (!admitOrPutOff(load, key, source, mode)) {
        return;
      }
      began = lifetimes.now();
      future = start(load, key, source, mode);
    } catch (Throwable failure) {
      endings.skip(load, Outcome.failed(failure, null));
      return;
    } finally {
      load.runner = null;
    }
    if (future.isDone()) {
      finish(load, source, future, began);
    } else {
      load.awaits(future);
      endings.watch(load);
      var unused =
          future.whenComplete(
              (value, failure) -> offIfBlocking(() -> finish(load, source, future, began)));
    }
  }

  /**
   * Like {@link #run} for each load, with one call to the source. Those that another process is
   * loading are withdrawn.
   */
  void runAll(List<Load<K, V>> loads, List<K> keys, BatchSource<K, V> source, Mode mode) {
    List<Load<K, V>> admitted = new ArrayList<>();
    List<K> admittedKeys = new ArrayList<>();
    loads.forEach(load -> load.runner = Thread.currentThread());
    try {
      List<Reservation> reservations = reserve(loads);
      for (int i = 0; i < loads.size(); i++) {
        Load<K, V> load = loads.get(i);
        if (admit(load, reservations.get(i)) == Admission.GRANTED) {
          admitted.add(load);
          admittedKeys.add(keys.get(i));
        } else {
          endings.skip(load, Outcome.withdrawn(null));
        }
      }
      if (admitted.isEmpty()) {
        return;
      }
      Map<K, V> values = callAll(admitted, admittedKeys, source, mode);
      List<@Nullable V> inOrder = new ArrayList<>();
      admittedKeys.forEach(key -> inOrder.add(values.get(key)));
      endings.succeed(admitted, source, inOrder);
    } catch (Throwable failure) {
      loads.forEach(load -> endings.fail(load, failure));
    }
  }

  /** Calls a blocking source for a caller who can share no load. */
  @Nullable V callAlone(K key, Source<K, V> source) {
    long began = lifetimes.now();
    boolean failed = true;
    try {
      V value = valueOf(guarded(key, source));
      failed = false;
      return value;
    } finally {
      count(began, 1, failed);
    }
  }

  /** Waits until the load may ask its source, and returns false if it has ended instead. */
  private boolean awaitAdmission(Load<K, V> load) {
    Admission admission;
    while ((admission = admit(load)) == Admission.BUSY) {
      try {
        NANOSECONDS.sleep(POLL_NANOS);
      } catch (InterruptedException e) {
        endings.skip(load, Outcome.withdrawn(interrupted(e)));
      }
    }
    return admission == Admission.GRANTED;
  }

  /** Keeps the thread's flag, and returns the exception for a caller who stopped waiting. */
  RuntimeException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return faults.of("Interrupted while waiting for a load in cache '" + name + "'", cause);
  }

  /** Runs a task here, unless it may wait for a second level. */
  void offIfBlocking(Runnable task) {
    if (shelf.blocks()) {
      try {
        background.levels().execute(task);
        return;
      } catch (RejectedExecutionException closed) {
        // A closed cache has no level to wait for.
      }
    }
    task.run();
  }

  private boolean admitOrPutOff(Load<K, V> load, K key, Source<K, V> source, Mode mode) {
    if (mode != Mode.WITHOUT_BLOCKING && !load.isRefresh()) {
      return awaitAdmission(load);
    }
    Admission admission = admit(load);
    if (admission == Admission.BUSY && load.isRefresh()) {
      endings.skip(load, Outcome.withdrawn(null));
    } else if (admission == Admission.BUSY) {
      endings.watch(load);
      background.after(POLL_NANOS, () -> run(load, key, source, mode));
    }
    return admission == Admission.GRANTED;
  }

  private Admission admit(Load<K, V> load) {
    return load.isDecided() ? Admission.ENDED : admit(load, reserve(List.of(load)).get(0));
  }

  /** Another load, here or elsewhere, may have ended between the miss and this one's start. */
  private List<Reservation> reserve(List<Load<K, V>> ofOneKind) {
    List<K> keys = new ArrayList<>(ofOneKind.size());
    ofOneKind.forEach(load -> keys.add(load.key()));
    return shelf.reserve(keys, content -> needsLoad(ofOneKind.get(0).kind, content));
  }

  private boolean needsLoad(Load.Kind kind, @Nullable Object content) {
    return switch (kind) {
      case MISS, HELD -> content == null;
      case RELOAD -> true;
      case REFRESH -> content instanceof Aged aged && aged.awaitsRefresh(lifetimes.now());
    };
  }

  private Admission admit(Load<K, V> load, Reservation reservation) {
    Permit permit = reservation.permit();
    Object content = reservation.content();
    if (permit == null) {
      if (needsLoad(load.kind, content)) {
        return Admission.BUSY;
      }
      endings.skip(
          load,
          content == null ? Outcome.withdrawn(null) : Outcome.of(null, Expiring.valueOf(content)));
      return Admission.ENDED;
    }
    load.permitted(permit);
    if (load.isDecided()) {
      permit.release();
      return Admission.ENDED;
    }
    if (!permit.equals(Permit.LOCAL)) {
      // Other processes may be waiting, unseen.
      endings.watch(load);
    }
    return Admission.GRANTED;
  }

  private CompletableFuture<? extends @Nullable V> start(
      Load<K, V> load, K key, Source<K, V> source, Mode mode) {
    try {
      begin(load, mode);
      return guarded(key, source);
    } catch (Throwable failure) {
      if (failure instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      // Wrapped, since a source may itself throw the wrapper that valueOf takes off.
      return CompletableFuture.failedFuture(new CompletionException(failure));
    } finally {
      returned(load, mode);
    }
  }

  private Map<K, V> callAll(
      List<Load<K, V>> loads, List<K> keys, BatchSource<K, V> source, Mode mode) {
    long began = lifetimes.now();
    boolean failed = true;
    int[] depth = Nesting.enter();
    try {
      loads.forEach(load -> begin(load, mode));
      Map<K, V> values = source.loadAll(new ArrayList<>(keys));
      failed = false;
      return values;
    } finally {
      depth[0]--;
      loads.forEach(load -> returned(load, mode));
      count(began, keys.size(), failed);
    }
  }

  private void begin(Load<K, V> load, Mode mode) {
    if (mode == Mode.OWN_THREAD) {
      load.setInterruptible(true);
    }
    if (load.isRefresh()) {
      counts.refreshes.increment();
    }
  }

  private static void returned(Load<?, ?> load, Mode mode) {
    if (mode == Mode.OWN_THREAD) {
      load.setInterruptible(false);
      // An interrupt meant for the source must not fail what comes after it.
      Thread.interrupted();
    }
  }

  private CompletableFuture<? extends @Nullable V> guarded(K key, Source<K, V> source) {
    int[] depth = Nesting.enter();
    try {
      // A minimal stage has a future's type, but refuses to say whether it is done.
      return requireNonNull(source.start(key), "The loader returned null in place of a future")
          .toCompletableFuture();
    } finally {
      depth[0]--;
    }
  }

  private void finish(
      Load<K, V> load,
      Source<K, V> source,
      CompletableFuture<? extends @Nullable V> future,
      long began) {
    V value;
    try {
      value = valueOf(future);
    } catch (Throwable failure) {
      count(began, 1, true);
      endings.fail(load, failure);
      return;
    }
    count(began, 1, false);
    if (load.kind == Load.Kind.HELD) {
      // Its owner stores the value, and ends the load after that.
      load.announceLoaded(Outcome.of(value, null));
    } else {
      endings.succeed(List.of(load), source, Collections.<@Nullable V>singletonList(value));
    }
  }

  private @Nullable V valueOf(CompletableFuture<? extends @Nullable V> finished) {
    try {
      return finished.join();
    } catch (CompletionException wrapper) {
      Failures.rethrow(wrapper.getCause());
      throw wrapper;
    }
  }

  private void count(long began, int keys, boolean failed) {
    long nanos = lifetimes.now() - began;
    counts.calls.increment();
    counts.nanos.add(nanos);
    if (failed) {
      counts.failures.increment();
    } else {
      shelf.loadTook(nanos / keys);
    }
  }
}
