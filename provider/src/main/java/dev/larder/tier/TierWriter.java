package dev.larder.tier;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.Objects.requireNonNull;

import dev.larder.core.engine.Draft.Status;
import dev.larder.core.engine.Intent;
import dev.larder.core.engine.Observer;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.log.Warning;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.RemovalCause;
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
 *
 * <p>A loaded value has a caller waiting for it, so nothing that goes wrong in storing it is
 * thrown.
 */
final class TierWriter<K, V> {
  /** So few conflicts are no sign of starvation, however long the attempts took. */
  private static final int FREE_CONFLICTS = 8;

  private final SecondLevel<K, V> level;
  private final Copies<K, V> copies;
  private final TierReader<K, V> reader;
  private final Observer<K> observer;
  private final Lifetimes lifetimes;
  private final Duration timeout;
  private final long graceMillis;
  private final Warning unkept = Warning.everyMinute(TierWriter.class);

  TierWriter(
      SecondLevel<K, V> level, TierReader<K, V> reader, Observer<K> observer, Duration timeout) {
    this.level = level;
    this.copies = level.copies;
    this.reader = reader;
    this.observer = observer;
    this.lifetimes = level.lifetimes;
    this.timeout = timeout;
    graceMillis =
        lifetimes.keepsStale() ? Translator.lifetime(lifetimes.timing().staleIfError(), 0) : 0;
  }

  static String notKept(String cacheName) {
    return "Cache '" + cacheName + "' returns loaded values without keeping them";
  }

  /** Fetches for drafts of one intent. */
  void fetch(List<TierDraft<K, V>> drafts) {
    List<Lookup<K>> unknown = new ArrayList<>();
    for (TierDraft<K, V> draft : drafts) {
      draft.fromSecondLevel = !presume(draft);
      if (draft.fromSecondLevel) {
        unknown.add(draft.lookup);
      }
    }
    if (unknown.isEmpty()) {
      return;
    }
    TierDraft<K, V> first = drafts.get(0);
    try {
      if (!reader.read(unknown) && first.isConditional()) {
        throw level.outage.refusal(null);
      }
    } catch (CacheException failure) {
      if (first.intent != Intent.LOAD) {
        throw failure;
      }
      forgo(drafts, failure);
    }
  }

  /** Fills in a lookup without asking the back end, if the operation can do without that. */
  private boolean presume(TierDraft<K, V> draft) {
    Lookup<K> lookup = draft.lookup;
    Copy copy = level.servable(copies.heap().liveContent(draft.claim));
    boolean overwrites = draft.intent == Intent.PUT;
    if (draft.intent == Intent.LOAD && draft.permit instanceof Leases.Held held) {
      lookup.content = held.replaced;
      return true;
    }
    if (overwrites && !observer.hasListeners() && lifetimes.writesAlike()) {
      lookup.stamp = Change.ANY;
      return true;
    }
    // Another node's write may not have been heard of yet. A put can go by a guess all the same,
    // since its commit tests the guess; an operation that may end without a commit cannot.
    boolean enough =
        level.shared
            ? overwrites && draft.conflicts == 0 && lifetimes.isPredictable()
            : copy != null;
    if (enough && copy != null) {
      lookup.stamp = copy.stamp;
      lookup.content = copy.content;
      level.used(lookup.key, copy);
    }
    return enough;
  }

  void stage(TierDraft<K, V> draft, V value, Object content) {
    // What the heap will hold is weighed, though that has no ticket yet.
    Copy sample = new Copy(content, Change.ABSENT, new Ticket(0), NEVER);
    draft.weight = copies.heap().weigh(draft.claim, draft.lookup.key, value, sample);
    try {
      draft.encodedValue = level.translator.encode(value, content);
    } catch (CacheException failure) {
      if (draft.permit == null) {
        throw failure;
      }
      forgo(List.of(draft), failure);
    }
  }

  /** Commits drafts of one intent. */
  void commit(List<TierDraft<K, V>> drafts) {
    List<TierDraft<K, V>> sent = new ArrayList<>(drafts.size());
    List<Change> changes = new ArrayList<>(drafts.size());
    long now = lifetimes.now();
    try {
      for (TierDraft<K, V> draft : drafts) {
        draft.status = statusWithoutSending(draft);
        if (draft.status == Status.OPEN) {
          // From here on what the heap has is wrong, or, should the write fail, in doubt.
          if (draft.claim.content() instanceof Copy old) {
            old.ticket.revoke();
          }
          sent.add(draft);
          changes.add(changeFor(draft, now));
          draft.lookup.ticket = copies.expect(draft.claim);
        }
      }
      List<Outcome> outcomes = sent.isEmpty() ? null : send(sent, changes);
      for (int i = 0; outcomes != null && i < sent.size(); i++) {
        receive(sent.get(i), outcomes.get(i), now);
      }
    } finally {
      sent.forEach(draft -> copies.settle(draft.claim));
    }
  }

  private Status statusWithoutSending(TierDraft<K, V> draft) {
    if (draft.permit instanceof Leases.Held held && held.lease == null) {
      return Status.FORGONE;
    }
    if (draft.content != null) {
      return draft.permit != null && draft.claim.wasOvertaken() ? Status.FORGONE : Status.OPEN;
    }
    // A shared back end may hold a lease, or what only a later release can read.
    boolean nothingToRemove =
        !level.shared && draft.lookup.stamp == Change.ABSENT && draft.claim.content() == null;
    return nothingToRemove ? Status.MADE : Status.OPEN;
  }

  /** Returns null if the changes were forgone. */
  private @Nullable List<Outcome> send(List<TierDraft<K, V>> drafts, List<Change> changes) {
    TierDraft<K, V> first = drafts.get(0);
    if (first.permit != null) {
      try {
        if (!level.outage.isAway()) {
          return level.backend.writeAll(changes);
        }
        drafts.forEach(draft -> draft.status = Status.FORGONE);
      } catch (CacheException failure) {
        forgo(drafts, failure);
      }
      return null;
    }
    List<Outcome> outcomes = null;
    try {
      outcomes =
          level.outage.change(
              changes.stream().map(Change::key).toList(), () -> level.backend.writeAll(changes));
    } finally {
      if (outcomes == null) {
        for (TierDraft<K, V> draft : drafts) {
          draft.status = Status.FORGONE;
          copies.drop(draft.claim);
        }
      }
    }
    if (outcomes == null && first.isConditional()) {
      throw level.outage.refusal(null);
    }
    return outcomes;
  }

  private void forgo(List<TierDraft<K, V>> drafts, CacheException failure) {
    drafts.forEach(draft -> draft.status = Status.FORGONE);
    unkept.say(() -> notKept(level.cacheName), failure);
  }

  private Change changeFor(TierDraft<K, V> draft, long now) {
    byte[] key = draft.lookup.encodedKey;
    long expected = level.shared ? draft.lookup.stamp : Change.ANY;
    Object content = draft.content;
    long lifetime = content == null ? 0 : Translator.lifetime(Expiring.deadlineOf(content), now);
    Change change;
    if (content == null || lifetime == 0) {
      change = new Change(key, null, Backend.FOREVER, false, expected);
    } else {
      Object found = draft.found();
      boolean keepsExpiry =
          level.shared
              && found != null
              && lifetime != Backend.FOREVER
              && Expiring.deadlineOf(found) == Expiring.deadlineOf(content);
      change =
          new Change(key, draft.encodedValue, lifetime, keepsExpiry, expected)
              .withGrace(graceMillis);
    }
    return draft.permit instanceof Leases.Held held
        ? change.under(requireNonNull(held.lease))
        : change;
  }

  private void receive(TierDraft<K, V> draft, Outcome outcome, long asked) {
    if (draft.permit instanceof Leases.Held held) {
      held.spent(outcome.applied());
    }
    if (outcome.applied()) {
      applied(draft, outcome.current(), asked);
    } else if (draft.permit != null) {
      // A load yields to whatever came between.
      draft.status = Status.FORGONE;
    } else {
      conflicted(draft);
    }
  }

  private void applied(TierDraft<K, V> draft, @Nullable Stored current, long asked) {
    Claim<K, Object> claim = draft.claim;
    Lookup<K> lookup = draft.lookup;
    Object content = draft.content;
    draft.status = Status.MADE;
    if (content == null) {
      claim.remove(draft.found() == null ? RemovalCause.CLEARED : RemovalCause.REMOVED);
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
      copies.heap().set(claim, copy, draft.weight);
    } else {
      copies.drop(claim);
    }
    if (claim.wasOvertaken()) {
      // The write counts as having come before the clear, which may have passed the key already.
      level.remove(lookup.encodedKey, stamp);
    }
  }

  private void conflicted(TierDraft<K, V> draft) {
    long now = lifetimes.now();
    if (draft.conflicts++ == 0) {
      draft.firstConflictAt = now;
    }
    if (draft.conflicts > FREE_CONFLICTS && now - draft.firstConflictAt > timeout.toNanos()) {
      throw new CacheException(
          "Cache '%s' gave up changing a key that other nodes changed first %d times in a row"
              .formatted(level.cacheName, draft.conflicts));
    }
  }
}
