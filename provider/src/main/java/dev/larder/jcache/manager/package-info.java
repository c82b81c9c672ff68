/** Internal: the cache manager. */
@NullMarked
package dev.larder.jcache.manager;

import org.jspecify.annotations.NullMarked;
