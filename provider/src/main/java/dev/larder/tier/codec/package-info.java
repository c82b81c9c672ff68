/**
 * Internal: turns keys and values into the bytes that a second level stores, and back.
 *
 * <p>The bytes are a stored format, described in {@code docs/stored-data.md}. A tag or a layout
 * that has been released never changes its meaning.
 */
@NullMarked
package dev.larder.tier.codec;

import org.jspecify.annotations.NullMarked;
