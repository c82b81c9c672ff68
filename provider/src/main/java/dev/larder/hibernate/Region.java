package dev.larder.hibernate;

import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The cache behind a {@link RegionGuard}, without that guard. */
public interface Region {
  /** Where a region's entries are, and what becomes of a call while they cannot be reached. */
  enum Sharing {
    /** In this process alone. */
    NONE,
    /** With other nodes. A call fails. */
    FAILING,
    /** With other nodes. A read misses, and a write becomes a removal for later. */
    BYPASSING
  }

  String name();

  Sharing sharing();

  /** Returns the value, which may not yet show another node's last write. */
  @Nullable Object get(Object key);

  /** Returns the value that all nodes share at this moment. */
  @Nullable Object read(Object key);

  boolean contains(Object key);

  void put(Object key, Object value);

  void clear();

  /**
   * Puts what the choice returns while no other thread can write the key, or empties it for null.
   *
   * @param choice gets the key as the cache keeps it, and whether it has an entry
   */
  void write(Object key, BiFunction<Object, Boolean, @Nullable Object> choice);

  /**
   * Changes an entry in one step that no other node can come between, and returns its value.
   *
   * @param decision gets the value, and returns that very object to leave it, or another to store.
   *     It runs again if another node was first.
   */
  @Nullable Object update(Object key, UnaryOperator<@Nullable Object> decision);
}
