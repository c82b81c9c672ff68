/** Internal: a manager's clock and background threads. */
@NullMarked
package dev.larder.core.time;

import org.jspecify.annotations.NullMarked;
