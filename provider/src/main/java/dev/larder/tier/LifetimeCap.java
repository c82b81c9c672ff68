package dev.larder.tier;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.larder.core.expiry.Aged;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Timing;
import dev.larder.core.store.Expiring;
import dev.larder.core.time.Background;
import dev.larder.spi.Stored;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Applies a lifetime that was added or shortened to the entries stored before that.
 *
 * <p>Such an entry shows by having more time left than the cache would give it. Its age is not
 * stored, so it counts as written when the cache opened. An entry stops showing as it nears its old
 * deadline, so the first one found has all the others looked at in the background.
 */
final class LifetimeCap<K> {
  private static final long LEAST_SLACK = MILLISECONDS.toNanos(100);
  private static final int KEYS_PER_CALL = 64;

  private final SecondLevel<K, ?> level;
  private final Lifetimes lifetimes;
  private final Background background;
  private final long usual;
  private final long afterWrite;
  private final long latestDeadline;
  private final AtomicBoolean surveyed = new AtomicBoolean();
  private volatile boolean closed;

  LifetimeCap(SecondLevel<K, ?> level, Background background) {
    this.level = level;
    this.lifetimes = level.lifetimes;
    this.background = background;
    usual = lifetimes.usualLifetime();
    Timing timing = lifetimes.timing();
    afterWrite =
        usual != NEVER && timing.idleLimit() != NEVER ? timing.rule().afterCreation() : NEVER;
    latestDeadline = Timing.after(lifetimes.now(), usual);
  }

  /** Returns the content that an entry may have, or null if it has none left. */
  @Nullable Object apply(Lookup<K> lookup, Stored entry, Object content, long asked) {
    if (!isOverlong(entry, asked)) {
      return content;
    }
    if (!surveyed.getAndSet(true)) {
      try {
        background.loads().execute(this::survey);
      } catch (RejectedExecutionException managerClosed) {
        closed = true;
      }
    }
    if (level.shared || lookup.claim != null) {
      shorten(lookup.encodedKey, entry, asked);
    }
    long deadline = deadlineOf(entry, asked);
    return deadline <= asked
        ? null
        : lifetimes.content(Expiring.valueOf(content), deadline, false, asked);
  }

  void close() {
    closed = true;
  }

  private boolean isOverlong(Stored entry, long now) {
    if (usual == NEVER) {
      return false;
    }
    if (Envelope.isAround(entry.value())) {
      Aged terms = Envelope.content(entry.value(), entry, now, false, now);
      if (terms.hasOwnLifetime()) {
        return false;
      }
      // Reads may keep an entry going until its latest deadline. Another node's clock set that.
      if (exceeds(terms.latestDeadline() - now, Timing.after(afterWrite, SECONDS.toNanos(5)))) {
        return true;
      }
    }
    return exceeds(MILLISECONDS.toNanos(entry.lifetime()), usual);
  }

  private static boolean exceeds(long left, long limit) {
    return left > Timing.after(limit, Math.max(LEAST_SLACK, limit / 100));
  }

  private long deadlineOf(Stored entry, long now) {
    return Math.min(latestDeadline, Timing.after(now, MILLISECONDS.toNanos(entry.lifetime())));
  }

  /** Only a shared back end tests stamps. For another, the key must be held since it was read. */
  private void shorten(byte[] key, Stored entry, long now) {
    long lifetime = Translator.lifetime(deadlineOf(entry, now), now);
    if (lifetime > 0) {
      level.tell(() -> level.backend.touch(key, entry.stamp(), lifetime));
    } else {
      level.remove(key, entry.stamp());
    }
  }

  private void shortenHeld(byte[] encodedKey) {
    K key = level.translator.decodeKey(encodedKey, false);
    // Nobody writes a key that cannot be read.
    try (var unused = key == null ? null : level.copies.heap().claim(key, key.hashCode())) {
      long asked = lifetimes.now();
      Stored entry = level.backend.read(encodedKey);
      if (entry != null && isOverlong(entry, asked)) {
        shorten(encodedKey, entry, asked);
      }
    }
  }

  private void survey() {
    try {
      for (Iterator<byte[]> stored = level.backend.keys(); !closed && stored.hasNext(); ) {
        List<byte[]> keys = new ArrayList<>();
        while (keys.size() < KEYS_PER_CALL && stored.hasNext()) {
          keys.add(stored.next());
        }
        long asked = lifetimes.now();
        List<@Nullable Stored> entries = level.backend.readAll(keys);
        for (int i = 0; i < keys.size(); i++) {
          Stored entry = entries.get(i);
          if (entry == null || !isOverlong(entry, asked)) {
            continue;
          }
          if (level.shared) {
            shorten(keys.get(i), entry, asked);
          } else {
            shortenHeld(keys.get(i));
          }
        }
      }
    } catch (RuntimeException failure) {
      // The next such entry that is read starts it again.
      surveyed.set(false);
    }
  }
}
