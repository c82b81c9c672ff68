/**
 * Internal: Redis as a cache's second level.
 *
 * <p>{@code RedisBackend} turns a cache's operations into commands, {@code Deployment} sends each
 * to the {@code Server} that holds its key, and a {@code Link} is one connection, on which Redis
 * also reports changes to the keys read through it.
 */
@NullMarked
package dev.larder.redis;

import org.jspecify.annotations.NullMarked;
