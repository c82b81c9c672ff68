package dev.larder.jcache.event;

import dev.larder.core.value.Forms;
import dev.larder.jcache.integration.Unwrapping;
import javax.cache.Cache;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/** One listener's view of a change. It copies a key or value only when asked for it. */
@SuppressWarnings("serial") // Every EventObject is Serializable in name; its source is not.
final class Event<K, V> extends CacheEntryEvent<K, V> {
  private final Forms<K, V> forms;
  private final Notice<K> notice;
  private @Nullable K key;
  private @Nullable V value;
  private @Nullable V oldValue;

  Event(Cache<K, V> source, EventType type, Notice<K> notice, Forms<K, V> forms) {
    super(source, type);
    this.notice = notice;
    this.forms = forms;
  }

  @Override
  public K getKey() {
    if (key == null) {
      key = forms.copyKey(notice.key());
    }
    return key;
  }

  @Override
  public V getValue() {
    if (value == null) {
      value = forms.load(notice.value());
    }
    return value;
  }

  @Override
  public @Nullable V getOldValue() {
    Object stored = notice.oldValue();
    if (oldValue == null && stored != null) {
      oldValue = stored == notice.value() ? getValue() : forms.load(stored);
    }
    return oldValue;
  }

  @Override
  public boolean isOldValueAvailable() {
    return notice.oldValue() != null;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }

  @Override
  public String toString() {
    return getEventType() + " " + notice.key();
  }
}
