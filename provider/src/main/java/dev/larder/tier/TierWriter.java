package dev.larder.tier;

import static java.util.Objects.requireNonNull;

import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.RemovalCause;
import dev.larder.jcache.cache.Mutation;
import dev.larder.jcache.cache.Parts;
import dev.larder.jcache.expiry.Expiry;
import dev.larder.spi.Backend;
import dev.larder.spi.Change;
import dev.larder.spi.Outcome;
import dev.larder.spi.Stored;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * The tier's side of the write path. The key's lock excludes this process's other writers; other
 * processes are excluded by making each write conditional on the stamp that was fetched.
 */
final class TierWriter<K, V> {
  /** So few conflicts are no sign of starvation, however long the attempts took. */
  private static final int FREE_CONFLICTS = 8;

  private final Parts<K, V> parts;
  private final SecondLevel<K, V> level;
  private final Copies<K, V> copies;
  private final TierReader<K, V> reader;
  private final Expiry expiry;
  private final Duration timeout;

  TierWriter(
      Parts<K, V> parts, SecondLevel<K, V> level, TierReader<K, V> reader, Duration timeout) {
    this.parts = parts;
    this.level = level;
    this.copies = level.copies;
    this.reader = reader;
    this.expiry = parts.expiry();
    this.timeout = timeout;
  }

  void fetch(List<Mutation<K, V>> mutations) {
    List<Lookup<K>> unknown = new ArrayList<>();
    for (Mutation<K, V> mutation : mutations) {
      if (mutation.attachment() == null) {
        Lookup<K> lookup = reader.lookup(mutation.key());
        lookup.claim = mutation.claim();
        mutation.attach(new Attempt<>(lookup));
      }
      boolean known = presume(mutation, attemptOf(mutation));
      mutation.setFromSecondLevel(!known);
      if (!known) {
        unknown.add(attemptOf(mutation).lookup);
      }
    }
    if (!unknown.isEmpty()) {
      reader.read(unknown);
    }
    for (Mutation<K, V> mutation : mutations) {
      mutation.found(attemptOf(mutation).lookup.content);
    }
  }

  /** Fills in a lookup without asking the back end, if the operation can do without that. */
  private boolean presume(Mutation<K, V> mutation, Attempt<K> attempt) {
    Lookup<K> lookup = attempt.lookup;
    Copy copy = level.servable(copies.heap().liveContent(mutation.claim()));
    if (mutation.overwrites() && !parts.events().hasListeners() && expiry.writesAlike()) {
      lookup.stamp = Change.ANY;
      return true;
    }
    // Another node's write may not have been heard of yet. A put can go by a guess all the same,
    // since its commit tests the guess; an operation that may end without a commit cannot.
    boolean enough =
        level.shared
            ? mutation.overwrites() && attempt.conflicts == 0 && expiry.isPredictable()
            : copy != null;
    if (enough && copy != null) {
      lookup.stamp = copy.stamp;
      lookup.content = copy.content;
      level.used(lookup.key, copy);
    }
    return enough;
  }

  void prepare(Mutation<K, V> mutation, V value, Object content) {
    attemptOf(mutation).encodedValue = level.translator.encode(value, content);
  }

  void commit(List<Mutation<K, V>> mutations) {
    List<Mutation<K, V>> sent = new ArrayList<>(mutations.size());
    List<Change> changes = new ArrayList<>(mutations.size());
    long now = expiry.now();
    try {
      for (Mutation<K, V> mutation : mutations) {
        if (isMoot(mutation)) {
          mutation.committed(null);
          continue;
        }
        // From here on the old copy is wrong, or, should the write fail, in doubt.
        if (mutation.claim().content() instanceof Copy old) {
          old.ticket.revoke();
        }
        sent.add(mutation);
        changes.add(changeFor(mutation, now));
        attemptOf(mutation).lookup.ticket = copies.expect(mutation.claim());
      }
      List<Outcome> outcomes = changes.isEmpty() ? List.of() : level.backend.writeAll(changes);
      for (int i = 0; i < sent.size(); i++) {
        if (outcomes.get(i).applied()) {
          applied(sent.get(i), outcomes.get(i).current(), now);
        }
      }
    } finally {
      sent.forEach(mutation -> copies.settle(mutation.claim()));
    }
    for (Mutation<K, V> mutation : sent) {
      if (!mutation.isCommitted()) {
        conflicted(attemptOf(mutation));
      }
    }
  }

  /** Whether this is a load that a clear has overtaken, or a removal of nothing. */
  private boolean isMoot(Mutation<K, V> mutation) {
    if (mutation.content() != null) {
      return mutation.isLoad() && mutation.claim().wasOvertaken();
    }
    // A shared back end may hold what only a later release can read, and that has to go too.
    return !level.shared
        && attemptOf(mutation).lookup.stamp == Change.ABSENT
        && mutation.claim().content() == null;
  }

  private Change changeFor(Mutation<K, V> mutation, long now) {
    Attempt<K> attempt = attemptOf(mutation);
    byte[] key = attempt.lookup.encodedKey;
    long expected = level.shared ? attempt.lookup.stamp : Change.ANY;
    Object content = mutation.content();
    long lifetime = content == null ? 0 : Translator.lifetime(Expiring.deadlineOf(content), now);
    if (content == null || lifetime == 0) {
      return new Change(key, null, Backend.FOREVER, false, expected);
    }
    Object found = mutation.found();
    boolean keepsExpiry =
        level.shared
            && found != null
            && lifetime != Backend.FOREVER
            && Expiring.deadlineOf(found) == Expiring.deadlineOf(content);
    return new Change(key, attempt.encodedValue, lifetime, keepsExpiry, expected);
  }

  private void applied(Mutation<K, V> mutation, @Nullable Stored current, long asked) {
    Claim<K, Object> claim = mutation.claim();
    Lookup<K> lookup = attemptOf(mutation).lookup;
    Object content = mutation.content();
    mutation.committed(mutation.found());
    if (content == null) {
      claim.remove(mutation.found() == null ? RemovalCause.CLEARED : RemovalCause.REMOVED);
      return;
    }
    long stamp = current == null ? Change.ABSENT : current.stamp();
    Copy copy = level.copy(content, stamp, requireNonNull(lookup.ticket), asked);
    if (current == null) {
      copy.stillborn = true;
      copy.ticket.revoke();
    } else {
      level.wrote((long) lookup.encodedKey.length + current.value().length);
    }
    if (copy.stillborn || copies.ifValid(copy) != null) {
      copies.keep(claim, copy, mutation.weight());
    } else {
      copies.drop(claim);
    }
    if (claim.wasOvertaken()) {
      // The write counts as having come before the clear, which may have passed the key already.
      long expected = level.shared ? stamp : Change.ANY;
      level.backend.write(new Change(lookup.encodedKey, null, Backend.FOREVER, false, expected));
    }
  }

  private void conflicted(Attempt<K> attempt) {
    long now = expiry.now();
    if (attempt.conflicts++ == 0) {
      attempt.firstConflictAt = now;
    }
    if (attempt.conflicts > FREE_CONFLICTS && now - attempt.firstConflictAt > timeout.toNanos()) {
      throw new CacheException(
          "Cache '%s' gave up changing a key that other nodes changed first %d times in a row"
              .formatted(parts.name(), attempt.conflicts));
    }
  }

  @SuppressWarnings("unchecked") // Attached by fetch.
  private Attempt<K> attemptOf(Mutation<K, V> mutation) {
    return (Attempt<K>) requireNonNull(mutation.attachment());
  }
}
