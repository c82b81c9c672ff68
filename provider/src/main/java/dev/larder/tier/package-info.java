/**
 * Internal: a second level behind the heap.
 *
 * <p>The back end holds the cache's contents and is written first; the heap holds copies of some of
 * them. So a copy can be dropped at any time without anyone being told, and evictions and expiries
 * are those of the back end.
 */
@NullMarked
package dev.larder.tier;

import org.jspecify.annotations.NullMarked;
