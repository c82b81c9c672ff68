package dev.larder.core.engine;

import dev.larder.core.EvictionPolicy;
import dev.larder.core.memory.SharedBudget;
import dev.larder.core.store.Store;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * How much a cache keeps on the heap at first, and what it drops.
 *
 * @param maxEntries or {@link #NONE}
 * @param maxWeight or {@link #NONE}
 * @param weigher the user's own, or null for Larder's estimate of the bytes
 * @param budget the bytes that the cache shares while it has neither bound. Null for a cache whose
 *     weights are in a unit of its user's, which nothing but its own bound makes evict.
 * @param mustKeep whether the cache stays out of the budget all the same
 */
public record Bounds<K, V>(
    EvictionPolicy policy,
    long maxEntries,
    long maxWeight,
    @Nullable ToIntBiFunction<? super K, ? super V> weigher,
    @Nullable SharedBudget budget,
    boolean mustKeep) {
  /** As a bound: there is none. */
  public static final long NONE = Store.UNBOUNDED;
}
