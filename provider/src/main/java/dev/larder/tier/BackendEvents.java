package dev.larder.tier;

import dev.larder.jcache.cache.Parts;
import dev.larder.spi.BackendListener;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Brings what happens in the back end to the heap, the statistics and the cache's listeners. */
final class BackendEvents<K, V> implements BackendListener {
  private final Parts<K, V> parts;
  private final Copies<K, V> copies;
  private final Translator<K, V> translator;

  BackendEvents(Parts<K, V> parts, Copies<K, V> copies, Translator<K, V> translator) {
    this.parts = parts;
    this.copies = copies;
    this.translator = translator;
  }

  @Override
  public void evicted(byte[] key, byte @Nullable [] value) {
    parts.statistics().recordEviction();
    dropped(key, value, parts.events()::evicted);
  }

  @Override
  public void expired(byte[] key, byte @Nullable [] value) {
    dropped(key, value, parts.events()::expired);
  }

  @Override
  public boolean wantsValues() {
    return parts.events().hasListeners();
  }

  @Override
  public void invalidated(byte[] key) {
    // A key that cannot be read cannot have been written either, so it has no copy.
    K decoded = translator.decodeKey(key);
    if (decoded != null) {
      copies.invalidate(decoded);
    }
  }

  @Override
  public void invalidatedAll() {
    copies.invalidateAll();
  }

  private void dropped(byte[] encodedKey, byte @Nullable [] bytes, BiConsumer<K, Object> event) {
    K key = translator.decodeKey(encodedKey);
    if (key == null) {
      return;
    }
    copies.discard(key);
    V value = bytes != null && wantsValues() ? translator.decode(bytes) : null;
    if (value != null) {
      event.accept(key, parts.copier().store(value));
    }
  }
}
