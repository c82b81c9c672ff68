/** How well several caches share one budget, beside one LRU order and the best fixed split. */
@NullMarked
package dev.larder.benchmarks.budget;

import org.jspecify.annotations.NullMarked;
