/** A small shop whose catalog is cached by Spring's annotations. */
@NullMarked
package dev.larder.example.shop;

import org.jspecify.annotations.NullMarked;
