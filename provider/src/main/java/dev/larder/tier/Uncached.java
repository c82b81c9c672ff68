package dev.larder.tier;

import dev.larder.core.engine.Draft;
import dev.larder.core.load.Permit;
import dev.larder.core.value.Offer;
import org.jspecify.annotations.Nullable;

/** An operation on a key that a shared back end cannot hold, and that therefore has no entry. */
final class Uncached<V> implements Draft<V> {
  @Override
  public void fetch() {}

  @Override
  public @Nullable Object found() {
    return null;
  }

  @Override
  public void stage(Offer<V> offer, Object content, @Nullable Permit permit) {}

  @Override
  public void stageRemoval() {}

  @Override
  public void commit() {}

  @Override
  public Status status() {
    return Status.FORGONE;
  }

  @Override
  public @Nullable Object displaced() {
    return null;
  }
}
