/** A size-aware LRU cache that needs nothing of JCache. */
@NullMarked
package dev.larder.core;

import org.jspecify.annotations.NullMarked;
