/** The JCache provider, and what Larder offers beyond the specification. */
@NullMarked
package dev.larder.jcache;

import org.jspecify.annotations.NullMarked;
