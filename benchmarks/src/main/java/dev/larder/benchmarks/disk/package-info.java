/** Larder's disk level beside Ehcache's disk tier. */
@NullMarked
package dev.larder.benchmarks.disk;

import org.jspecify.annotations.NullMarked;
