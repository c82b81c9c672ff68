/** Internal: settings from files and properties, as immutable values. */
@NullMarked
package dev.larder.config;

import org.jspecify.annotations.NullMarked;
