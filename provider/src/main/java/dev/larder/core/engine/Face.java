package dev.larder.core.engine;

import dev.larder.core.load.Source;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a face joins to its cache.
 *
 * @param readThrough the source that every read may refresh from
 * @param secondLevel opens the storage, or null for one on the heap alone
 */
public record Face<K, V>(
    Observer<K> observer,
    @Nullable Source<K, V> readThrough,
    @Nullable WriteThrough<K, V> writer,
    @Nullable BiFunction<Blueprint<K, V>, Observer<K>, Storage<K, V>> secondLevel) {}
