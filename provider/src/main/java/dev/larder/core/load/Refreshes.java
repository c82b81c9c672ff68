package dev.larder.core.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.larder.core.expiry.Aged;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Timing;
import dev.larder.core.log.Warning;
import dev.larder.core.time.Background;
import dev.larder.core.value.Forms;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * A cache's refreshes that are due and have no thread yet.
 *
 * <p>The queue is bounded and holds values only weakly. A thread takes one turn from it and goes
 * back to the pool, and only so many work for one cache, so a slow source delays its own cache
 * alone.
 */
final class Refreshes<K, V> {
  /** Counts those under way too, since an asynchronous source needs no thread for them. */
  private static final int MOST_UNFINISHED = 4096;

  private static final int MOST_THREADS = 8;
  private static final int LARGEST_BATCH = 64;

  /** Waiting this long lets keys that fall due together go to the source together. */
  private static final long GATHER_NANOS = MILLISECONDS.toNanos(10);

  private record Due<K, V>(K key, Source<K, V> source, WeakReference<Aged> content) {}

  private final String name;
  private final LoadTable<K, V> table;
  private final Runner<K, V> runner;
  private final Endings<K, V> endings;
  private final Lifetimes lifetimes;
  private final Forms<K, V> forms;
  private final Background background;
  private final LoadCounts counts;
  private final Warning failing = Warning.everyMinute(Refreshes.class);
  private final Warning behind = Warning.everyMinute(Refreshes.class);

  // Guarded by this object's monitor, under which no user code runs.
  private final ArrayDeque<Due<K, V>> queue = new ArrayDeque<>(1);
  private int unfinished;
  private int threads;
  private boolean gathering;

  private volatile boolean closed;

  /** Many loaders were written for single keys alone, and leave {@code loadAll} unimplemented. */
  private volatile boolean batchesWork = true;

  Refreshes(
      String name,
      LoadTable<K, V> table,
      Runner<K, V> runner,
      Endings<K, V> endings,
      Lifetimes lifetimes,
      Forms<K, V> forms,
      Background background,
      LoadCounts counts) {
    this.name = name;
    this.table = table;
    this.runner = runner;
    this.endings = endings;
    this.lifetimes = lifetimes;
    this.forms = forms;
    this.background = background;
    this.counts = counts;
  }

  /** Queues the refresh that a reader has taken. Never fails that reader. */
  void add(K key, Aged content, Source<K, V> source) {
    try {
      if (!offer(
          new Due<>(forms.copyKey(key), source.forRefresh(), new WeakReference<>(content)))) {
        content.refreshAgainAt(lifetimes.now() + GATHER_NANOS);
        behind.say(
            () ->
                "Refreshes in cache '%s' fall due faster than its source answers, so values are older than refresh-after"
                    .formatted(name),
            null);
      }
    } catch (RuntimeException failure) {
      settle(content, failure);
    }
  }

  synchronized void close() {
    closed = true;
    queue.clear();
  }

  private synchronized boolean offer(Due<K, V> due) {
    if (unfinished >= MOST_UNFINISHED) {
      return false;
    }
    unfinished++;
    queue.add(due);
    if (!isBatch(due)) {
      dispatch();
    } else if (!gathering) {
      background.after(GATHER_NANOS, this::gathered);
      gathering = true;
    }
    return true;
  }

  private synchronized void gathered() {
    gathering = false;
    dispatch();
  }

  private synchronized void dispatch() {
    while (!closed
        && !queue.isEmpty()
        && threads < MOST_THREADS
        && (threads == 0 || background.spareLoaders().tryAcquire())) {
      List<Due<K, V>> turn = nextTurn();
      threads++;
      try {
        background.loads().execute(() -> take(turn));
      } catch (RejectedExecutionException managerClosed) {
        close();
      }
    }
  }

  private List<Due<K, V>> nextTurn() {
    Due<K, V> first = queue.remove();
    List<Due<K, V>> turn = new ArrayList<>(List.of(first));
    while (isBatch(first)
        && turn.size() < LARGEST_BATCH
        && !queue.isEmpty()
        && queue.element().source.equals(first.source)) {
      turn.add(queue.remove());
    }
    return turn;
  }

  private boolean isBatch(Due<K, V> due) {
    return batchesWork && due.source instanceof BatchSource;
  }

  private synchronized void turnEnded() {
    if (--threads > 0) {
      background.spareLoaders().release();
    }
    if (!gathering) {
      dispatch();
    }
  }

  private void take(List<Due<K, V>> turn) {
    try {
      List<Load<K, V>> loads = new ArrayList<>();
      long now = lifetimes.now();
      turn.forEach(due -> register(due, now, loads));
      List<K> keys = loads.stream().map(Load::key).toList();
      Source<K, V> source = turn.get(0).source;
      if (loads.size() > 1 && source instanceof BatchSource<K, V> batch) {
        runner.runAll(
            loads,
            keys,
            new TolerantBatch<>(batch, loads, endings, () -> batchesWork = false),
            Runner.Mode.OWN_THREAD);
      } else if (!loads.isEmpty()) {
        runner.run(loads.get(0), keys.get(0), source, Runner.Mode.OWN_THREAD);
      }
    } finally {
      turnEnded();
    }
  }

  private void register(Due<K, V> due, long now, List<Load<K, V>> loads) {
    if (closed) {
      return;
    }
    try {
      var load = new Load<K, V>(due.key, due.key.hashCode(), Load.Kind.REFRESH, now);
      load.anchor();
      if (table.putIfAbsent(load) != null) {
        finished(due, null);
        return;
      }
      loads.add(load);
      load.add(
          outcome ->
              finished(
                  due, outcome.failure() != null ? outcome.failure() : outcome.ownersTrouble()));
      endings.watch(load);
    } catch (RuntimeException | Error failure) {
      finished(due, failure);
    }
  }

  private void finished(Due<K, V> due, @Nullable Throwable failure) {
    synchronized (this) {
      unfinished--;
    }
    settle(due.content.get(), failure);
  }

  /** Content that is still in the cache is tried again after another interval. */
  private void settle(@Nullable Aged content, @Nullable Throwable failure) {
    if (content != null) {
      content.refreshAgainAt(Timing.after(lifetimes.now(), lifetimes.timing().refreshAfter()));
    }
    if (failure != null && !closed) {
      counts.refreshFailures.increment();
      failing.say(
          () -> "Cache '" + name + "' could not refresh an entry, and keeps its value", failure);
    }
  }
}
