/** Internal: the one path by which every face loads and refreshes a key. */
@NullMarked
package dev.larder.core.load;

import org.jspecify.annotations.NullMarked;
