package dev.larder.spi;

import org.jspecify.annotations.Nullable;

/**
 * What came of a {@link Change}.
 *
 * @param applied false if the entry was not the expected one, and nothing was changed
 * @param current what the key holds now, either way
 */
public record Outcome(boolean applied, @Nullable Stored current) {
  /** Returns the outcome of a change that a back end without stamps has made. */
  public static Outcome of(Change change) {
    byte[] value = change.value();
    return new Outcome(true, value == null ? null : new Stored(value, change.lifetime()));
  }
}
