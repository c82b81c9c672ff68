/** A weather service on Quarkus whose cache annotations run on Larder. */
@NullMarked
package dev.larder.examples.quarkus;

import org.jspecify.annotations.NullMarked;
