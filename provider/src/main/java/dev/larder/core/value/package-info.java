/** Internal: keys and values in the form in which a cache keeps them. */
@NullMarked
package dev.larder.core.value;

import org.jspecify.annotations.NullMarked;
