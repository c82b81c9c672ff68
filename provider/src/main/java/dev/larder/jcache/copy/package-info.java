/** Internal: the copies that keep a store-by-value cache apart from its callers. */
@NullMarked
package dev.larder.jcache.copy;

import org.jspecify.annotations.NullMarked;
