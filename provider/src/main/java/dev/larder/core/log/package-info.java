/** Internal: warnings that do not flood a log. */
@NullMarked
package dev.larder.core.log;

import org.jspecify.annotations.NullMarked;
