package dev.larder.core.engine;

import dev.larder.core.load.Permit;
import dev.larder.core.value.Offer;
import org.jspecify.annotations.Nullable;

/** A {@link Storage}'s side of one operation on one held key: fetch, then stage and commit. */
public interface Draft<V> {
  /** What became of a change. */
  enum Status {
    /** Not made yet, or not made because another process changed the key since it was fetched. */
    OPEN,
    MADE,
    /** Not made and not to be tried again, as a cache may forget. */
    FORGONE
  }

  /** Starts an attempt. */
  void fetch();

  /** Returns the live content that was fetched. */
  @Nullable Object found();

  default boolean isFromSecondLevel() {
    return false;
  }

  /**
   * Does all that may refuse new content, before the writer hears of it.
   *
   * @param permit that of the load which the value comes from, if it does
   */
  void stage(Offer<V> offer, Object content, @Nullable Permit permit);

  void stageRemoval();

  /** Carries out what was staged. */
  void commit();

  Status status();

  /** Returns the live content that a change which was made has replaced. */
  @Nullable Object displaced();
}
