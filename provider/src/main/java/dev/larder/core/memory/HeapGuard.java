package dev.larder.core.memory;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Compares the heap after each collection with what the caches of the whole JVM believe they hold.
 *
 * <p>Whoever first notices a collection reviews it: a writer, or else the JVM's notification
 * thread. A review only decides, under a lock and with no user code. Evicting and weighing are left
 * as chores, which each cache's writers do before they return, and a background thread does for
 * caches that nobody writes to. Caches are held weakly.
 */
final class HeapGuard {
  /** Below this, memory that appears from nowhere is not worth looking for. */
  private static final double WORTH_AN_AUDIT = 0.25;

  /** A review visits every cache, so with thousands of them some collections go unreviewed. */
  private static final long NANOS_BETWEEN_REVIEWS_PER_CACHE = 100_000;

  private static final class OfThisJvm {
    static final HeapGuard GUARD = new HeapGuard(new JvmGauge(), Chores.ON_A_NEW_THREAD);
  }

  final Gauge gauge;

  private final Chores background;
  private final Runnable onCollection = this::reviewInBackground;
  private final ReentrantLock lock = new ReentrantLock();
  private final Set<Reference<Occupant>> occupants = new LinkedHashSet<>();
  private final ReferenceQueue<Occupant> abandoned = new ReferenceQueue<>();
  private final Trials trials = new Trials();
  private final Litter litter;
  private Pressure pressure = new Pressure();
  private @Nullable Runnable stopWatching;
  private long reviewedAt;
  private long unexplained;
  private long unexplainedAtAudit;
  private volatile long reviewedCollections = -1;

  /** Most collections clear this, which a writer can see with one load. */
  private volatile WeakReference<Object> canary = new WeakReference<>(new Object());

  HeapGuard(Gauge gauge, Executor background) {
    this.gauge = gauge;
    this.litter = new Litter(gauge.isConcurrent());
    this.background = new Chores(background, this::doChores);
  }

  static HeapGuard ofThisJvm() {
    return OfThisJvm.GUARD;
  }

  /** Starts to guard a cache, and returns what to {@link #release} it by. */
  Reference<Occupant> admit(Occupant occupant) {
    lock.lock();
    try {
      forgetAbandoned();
      reviewIfCollected();
      occupant.suspicion.startFrom(unexplained);
      Reference<Occupant> ticket = new WeakReference<>(occupant, abandoned);
      occupants.add(ticket);
      if (stopWatching == null) {
        stopWatching = gauge.watch(onCollection);
      }
      return ticket;
    } finally {
      lock.unlock();
    }
  }

  void release(Reference<? extends Occupant> ticket) {
    lock.lock();
    try {
      occupants.remove(ticket);
      if (occupants.isEmpty() && stopWatching != null) {
        stopWatching.run();
        stopWatching = null;
        pressure = new Pressure();
      }
    } finally {
      lock.unlock();
    }
  }

  private void forgetAbandoned() {
    for (var ticket = abandoned.poll(); ticket != null; ticket = abandoned.poll()) {
      release(ticket);
    }
  }

  boolean hasSeenSignsOfACollection() {
    return canary.refersTo(null);
  }

  /** Reviews the last collection if nobody has. In a tight heap, the caller does all the chores. */
  void reviewAsWriter() {
    if (hasSeenSignsOfACollection()) {
      canary = new WeakReference<>(new Object());
    }
    HeapReading heap = gauge.collections() == reviewedCollections ? null : reviewIfCollected();
    if (heap != null && heap.fullness() >= PressurePolicy.LOW) {
      doChores();
    } else if (heap != null) {
      delegateChores();
    }
  }

  private void reviewInBackground() {
    reviewIfCollected();
    delegateChores();
  }

  /** Limits the caches if by their own figures they are about to fill the heap. */
  void checkOverrun() {
    lock.lock();
    try {
      // Weights that exceed what the collector found, as those of direct buffers do, prove nothing.
      if (unexplained > -gauge.heap() / 16) {
        long now = gauge.nanoTime();
        pressure.checkOverrun(tenants(occupants()), gauge.usedNow(), gauge.heap(), now);
      }
    } finally {
      lock.unlock();
    }
    doChores();
  }

  private @Nullable HeapReading reviewIfCollected() {
    lock.lock();
    try {
      long collections = gauge.collections();
      long now = gauge.nanoTime();
      boolean isDue =
          collections != reviewedCollections
              && Math.abs(now - reviewedAt) >= occupants.size() * NANOS_BETWEEN_REVIEWS_PER_CACHE;
      HeapReading heap = isDue ? gauge.read() : null;
      if (heap != null) {
        reviewedAt = now;
        review(heap, now);
      }
      reviewedCollections = collections;
      return heap;
    } finally {
      lock.unlock();
    }
  }

  private void review(HeapReading reading, long now) {
    forgetAbandoned();
    List<Occupant> all = occupants();
    List<Census> censuses = all.stream().map(Occupant::takeCensus).toList();
    long dropped = all.stream().mapToLong(Occupant::takeDroppedBytes).sum();
    HeapReading heap = litter.discount(reading, dropped, now);
    unexplained = heap.survived() - censuses.stream().mapToLong(Census::bytes).sum();
    long allocatedSince = Math.max(0, gauge.usedNow() - heap.survived());
    List<Suspicion> suspicions = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      all.get(i).suspicion.observe(censuses.get(i), unexplained, allocatedSince, heap.heap());
      suspicions.add(all.get(i).suspicion);
    }
    boolean isExplained = trials.review(suspicions, heap, now);
    pressure.update(heap, tenants(all), isExplained, now);

    unexplainedAtAudit = Math.min(unexplainedAtAudit, unexplained);
    boolean needsAudit =
        heap.showsPressure()
            || (heap.survived() > WORTH_AN_AUDIT * heap.heap()
                && unexplained - unexplainedAtAudit > heap.heap() / 32);
    unexplainedAtAudit = needsAudit ? unexplained : unexplainedAtAudit;
    all.forEach(occupant -> occupant.reviewed(needsAudit));
  }

  private static List<Tenant> tenants(List<Occupant> all) {
    Set<Tenant> tenants = new LinkedHashSet<>();
    all.forEach(occupant -> occupant.addTenantsTo(tenants));
    return List.copyOf(tenants);
  }

  private List<Occupant> occupants() {
    lock.lock();
    try {
      List<Occupant> all = new ArrayList<>(occupants.size());
      for (Reference<Occupant> ticket : occupants) {
        Occupant occupant = ticket.get();
        if (occupant != null) {
          all.add(occupant);
        }
      }
      return all;
    } finally {
      lock.unlock();
    }
  }

  private void delegateChores() {
    if (occupants().stream().anyMatch(Occupant::hasChores)) {
      background.request();
    }
  }

  private void doChores() {
    occupants().stream().filter(Occupant::hasChores).forEach(Occupant::doChores);
  }
}
