/** Larder's Redis level beside Redisson's JCache, on one server. */
@NullMarked
package dev.larder.benchmarks.redis;

import org.jspecify.annotations.NullMarked;
