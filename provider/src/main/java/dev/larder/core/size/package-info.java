/** Internal: estimates how much heap a key or value retains. */
@NullMarked
package dev.larder.core.size;

import org.jspecify.annotations.NullMarked;
