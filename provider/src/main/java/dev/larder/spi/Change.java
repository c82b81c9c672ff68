package dev.larder.spi;

import org.jspecify.annotations.Nullable;

/**
 * A write to one key. A back end that is not shared may ignore all but the first three components.
 *
 * @param key the encoded key
 * @param value the encoded value, or null to remove the entry
 * @param lifetime positive milliseconds, or {@link Backend#FOREVER}; no matter for a removal
 * @param keepsExpiry whether an entry that is replaced passes its expiry on, so that the lifetime
 *     is only for a new one
 * @param expected the stamp that the entry must have for the change to be made, {@link #ABSENT} or
 *     {@link #ANY}
 * @param grace the milliseconds after the entry's expiry for which {@link Backend#wasLast} still
 *     knows it, or 0
 * @param lease the lease that must be unrevoked for the change to be made, or null
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier: never compared, and a copy would be waste.
public record Change(
    byte[] key,
    byte @Nullable [] value,
    long lifetime,
    boolean keepsExpiry,
    long expected,
    long grace,
    @Nullable Lease lease) {
  /** The change is made whatever the key holds. */
  public static final long ANY = -1;

  /** The change is made only if the key has no entry. */
  public static final long ABSENT = 0;

  /** A change with no grace and under no lease. */
  public Change(
      byte[] key, byte @Nullable [] value, long lifetime, boolean keepsExpiry, long expected) {
    this(key, value, lifetime, keepsExpiry, expected, 0, null);
  }

  /** Returns the change that stores a value whatever the key holds. */
  public static Change put(byte[] key, byte[] value, long lifetime) {
    return new Change(key, value, lifetime, false, ANY);
  }

  /** Returns the change that removes whatever the key holds. */
  public static Change remove(byte[] key) {
    return new Change(key, null, Backend.FOREVER, false, ANY);
  }

  /** Returns this change with a {@link #grace}. */
  public Change withGrace(long millis) {
    return new Change(key, value, lifetime, keepsExpiry, expected, millis, lease);
  }

  /** Returns this change as the result of a load, which expects the entry that was leased. */
  public Change under(Lease held) {
    return new Change(key, value, lifetime, keepsExpiry, held.stamp(), grace, held);
  }
}
