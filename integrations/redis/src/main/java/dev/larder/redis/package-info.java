/**
 * Internal: Redis as a cache's second level.
 *
 * <p>{@code RedisBackend} turns a cache's operations into {@code Requests} and {@code Leases}.
 * {@code Deployment} sends each to the {@code Server} that holds its key, by the {@code Topology}
 * that {@code Router} keeps. A {@code Link} is one connection, on which Redis also reports changed
 * keys to {@code Tracking}, and {@code Coherence} says whether the heap's copies may be served.
 */
@NullMarked
package dev.larder.redis;

import org.jspecify.annotations.NullMarked;
