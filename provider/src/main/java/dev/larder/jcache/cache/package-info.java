/** Internal: a JCache cache, as one read path and one write path over a store. */
@NullMarked
package dev.larder.jcache.cache;

import org.jspecify.annotations.NullMarked;
