/** Internal: a manager's clock and background threads. */
@NullMarked
package dev.larder.jcache.thread;

import org.jspecify.annotations.NullMarked;
