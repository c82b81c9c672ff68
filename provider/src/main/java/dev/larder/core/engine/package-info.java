/** Internal: the reads and writes of one cache, under every face. */
@NullMarked
package dev.larder.core.engine;

import org.jspecify.annotations.NullMarked;
