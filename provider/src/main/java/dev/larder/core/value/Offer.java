package dev.larder.core.value;

/**
 * A value that is ready to be stored. Copying and weighing run user code and may fail, so they come
 * first, and where possible before the key is held.
 *
 * @param value the caller's object
 * @param stored what the cache keeps of it
 * @param weight its weight with its key, or {@link #UNWEIGHED}
 */
public record Offer<V>(V value, Object stored, int weight) {
  /** No bound needed a weight when the offer was made. */
  public static final int UNWEIGHED = -1;
}
