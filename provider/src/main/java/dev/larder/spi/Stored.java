package dev.larder.spi;

/**
 * An entry as a back end holds it.
 *
 * @param value the encoded value
 * @param lifetime the milliseconds it has left, or {@link Backend#FOREVER}
 * @param stamp tells this write of the key from every other; positive in a shared back end
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier: never compared, and a copy would be waste.
public record Stored(byte[] value, long lifetime, long stamp) {
  /** An entry of a back end that is not shared, and so needs no stamps. */
  public Stored(byte[] value, long lifetime) {
    this(value, lifetime, 1);
  }
}
