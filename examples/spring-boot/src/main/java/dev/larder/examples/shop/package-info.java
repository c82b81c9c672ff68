/** A small shop whose catalog is cached by Spring's annotations. */
@NullMarked
package dev.larder.examples.shop;

import org.jspecify.annotations.NullMarked;
