/** Internal: Quarkus's cache API on a Larder cache manager. Applications use no class from here. */
@NullMarked
package dev.larder.quarkus.runtime;

import org.jspecify.annotations.NullMarked;
