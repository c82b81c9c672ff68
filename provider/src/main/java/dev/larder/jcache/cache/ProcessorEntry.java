package dev.larder.jcache.cache;

import dev.larder.jcache.cache.Mutation.Action;
import dev.larder.jcache.integration.Interrupts;
import dev.larder.jcache.integration.Loading;
import dev.larder.jcache.integration.Nesting;
import dev.larder.jcache.integration.Unwrapping;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.MutableEntry;
import org.jspecify.annotations.Nullable;

/** What an entry processor works on. Only the net effect of its calls reaches the cache. */
final class ProcessorEntry<K, V> implements MutableEntry<K, V> {
  private final Mutation<K, V> mutation;
  private final EntryTypes<K, V> types;

  /** Null if the cache does not read through, or once this entry has been loaded or changed. */
  private @Nullable Loading<K, V> loading;

  private @Nullable V value;

  /** Whether the key has been loaded or removed in this call. */
  private boolean knownToWriter;

  ProcessorEntry(Mutation<K, V> mutation, EntryTypes<K, V> types, @Nullable Loading<K, V> loading) {
    this.mutation = mutation;
    this.types = types;
    this.loading = loading;
  }

  <T> @Nullable T process(EntryProcessor<K, V, T> processor, Object[] arguments) {
    mutation.lookUp();
    int[] depth = Nesting.enter();
    try {
      return processor.process(this, arguments);
    } catch (EntryProcessorException e) {
      throw e;
    } catch (Exception e) {
      Interrupts.restoreAfter(e);
      throw new EntryProcessorException(e);
    } finally {
      depth[0]--;
    }
  }

  @Override
  public K getKey() {
    return mutation.key();
  }

  @Override
  public boolean exists() {
    return mutation.action == Action.NONE ? mutation.exists() : value != null;
  }

  @Override
  public @Nullable V getValue() {
    if (mutation.action == Action.NONE) {
      if (mutation.exists()) {
        value = mutation.current();
        mutation.access();
      } else if (loading != null) {
        value = loading.load(getKey());
        loading = null;
        if (value != null) {
          types.check(getKey(), value);
          mutation.load(value);
          knownToWriter = true;
          // Copied now, so that changing the value without setting it changes nothing stored.
          mutation.copyValue();
        }
      }
    }
    return value;
  }

  @Override
  public void setValue(V value) {
    types.check(getKey(), value);
    this.value = value;
    mutation.put(value);
  }

  @Override
  public void remove() {
    // Removing what this very call created leaves nothing to tell the writer. A loaded value is
    // in the writer's store, though, and must be deleted from it.
    boolean created = mutation.action == Action.PUT && !mutation.exists() && !knownToWriter;
    mutation.decide(created ? Action.NONE : Action.REMOVE, null);
    knownToWriter |= !created;
    value = null;
    loading = null;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }
}
