package dev.larder.tier;

import static java.util.Objects.requireNonNullElse;

import dev.larder.config.Setting;
import dev.larder.core.store.Expiring;
import dev.larder.jcache.cache.Parts;
import dev.larder.jcache.expiry.Expiry;
import dev.larder.spi.Backend;
import dev.larder.spi.BackendSpec;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A back end, with the terms on which the heap may keep and serve copies of its entries. */
final class SecondLevel<K, V> {
  private static final Duration DEFAULT_NEAR_LIFETIME = Duration.ofMinutes(5);
  private static final int EPOCHS_PER_BOUND = 64;

  final Backend backend;
  final boolean shared;
  final Copies<K, V> copies;
  final Translator<K, V> translator;

  private final long nearLifetime;
  private final long bytesPerEpoch;
  private final AtomicLong bytesWritten = new AtomicLong();

  /** Moves on as the back end fills. It hears of a copy's use once an epoch. */
  private volatile int epoch;

  SecondLevel(
      Parts<K, V> parts,
      BackendSpec spec,
      Backend backend,
      Copies<K, V> copies,
      Translator<K, V> translator) {
    this.backend = backend;
    this.shared = backend.isShared();
    this.copies = copies;
    this.translator = translator;
    Duration near = parts.configuration().settings().get(Setting.REDIS_NEAR_LIFETIME);
    nearLifetime =
        shared ? Expiry.nanosOf(requireNonNullElse(near, DEFAULT_NEAR_LIFETIME)) : Expiring.NEVER;
    bytesPerEpoch = Math.max(1, spec.maxBytes() / EPOCHS_PER_BOUND);
  }

  /** Returns what the store holds, if that is a copy that may stand in for the entry. */
  @Nullable Copy servable(@Nullable Object held) {
    // Trust is asked first: it grows only after the invalidations that it rests on.
    return held != null && (!shared || backend.isCoherent()) ? copies.ifValid(held) : null;
  }

  /** Returns a copy of what the back end held when it was asked. */
  Copy copy(Object content, long stamp, Ticket ticket, long asked) {
    Copy copy = new Copy(content, stamp, ticket, Translator.after(asked, nearLifetime));
    copy.usedIn = epoch;
    return copy;
  }

  /** Keeps an entry that the heap serves from looking idle to a back end that evicts. */
  void used(K key, Copy copy) {
    int current = epoch;
    if (copy.usedIn != current) {
      copy.usedIn = current;
      backend.used(translator.encodeKey(key));
    }
  }

  void wrote(long bytes) {
    if (!shared) {
      epoch = (int) (bytesWritten.addAndGet(bytes) / bytesPerEpoch);
    }
  }
}
