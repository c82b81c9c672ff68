/** Generated access patterns of the kinds that caches meet. */
@NullMarked
package dev.larder.examples.replay.workload;

import org.jspecify.annotations.NullMarked;
