/** Keeps Hibernate's regions free of stale rows, without a dependency on Hibernate. */
@NullMarked
package dev.larder.hibernate;

import org.jspecify.annotations.NullMarked;
