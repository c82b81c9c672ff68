/** Internal: the copies that keep a store-by-value cache apart from its callers. */
@NullMarked
package dev.larder.copy;

import org.jspecify.annotations.NullMarked;
