/** A lending library whose second-level cache is Larder. */
@NullMarked
package dev.larder.examples.hibernate;

import org.jspecify.annotations.NullMarked;
