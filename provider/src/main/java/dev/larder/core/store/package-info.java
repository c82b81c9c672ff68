/** Internal: the store behind every cache, with its table, order, key locks and timers. */
@NullMarked
package dev.larder.core.store;

import org.jspecify.annotations.NullMarked;
