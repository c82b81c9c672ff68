package dev.larder.jcache.event;

import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * A change to report, with its key and values in their stored form.
 *
 * @param type null for an eviction, which JCache has no type for
 * @param value the new value, or the one that left
 */
record Notice<K>(@Nullable EventType type, K key, Object value, @Nullable Object oldValue) {}
