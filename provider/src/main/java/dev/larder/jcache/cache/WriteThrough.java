package dev.larder.jcache.cache;

import dev.larder.jcache.cache.Mutation.Action;
import dev.larder.jcache.integration.Writing;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** Passes the puts and removals that operations have decided on to the writer. */
final class WriteThrough<K, V> {
  private final Writing<K, V> writing;

  WriteThrough(Writing<K, V> writing) {
    this.writing = writing;
  }

  /** Returns whether the writer was called. */
  boolean write(Mutation<K, V> mutation) {
    if (mutation.action == Action.PUT) {
      writing.write(new CacheEntry<>(mutation.key(), mutation.newValue()));
    } else if (mutation.action == Action.REMOVE) {
      writing.delete(mutation.key());
    } else {
      return false;
    }
    return true;
  }

  /**
   * Writes a batch that is all puts or all removals. If the writer fails, those that it left undone
   * are cancelled.
   *
   * @return the writer's failure
   */
  @Nullable Throwable writeAll(List<Mutation<K, V>> mutations) {
    // Linked sets keep the caller's order, and let the writer tick entries off in constant time.
    Collection<Cache.Entry<? extends K, ? extends V>> entries = new LinkedHashSet<>();
    Collection<K> keys = new LinkedHashSet<>();
    for (Mutation<K, V> mutation : mutations) {
      if (mutation.action == Action.PUT) {
        entries.add(new CacheEntry<>(mutation.key(), mutation.newValue()));
      } else if (mutation.action == Action.REMOVE) {
        keys.add(mutation.key());
      }
    }
    try {
      if (!entries.isEmpty()) {
        writing.writeAll(entries);
      } else if (!keys.isEmpty()) {
        writing.deleteAll(keys);
      }
      return null;
    } catch (Throwable failure) {
      Set<K> undone = new HashSet<>(keys);
      entries.forEach(entry -> undone.add(entry.getKey()));
      for (Mutation<K, V> mutation : mutations) {
        if (undone.contains(mutation.key())) {
          mutation.found(mutation.found());
        }
      }
      return failure;
    }
  }
}
