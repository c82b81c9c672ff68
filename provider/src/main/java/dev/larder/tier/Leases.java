package dev.larder.tier;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.larder.core.load.Permit;
import dev.larder.core.load.Reservation;
import dev.larder.core.log.Warning;
import dev.larder.core.time.Background;
import dev.larder.spi.Change;
import dev.larder.spi.Lease;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * Lets one node at a time load a key of a shared back end. A lease is short and is renewed while
 * its load runs, so that one whose holder has died soon ends.
 */
final class Leases<K, V> {
  static final long LEASE_MILLIS = 5_000;
  private static final long RENEWAL_NANOS = MILLISECONDS.toNanos(LEASE_MILLIS) / 4;

  /** A permit of a shared back end. */
  static final class Held implements Permit {
    /** Null if the back end could give none. The load then runs, and stores nothing. */
    final @Nullable Lease lease;

    /** The live content that the load is to replace. */
    final @Nullable Object replaced;

    private final Leases<?, ?> leases;
    private volatile boolean revoked;

    private Held(Leases<?, ?> leases, @Nullable Lease lease, @Nullable Object replaced) {
      this.leases = leases;
      this.lease = lease;
      this.replaced = replaced;
    }

    /** Notes what came of a change under the lease, which has ended with that. */
    void spent(boolean applied) {
      revoked = !applied;
      leases.held.remove(this);
    }

    @Override
    public boolean wasRevoked() {
      return revoked;
    }

    @Override
    public void release() {
      if (lease != null && leases.held.remove(this) && !leases.level.outage.isAway()) {
        leases.level.backend.release(List.of(lease));
      }
    }
  }

  private final SecondLevel<K, V> level;
  private final TierReader<K, V> reader;
  private final Background background;
  private final Set<Held> held = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean renewing = new AtomicBoolean();
  private final Warning refused = Warning.everyMinute(Leases.class);

  Leases(SecondLevel<K, V> level, TierReader<K, V> reader, Background background) {
    this.level = level;
    this.reader = reader;
    this.background = background;
  }

  /** As {@code Storage.reserve}, for keys that the back end can hold. */
  List<Reservation> reserve(List<Lookup<K>> lookups, Predicate<@Nullable Object> needsLoad) {
    Map<Lookup<K>, Permit> permits = new HashMap<>();
    List<Lookup<K>> unknown = new ArrayList<>(lookups);
    if (level.shared && needsLoad.test(null)) {
      // A key that was just missed is most likely still absent, and the lease is for that alone.
      acquire(unknown, permits);
      unknown.removeIf(permits::containsKey);
    }
    if (!unknown.isEmpty()) {
      reader.promote(unknown);
      unknown.removeIf(lookup -> !needsLoad.test(lookup.content));
      if (level.shared) {
        acquire(unknown, permits);
      } else {
        unknown.forEach(lookup -> permits.put(lookup, Permit.LOCAL));
      }
    }
    return lookups.stream()
        .map(lookup -> new Reservation(lookup.content, permits.get(lookup)))
        .toList();
  }

  void close() {
    held.forEach(Held::release);
  }

  private void acquire(List<Lookup<K>> lookups, Map<Lookup<K>, Permit> permits) {
    if (lookups.isEmpty()) {
      return;
    }
    List<Lease> leases =
        lookups.stream().map(each -> Lease.on(each.encodedKey, each.stamp)).toList();
    List<Boolean> granted = null;
    try {
      if (!level.outage.isAway() && lookups.get(0).stamp != Change.ANY) {
        granted = level.backend.acquire(leases, LEASE_MILLIS);
      }
    } catch (CacheException failure) {
      refused.say(() -> TierWriter.notKept(level.cacheName), failure);
    }
    for (int i = 0; i < lookups.size(); i++) {
      Lookup<K> lookup = lookups.get(i);
      if (granted == null) {
        permits.put(lookup, new Held(this, null, lookup.content));
      } else if (granted.get(i)) {
        Held permit = new Held(this, leases.get(i), lookup.content);
        held.add(permit);
        permits.put(lookup, permit);
      }
    }
    keepRenewing();
  }

  private void keepRenewing() {
    if (!held.isEmpty() && !renewing.getAndSet(true)) {
      try {
        background.after(RENEWAL_NANOS, this::renew);
      } catch (RejectedExecutionException managerClosed) {
        held.clear();
      }
    }
  }

  private void renew() {
    try {
      List<Lease> leases = held.stream().map(permit -> requireNonNull(permit.lease)).toList();
      if (!leases.isEmpty()) {
        level.backend.renew(leases, LEASE_MILLIS);
      }
    } catch (CacheException failure) {
      // A lease that runs out only keeps its load from storing.
    } finally {
      renewing.set(false);
      keepRenewing();
    }
  }
}
