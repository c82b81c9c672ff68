package dev.larder.core.load;

import org.jspecify.annotations.Nullable;

/**
 * A value loaded for a caller that holds its key.
 *
 * @param permit under which the caller may store the value, or null if another load stores it
 * @param end lets those who joined the load have the value
 */
public record HeldLoad<V>(@Nullable V value, @Nullable Permit permit, Runnable end) {}
