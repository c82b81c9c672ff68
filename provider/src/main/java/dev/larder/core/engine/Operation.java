package dev.larder.core.engine;

import org.jspecify.annotations.Nullable;

/** Looks at a held key and decides what becomes of it. It runs again after a conflict. */
@FunctionalInterface
public interface Operation<K, V, R> {
  @Nullable R decide(Mutation<K, V> mutation);
}
