package dev.larder.tier;

import dev.larder.config.CacheSettings;

/**
 * What a second level must know of its cache, beyond the core's blueprint.
 *
 * @param classLoader the application's, for the classes of what is read back
 */
public record LevelSpec<V>(
    String cacheName,
    CacheSettings settings,
    ClassLoader classLoader,
    Class<?> keyType,
    Class<V> valueType) {}
