package dev.larder.tier;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.Objects.requireNonNullElse;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.SecondLevelFailure;
import dev.larder.core.engine.Blueprint;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Timing;
import dev.larder.spi.Backend;
import dev.larder.spi.BackendSpec;
import dev.larder.spi.Change;
import dev.larder.spi.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A back end, with the terms on which the heap may keep and serve copies of its entries. */
final class SecondLevel<K, V> {
  private static final Duration DEFAULT_NEAR_LIFETIME = Duration.ofMinutes(5);
  private static final int EPOCHS_PER_BOUND = 64;

  final String cacheName;
  final Backend backend;
  final boolean shared;
  final Copies<K, V> copies;
  final Translator<K, V> translator;
  final Lifetimes lifetimes;
  final Outage outage;

  private final long nearLifetime;
  private final long bytesPerEpoch;
  private final AtomicLong bytesWritten = new AtomicLong();

  /** Moves on as the back end fills. It hears of a copy's use once an epoch. */
  private volatile int epoch;

  SecondLevel(
      CacheSettings settings,
      Blueprint<K, V> blueprint,
      BackendSpec spec,
      Backend backend,
      Copies<K, V> copies,
      Translator<K, V> translator) {
    this.cacheName = blueprint.name();
    this.lifetimes = blueprint.lifetimes();
    this.backend = backend;
    this.shared = backend.isShared();
    this.copies = copies;
    this.translator = translator;
    boolean bypasses = settings.get(Setting.SECOND_LEVEL_FAILURE) == SecondLevelFailure.BYPASS;
    outage =
        new Outage(cacheName, backend, bypasses, blueprint.background(), copies::invalidateAll);
    Duration near =
        requireNonNullElse(settings.get(Setting.REDIS_NEAR_LIFETIME), DEFAULT_NEAR_LIFETIME);
    nearLifetime = shared ? Timing.nanosOf(near) : NEVER;
    bytesPerEpoch = Math.max(1, spec.maxBytes() / EPOCHS_PER_BOUND);
  }

  /** Returns null for a key that the back end cannot hold. */
  @Nullable Lookup<K> lookup(K key) {
    byte[] encoded = translator.tryEncodeKey(key, shared);
    return encoded == null ? null : new Lookup<>(key, encoded);
  }

  /** Returns what the heap holds, if that is a copy that may stand in for the entry. */
  @Nullable Copy servable(@Nullable Object held) {
    // Trust is asked first: it grows only after the invalidations that it rests on.
    return held != null && (!shared || backend.isCoherent()) ? copies.ifValid(held) : null;
  }

  /** Returns a copy of what the back end held when it was asked. */
  Copy copy(Object content, long stamp, Ticket ticket, long asked) {
    Copy copy = new Copy(content, stamp, ticket, Timing.after(asked, nearLifetime));
    copy.usedIn = epoch;
    return copy;
  }

  /** Keeps an entry that the heap serves from looking idle to a back end that evicts. */
  void used(K key, Copy copy) {
    int current = epoch;
    if (copy.usedIn != current) {
      copy.usedIn = current;
      tell(() -> backend.used(translator.encodeKey(key)));
    }
  }

  /** Tells the back end something that it can do without. */
  void tell(Runnable call) {
    outage.ask(
        () -> {
          call.run();
          return true;
        });
  }

  /** Removes an entry that has this stamp, and returns whether it did. */
  boolean remove(byte[] key, long stamp) {
    Change removal = new Change(key, null, Backend.FOREVER, false, shared ? stamp : Change.ANY);
    Outcome outcome = outage.change(List.of(key), () -> backend.write(removal));
    return outcome != null && outcome.applied();
  }

  void wrote(long bytes) {
    if (!shared) {
      epoch = (int) (bytesWritten.addAndGet(bytes) / bytesPerEpoch);
    }
  }
}
