package dev.larder.core.load;

import org.jspecify.annotations.Nullable;

/**
 * A key just before it is loaded.
 *
 * @param content its live content, if it has any
 * @param permit null if the content needs no loading, or another process is loading it
 */
public record Reservation(@Nullable Object content, @Nullable Permit permit) {}
