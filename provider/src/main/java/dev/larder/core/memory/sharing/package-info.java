/** Internal: notices the objects that a cache's entries share, so that each counts at most once. */
@NullMarked
package dev.larder.core.memory.sharing;

import org.jspecify.annotations.NullMarked;
