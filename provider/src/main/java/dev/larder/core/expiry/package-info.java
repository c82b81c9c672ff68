/** Internal: when content expires, is refreshed, and may stand in for a failed load. */
@NullMarked
package dev.larder.core.expiry;

import org.jspecify.annotations.NullMarked;
