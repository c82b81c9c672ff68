package dev.larder.spi;

import java.security.SecureRandom;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One node's right to load a key, once {@link Backend#acquire} has granted it.
 *
 * <p>Every write, removal or clear of the key revokes it, whichever node makes it and whether or
 * not the key has an entry. So does the expiry of the entry that is being refreshed, unless that
 * has a {@link Change#grace}. Another lease on the key can then be had at once.
 *
 * @param key the encoded key
 * @param stamp that of the entry which the load is to replace, or {@link Change#ABSENT}
 * @param token tells this lease from every other
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier: never compared, and a copy would be waste.
public record Lease(byte[] key, long stamp, long token) {
  /** Returns a lease to ask for, on a key that was last seen with this stamp. */
  public static Lease on(byte[] key, long stamp) {
    return new Lease(key, stamp, Tokens.LAST.incrementAndGet());
  }

  private static final class Tokens {
    static final AtomicLong LAST = new AtomicLong(new SecureRandom().nextLong(1L << 62));
  }
}
