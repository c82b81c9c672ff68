package dev.larder.spi;

import org.jspecify.annotations.Nullable;

/** How a back end tells the provider of changes that the provider did not ask for. */
public interface BackendListener {
  /**
   * An entry was dropped for lack of room, or was too large to keep. Call it once the entry is
   * gone, from any thread (inside {@link Backend#write} too), but under no lock: it may run the
   * application's listeners. The value may be null if it is unreadable or not {@link #wantsValues
   * wanted}.
   */
  void evicted(byte[] key, byte @Nullable [] value);

  /** An entry was dropped because its time was up. Called like {@link #evicted}. */
  void expired(byte[] key, byte @Nullable [] value);

  /** Returns whether anyone listens for dropped values, so that they are worth reading. */
  boolean wantsValues();

  /** The heap's copy of this key may be out of date. Never blocks, and tells no listener. */
  void invalidated(byte[] key);

  /** Any of the heap's copies may be out of date. Never blocks, and tells no listener. */
  void invalidatedAll();
}
