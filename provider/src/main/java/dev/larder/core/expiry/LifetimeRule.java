package dev.larder.core.expiry;

import static dev.larder.core.store.Expiring.NEVER;

/** Says how many nanoseconds an entry has left after each kind of use. */
public interface LifetimeRule {
  /** After an update or a read: the deadline stays where it is. */
  long UNCHANGED = -1;

  long afterCreation();

  long afterUpdate();

  long afterRead();

  /** A rule whose answers are known in advance, which lets a cache skip much work. */
  record Fixed(long afterCreation, long afterUpdate, long afterRead) implements LifetimeRule {
    /** Expresses the first of the two limits that is set. */
    public static Fixed of(long afterWrite, long afterAccess) {
      if (afterWrite != NEVER) {
        return new Fixed(afterWrite, afterWrite, UNCHANGED);
      }
      return afterAccess == NEVER
          ? new Fixed(NEVER, UNCHANGED, UNCHANGED)
          : new Fixed(afterAccess, afterAccess, afterAccess);
    }
  }
}
