/** Internal: calls to the application's loader and writer. */
@NullMarked
package dev.larder.jcache.integration;

import org.jspecify.annotations.NullMarked;
