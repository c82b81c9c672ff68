/** Compares the hit ratios of Larder's policies and Caffeine. */
@NullMarked
package dev.larder.benchmarks.hitratio;

import org.jspecify.annotations.NullMarked;
