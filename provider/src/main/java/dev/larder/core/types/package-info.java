/** Internal: what sizing and copying both need to know about classes. */
@NullMarked
package dev.larder.core.types;

import org.jspecify.annotations.NullMarked;
