package dev.larder.tier.codec;

import java.util.function.Supplier;

/** Equality as the heap sees it. */
final class Keys {
  private Keys() {}

  /** Returns whether a hash table takes the two for one key, whichever of them it holds. */
  static boolean areSame(Object one, Object other) {
    return one.equals(other) && other.equals(one) && one.hashCode() == other.hashCode();
  }

  /** Like {@link #areSame} for a key made on trial, which its class may refuse in any way. */
  static boolean isSameOnTrial(Object key, Supplier<Object> trial) {
    try {
      return areSame(key, trial.get());
    } catch (RuntimeException refused) {
      return false;
    }
  }
}
