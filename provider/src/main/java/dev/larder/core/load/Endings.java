package dev.larder.core.load;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Stale;
import dev.larder.core.expiry.Timing;
import dev.larder.core.log.Faults;
import dev.larder.core.log.Warning;
import dev.larder.core.store.Failures;
import dev.larder.core.value.Offer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The ways in which a load ends: with a value, with a failure, or by being given up. */
final class Endings<K, V> {
  private static final long SHORTEST_FIRST_PAUSE = MILLISECONDS.toNanos(100);
  private static final long LONGEST_FIRST_PAUSE = SECONDS.toNanos(1);

  /**
   * No caller waits for a refresh, so without a limit of its own a hung one would stay for good.
   */
  private static final long LEAST_REFRESH_LIMIT = MINUTES.toNanos(5);

  private final String name;
  private final Shelf<K, V> shelf;
  private final LoadTable<K, V> table;
  private final Lifetimes lifetimes;
  private final Faults faults;
  private final Warning changedKey = Warning.once(Loads.class);
  private final Warning servingStale = Warning.everyMinute(Loads.class);

  Endings(
      String name, Shelf<K, V> shelf, LoadTable<K, V> table, Lifetimes lifetimes, Faults faults) {
    this.name = name;
    this.shelf = shelf;
    this.table = table;
    this.lifetimes = lifetimes;
    this.faults = faults;
  }

  /** Stores the values, which stand in the loads' order, and hands them to those who wait. */
  void succeed(List<Load<K, V>> loads, Source<K, V> source, List<@Nullable V> values) {
    List<Load<K, V>> loaded = new ArrayList<>(loads.size());
    List<Outcome<V>> outcomes = new ArrayList<>(loads.size());
    List<Shelf.Delivery<K, V>> deliveries = new ArrayList<>(loads.size());
    for (int i = 0; i < loads.size(); i++) {
      Load<K, V> load = loads.get(i);
      if (load.decide()) {
        try {
          load.runner = Thread.currentThread();
          outcomes.add(prepare(load, source, values.get(i), deliveries));
          loaded.add(load);
        } catch (Throwable failure) {
          end(load, Outcome.failed(failure, null));
        }
      }
    }
    Throwable trouble = null;
    try {
      shelf.store(deliveries);
    } catch (Throwable failure) {
      trouble = failure;
    }
    for (int i = 0; i < loaded.size(); i++) {
      // Some may have joined after another process's write, and must not get a value from before.
      Permit permit = loaded.get(i).permit();
      boolean shared = permit == null || !permit.wasRevoked();
      end(loaded.get(i), outcomes.get(i).afterStoring(shared, trouble));
    }
  }

  private Outcome<V> prepare(
      Load<K, V> load,
      Source<K, V> source,
      @Nullable V value,
      List<Shelf.Delivery<K, V>> deliveries) {
    Offer<V> offer =
        value != null && source.keeps(value) && isUnchanged(load)
            ? shelf.offer(load.key(), value)
            : null;
    Outcome<V> outcome = Outcome.of(value, offer == null ? null : offer.stored());
    load.announceLoaded(outcome);
    // A source without the value ends a refreshed entry, and the grace of an expired one.
    boolean drops = load.isRefresh() ? value == null : lifetimes.keepsStale();
    if (offer != null || drops) {
      deliveries.add(new Shelf.Delivery<>(load, offer, source.puts()));
    }
    return outcome;
  }

  void fail(Load<K, V> load, Throwable failure) {
    // Giving up one refresh of a batch interrupts them all, which is no failure of the source.
    if (!(load.isRefresh() && giveUpIfOverdue(load)) && load.decide()) {
      endFailed(load, failure);
    }
  }

  /** Ends a load whose source was not asked. */
  void skip(Load<K, V> load, Outcome<V> outcome) {
    if (load.decide()) {
      end(load, outcome);
    }
  }

  /** Ends a load that its last waiter has left. */
  void abandon(Load<K, V> load) {
    table.outdate(load);
    load.stopSource();
    end(load, Outcome.withdrawn(null));
  }

  /** Makes sure that the load is given up in time. One that nobody else waits for need not be. */
  void watch(Load<K, V> load) {
    long deadline = deadlineOf(load);
    if (deadline != NEVER) {
      load.setAlarm(() -> lifetimes.time().at(deadline, () -> giveUp(load)));
    }
  }

  /** Gives a load up if its time has come, however late its alarm is, and says whether it had. */
  boolean giveUpIfOverdue(Load<K, V> load) {
    long deadline = deadlineOf(load);
    boolean overdue = deadline != NEVER && deadline <= lifetimes.now();
    if (overdue) {
      giveUp(load);
    }
    return overdue;
  }

  void end(Load<K, V> load, Outcome<V> outcome) {
    try {
      release(load);
    } finally {
      table.remove(load);
      load.announceEnd(outcome);
    }
  }

  /**
   * Under {@code load-timeout} its callers fail. Otherwise nobody asked for a limit, and they may
   * still get the value; it is merely too old to be stored or shared any further. A refresh has no
   * caller of its own, so it is stopped, and those who joined it start over.
   */
  private void giveUp(Load<K, V> load) {
    table.outdate(load);
    long timeout = lifetimes.timing().loadTimeout();
    if (timeout == NEVER && !load.isRefresh()) {
      release(load);
      load.announceOverdue();
    } else if (load.decide()) {
      load.stopSource();
      if (timeout == NEVER) {
        end(
            load,
            Outcome.withdrawn(tookLonger("a refresh's limit", deadlineOf(load) - load.started)));
      } else {
        endFailed(load, tookLonger("its load-timeout", timeout));
      }
    }
  }

  private RuntimeException tookLonger(String limit, long nanos) {
    String problem =
        "A load in cache '%s' took longer than %s of %d ms"
            .formatted(name, limit, NANOSECONDS.toMillis(nanos));
    return faults.of(problem, new TimeoutException(problem));
  }

  private long deadlineOf(Load<K, V> load) {
    long limit = lifetimes.timing().loadTimeout();
    if (limit == NEVER) {
      limit = lifetimes.usualLifetime();
    }
    if (limit == NEVER && load.isRefresh()) {
      limit = Math.max(LEAST_REFRESH_LIMIT, lifetimes.timing().refreshAfter());
    }
    return Timing.after(load.started, limit);
  }

  private void endFailed(Load<K, V> load, Throwable failure) {
    Stale stale = null;
    try {
      if (lifetimes.keepsStale() && failure instanceof Exception) {
        stale = shelf.stale(load.key(), load.keyHashCode());
      }
      if (stale != null) {
        long usual = lifetimes.usualLifetime();
        stale.loadFailed(
            lifetimes.now(), Math.max(SHORTEST_FIRST_PAUSE, Math.min(LONGEST_FIRST_PAUSE, usual)));
        servingStale.say(
            () -> "Cache '" + name + "' answers with expired values while its loads fail", failure);
      }
    } catch (Throwable also) {
      failure = Failures.merge(failure, also);
    } finally {
      end(load, Outcome.failed(failure, stale));
    }
  }

  private boolean isUnchanged(Load<K, V> load) {
    boolean unchanged = load.key().hashCode() == load.keyHashCode();
    if (!unchanged) {
      changedKey.say(
          () ->
              ("Cache '%s' does not keep values whose key, a %s, is changed while it is loaded."
                      + " Have the loader work on a copy.")
                  .formatted(name, load.key().getClass().getName()),
          null);
    }
    return unchanged;
  }

  private static void release(Load<?, ?> load) {
    Permit permit = load.permit();
    if (permit != null) {
      permit.release();
    }
  }
}
