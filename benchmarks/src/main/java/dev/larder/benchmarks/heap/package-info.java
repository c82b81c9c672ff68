/** Speed and footprint of the heap level, beside its peers. */
@NullMarked
package dev.larder.benchmarks.heap;

import org.jspecify.annotations.NullMarked;
