package dev.larder.core.engine;

import static java.util.Objects.requireNonNull;

import dev.larder.core.engine.Mutation.Action;
import dev.larder.core.expiry.Stale;
import dev.larder.core.load.HeldLoad;
import dev.larder.core.load.Source;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.value.Offer;
import org.jspecify.annotations.Nullable;

/** One key on its way through the {@link Pipeline}, from its claim to its release. */
final class HeldKey<K, V> {
  final K key;
  final int hashCode;
  final Claim<K, Object> claim;
  final Draft<V> draft;

  private final Pipeline<K, V> pipeline;
  private final Intent intent;
  private @Nullable Mutation<K, V> mutation;
  private @Nullable HeldLoad<V> load;

  /** The content that is staged, if any is. */
  private @Nullable Object content;

  private boolean staged;

  HeldKey(
      Pipeline<K, V> pipeline,
      K key,
      int hashCode,
      Claim<K, Object> claim,
      Intent intent,
      Draft<V> draft) {
    this.pipeline = pipeline;
    this.key = key;
    this.hashCode = hashCode;
    this.claim = claim;
    this.intent = intent;
    this.draft = draft;
  }

  /** Starts an attempt from what the draft has fetched. */
  Mutation<K, V> begin() {
    return restart(new Mutation<>(this, draft.found()));
  }

  /** Starts an attempt that has the last one's decision. */
  void repeat() {
    restart(mutation().repeatedOn(draft.found()));
  }

  Mutation<K, V> mutation() {
    return requireNonNull(mutation);
  }

  /** Does all that can fail before the writer is called: copying, timing and weighing. */
  void stage() {
    Mutation<K, V> decided = mutation();
    V value = decided.value();
    if (value != null) {
      Offer<V> offer = decided.offer() == null ? offer(value) : decided.offer();
      content = pipeline.lifetimes.forWrite(offer.stored(), decided.found(), decided.lifetime());
      if (content != null) {
        draft.stage(offer, content, decided.permit());
        staged = true;
      }
    } else if (decided.action() == Action.REMOVE || decided.action() == Action.DROP) {
      draft.stageRemoval();
      staged = true;
    }
  }

  /** Whether a change is staged and has yet to be made. */
  boolean isPending() {
    return staged && draft.status() == Draft.Status.OPEN;
  }

  /**
   * Ends the operation's dealings with loads, whether or not it failed. If it says that the source
   * has changed, then no value from before may enter the cache or stand in for a load. Nor may one
   * stand in once the source has answered, even if that answer could not be stored.
   */
  void settleLoads(boolean reachedStorage) {
    boolean changed = reachedStorage && intent != Intent.LOAD && changesSource();
    boolean answered =
        load != null
            || (intent == Intent.LOAD && mutation != null && mutation.action() != Action.NONE);
    if ((changed || answered) && claim.content() instanceof Stale) {
      claim.remove(RemovalCause.CLEARED);
    }
    endLoad();
    if (changed) {
      pipeline.loads.outdate(key, hashCode);
    }
  }

  void countGet() {
    if (mutation != null && mutation.countsAsGet()) {
      pipeline.observer.read(hashCode, mutation.exists());
      if (mutation.exists() && draft.isFromSecondLevel()) {
        pipeline.observer.secondLevelHit();
      }
    }
  }

  /** Tells the policy and the observer what came of the operation. */
  void finish() {
    Observer<K> observer = pipeline.observer;
    if (mutation == null) {
      return;
    }
    if (draft.status() != Draft.Status.MADE) {
      if (mutation.exists()) {
        claim.touch();
      }
      if (mutation.action() == Action.ACCESS && mutation.found() instanceof Expiring found) {
        pipeline.accessed(key, hashCode, found);
      }
    } else if (content == null) {
      observer.removed(hashCode);
      if (observer.hasListeners()) {
        claim.report();
      }
    } else {
      Object displaced = draft.displaced();
      observer.stored(
          claim.key(),
          hashCode,
          Expiring.valueOf(content),
          displaced == null ? null : Expiring.valueOf(displaced),
          mutation.action() == Action.PUT);
    }
  }

  V valueOf(Object found) {
    return pipeline.forms.load(Expiring.valueOf(found));
  }

  Offer<V> offer(V value) {
    return pipeline.room.offer(key, value);
  }

  HeldLoad<V> load(Source<K, V> source) {
    endLoad();
    load = pipeline.loads.loadHeld(key, source);
    if (load.value() != null) {
      pipeline.forms.check(key, load.value());
    }
    return load;
  }

  private Mutation<K, V> restart(Mutation<K, V> attempt) {
    content = null;
    staged = false;
    mutation = attempt;
    return attempt;
  }

  private boolean changesSource() {
    return switch (mutation().action()) {
      case PUT, REMOVE, DROP -> true;
      case NONE -> intent == Intent.CONDITIONAL && !mutation().exists();
      case ACCESS, LOAD -> false;
    };
  }

  private void endLoad() {
    if (load != null) {
      load.end().run();
      load = null;
    }
  }
}
