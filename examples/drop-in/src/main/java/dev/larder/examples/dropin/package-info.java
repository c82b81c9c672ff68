/** A travel agency written for Ehcache 3. Nothing in it knows of Larder. */
@NullMarked
package dev.larder.examples.dropin;

import org.jspecify.annotations.NullMarked;
