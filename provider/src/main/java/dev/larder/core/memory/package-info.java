/**
 * Internal: what caches take of the heap. Each has a {@link dev.larder.core.memory.Footprint}, and
 * one guard for the JVM compares them all with what the collector reports.
 */
@NullMarked
package dev.larder.core.memory;

import org.jspecify.annotations.NullMarked;
