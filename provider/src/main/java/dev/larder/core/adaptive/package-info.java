/** Internal: the eviction policy that resists scans and loops. */
@NullMarked
package dev.larder.core.adaptive;

import org.jspecify.annotations.NullMarked;
