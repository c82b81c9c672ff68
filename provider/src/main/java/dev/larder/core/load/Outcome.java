package dev.larder.core.load;

import dev.larder.core.expiry.Stale;
import org.jspecify.annotations.Nullable;

/**
 * What came of a load. Its owner is the caller whose source it ran.
 *
 * @param value the source's own object, which only the owner may have if values are copied
 * @param stored the form from which others get copies, if there is one
 * @param failure what the load failed with; if {@code stored} is there too, that stands in for it
 * @param shared false if those who joined must start over, and the failure is the owner's alone
 * @param ownersTrouble what went wrong in storing a value that was loaded well
 */
record Outcome<V>(
    @Nullable V value,
    @Nullable Object stored,
    @Nullable Throwable failure,
    boolean shared,
    @Nullable Throwable ownersTrouble) {
  static <V> Outcome<V> of(@Nullable V value, @Nullable Object stored) {
    return new Outcome<>(value, stored, null, true, null);
  }

  static <V> Outcome<V> failed(Throwable failure, @Nullable Stale standIn) {
    return new Outcome<>(null, standIn == null ? null : standIn.value(), failure, true, null);
  }

  /** The source was not asked after all. With no failure, the owner starts over too. */
  static <V> Outcome<V> withdrawn(@Nullable Throwable ownersFailure) {
    return new Outcome<>(null, null, ownersFailure, false, null);
  }

  Outcome<V> afterStoring(boolean stillShared, @Nullable Throwable trouble) {
    return new Outcome<>(value, stored, failure, stillShared, trouble);
  }

  /** Whether this answers a caller, who otherwise starts over. */
  boolean answers(boolean owner) {
    return shared || (owner && (value != null || failure != null));
  }
}
