/** Internal: estimates from live traffic what a cache's hit ratio would be at other sizes. */
@NullMarked
package dev.larder.core.curve;

import org.jspecify.annotations.NullMarked;
