/** Streams of keys, from a file or a generator. */
@NullMarked
package dev.larder.examples.replay.trace;

import org.jspecify.annotations.NullMarked;
