/**
 * Runs Spring's caching on Larder. Applications use none of these classes: they add the starter,
 * and inject Spring's or JCache's {@code CacheManager}.
 */
@NullMarked
package dev.larder.spring;

import org.jspecify.annotations.NullMarked;
