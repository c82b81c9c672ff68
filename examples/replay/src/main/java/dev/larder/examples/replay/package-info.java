/** Replays an access trace through caches of several sizes, knowing only {@code javax.cache}. */
@NullMarked
package dev.larder.examples.replay;

import org.jspecify.annotations.NullMarked;
