/** Internal: statistics and MBeans. */
@NullMarked
package dev.larder.jcache.management;

import org.jspecify.annotations.NullMarked;
