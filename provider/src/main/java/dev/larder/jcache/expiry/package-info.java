/** Internal: from expiry policies to deadlines, and the timer that acts on them. */
@NullMarked
package dev.larder.jcache.expiry;

import org.jspecify.annotations.NullMarked;
