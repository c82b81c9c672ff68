/** Keeps Hibernate's regions free of stale rows, in applications that have Hibernate. */
@NullMarked
package dev.larder.hibernate;

import org.jspecify.annotations.NullMarked;
