/** Internal: the build steps that wire Larder into a Quarkus application. */
@NullMarked
package dev.larder.quarkus.deployment;

import org.jspecify.annotations.NullMarked;
