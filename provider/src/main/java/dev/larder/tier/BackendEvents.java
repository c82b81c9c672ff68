package dev.larder.tier;

import dev.larder.core.engine.Observer;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.value.Forms;
import dev.larder.spi.BackendListener;
import org.jspecify.annotations.Nullable;

/** Brings what happens in the back end to the heap and to the cache's observer. */
final class BackendEvents<K, V> implements BackendListener {
  private final Observer<K> observer;
  private final Forms<K, V> forms;
  private final Copies<K, V> copies;
  private final Translator<K, V> translator;

  BackendEvents(
      Observer<K> observer, Forms<K, V> forms, Copies<K, V> copies, Translator<K, V> translator) {
    this.observer = observer;
    this.forms = forms;
    this.copies = copies;
    this.translator = translator;
  }

  @Override
  public void evicted(byte[] key, byte @Nullable [] value) {
    if (!dropped(RemovalCause.BOUND, key, value)) {
      observer.evictedUnseen();
    }
  }

  @Override
  public void expired(byte[] key, byte @Nullable [] value) {
    dropped(RemovalCause.EXPIRED, key, value);
  }

  @Override
  public boolean wantsValues() {
    return observer.hasListeners();
  }

  @Override
  public void invalidated(byte[] key) {
    // A key that cannot be read cannot have been written either, so it has no copy.
    K decoded = translator.decodeKey(key, false);
    if (decoded != null) {
      copies.invalidate(decoded);
    }
  }

  @Override
  public void invalidatedAll() {
    copies.invalidateAll();
  }

  /** Returns whether the observer was told. */
  private boolean dropped(RemovalCause cause, byte[] encodedKey, byte @Nullable [] bytes) {
    K key = translator.decodeKey(encodedKey, true);
    if (key == null) {
      return false;
    }
    copies.discard(key);
    V value = bytes != null && wantsValues() ? translator.decode(bytes) : null;
    if (value != null) {
      observer.entryRemoved(cause, key, forms.store(value), null);
    }
    return value != null;
  }
}
