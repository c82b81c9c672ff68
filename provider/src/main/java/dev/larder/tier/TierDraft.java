package dev.larder.tier;

import dev.larder.core.engine.Draft;
import dev.larder.core.engine.Intent;
import dev.larder.core.load.Permit;
import dev.larder.core.store.Claim;
import dev.larder.core.value.Offer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the tier knows of one operation on one key, between fetching and committing it. */
final class TierDraft<K, V> implements Draft<V> {
  final Lookup<K> lookup;
  final Claim<K, Object> claim;
  final Intent intent;
  private final TierWriter<K, V> writer;

  /** That of the load whose value is to be stored, if that is what the operation does. */
  @Nullable Permit permit;

  boolean fromSecondLevel;

  /** What is staged: null for a removal. */
  @Nullable Object content;

  byte @Nullable [] encodedValue;
  int weight;
  Status status = Status.OPEN;
  int conflicts;
  long firstConflictAt;

  TierDraft(
      TierWriter<K, V> writer,
      Lookup<K> lookup,
      Claim<K, Object> claim,
      Intent intent,
      @Nullable Permit permit) {
    this.writer = writer;
    this.lookup = lookup;
    this.claim = claim;
    this.intent = intent;
    this.permit = permit;
    lookup.claim = claim;
  }

  /** Whether the operation's answer is wrong unless the back end has its say. */
  boolean isConditional() {
    return intent == Intent.CONDITIONAL || intent == Intent.PROCESS;
  }

  @Override
  public void fetch() {
    writer.fetch(List.of(this));
  }

  @Override
  public @Nullable Object found() {
    return lookup.content;
  }

  @Override
  public boolean isFromSecondLevel() {
    return fromSecondLevel;
  }

  @Override
  public void stage(Offer<V> offer, Object content, @Nullable Permit permit) {
    this.permit = permit;
    this.content = content;
    writer.stage(this, offer.value(), content);
  }

  @Override
  public void stageRemoval() {
    content = null;
    permit = intent == Intent.LOAD ? permit : null;
  }

  @Override
  public void commit() {
    writer.commit(List.of(this));
  }

  @Override
  public Status status() {
    return status;
  }

  @Override
  public @Nullable Object displaced() {
    return lookup.content;
  }
}
