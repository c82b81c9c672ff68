package dev.larder.jcache.cache;

import dev.larder.core.engine.Mutation;
import dev.larder.core.engine.Mutation.Action;
import dev.larder.core.load.Nesting;
import dev.larder.core.load.Source;
import dev.larder.core.value.Forms;
import dev.larder.jcache.integration.Interrupts;
import dev.larder.jcache.integration.Unwrapping;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.MutableEntry;
import org.jspecify.annotations.Nullable;

/** What an entry processor works on. Only the net effect of its calls reaches the cache. */
final class ProcessorEntry<K, V> implements MutableEntry<K, V> {
  private final Mutation<K, V> mutation;
  private final Forms<K, V> forms;

  /** Null if the cache does not read through. */
  private final @Nullable Source<K, V> source;

  /** Whether {@link #value} stands for the entry, in place of what the cache holds. */
  private boolean known;

  private @Nullable V value;

  /** Whether the key has been loaded or removed in this call. */
  private boolean knownToWriter;

  ProcessorEntry(Mutation<K, V> mutation, Forms<K, V> forms, @Nullable Source<K, V> source) {
    this.mutation = mutation;
    this.forms = forms;
    this.source = source;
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
    return known ? value != null : mutation.exists();
  }

  @Override
  public @Nullable V getValue() {
    if (!known) {
      if (mutation.exists()) {
        value = mutation.current();
        mutation.access();
      } else if (source != null) {
        value = mutation.load(source);
        knownToWriter = value != null;
      }
      known = true;
    }
    return value;
  }

  @Override
  public void setValue(V value) {
    forms.check(getKey(), value);
    this.value = value;
    known = true;
    mutation.put(value);
  }

  @Override
  public void remove() {
    // Removing what this very call created leaves nothing to tell the writer. A loaded value is
    // in the writer's store, though, and must be deleted from it.
    boolean created = mutation.action() == Action.PUT && !mutation.exists() && !knownToWriter;
    if (created) {
      mutation.leaveAlone();
    } else {
      mutation.remove();
      knownToWriter = true;
    }
    value = null;
    known = true;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }
}
