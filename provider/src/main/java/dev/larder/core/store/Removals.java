package dev.larder.core.store;

import org.jspecify.annotations.Nullable;

/** Removals noted under a lock, to be reported in order once it is released. Not thread-safe. */
public class Removals<K, V> {
  /** The weight that the write has added, and so may have to free from a shared budget. */
  long addedWeight;

  private @Nullable Removal<K, V> first;
  private @Nullable Removal<K, V> last;

  final void add(RemovalCause cause, K key, V content, @Nullable V replacement) {
    Removal<K, V> removal = new Removal<>(cause, key, content, replacement);
    if (last == null) {
      first = removal;
    } else {
      last.next = removal;
    }
    last = removal;
  }

  /**
   * Reports every removal, whatever the listener throws.
   *
   * @return the first failure, starting from {@code failure}, for the caller to throw when done
   */
  final @Nullable Throwable reportTo(RemovalListener<K, V> listener, @Nullable Throwable failure) {
    Removal<K, V> removal = first;
    first = null;
    last = null;
    for (; removal != null; removal = removal.next) {
      try {
        listener.entryRemoved(removal.cause, removal.key, removal.content, removal.replacement);
      } catch (Throwable thrown) {
        failure = Failures.merge(failure, thrown);
      }
    }
    return failure;
  }

  private static final class Removal<K, V> {
    final RemovalCause cause;
    final K key;
    final V content;
    final @Nullable V replacement;
    @Nullable Removal<K, V> next;

    Removal(RemovalCause cause, K key, V content, @Nullable V replacement) {
      this.cause = cause;
      this.key = key;
      this.content = content;
      this.replacement = replacement;
    }
  }
}
