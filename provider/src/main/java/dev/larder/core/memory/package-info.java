/** Internal: a manager's byte budget, and the guard that cuts it while the heap is nearly full. */
@NullMarked
package dev.larder.core.memory;

import org.jspecify.annotations.NullMarked;
