package dev.larder.jcache.event;

import dev.larder.core.load.Nesting;
import dev.larder.core.value.Forms;
import dev.larder.jcache.EvictionListener;
import dev.larder.jcache.integration.Interrupts;
import java.util.List;
import javax.cache.Cache;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/** A listener with its filter. */
record Registration<K, V>(
    Cache<K, V> source,
    Forms<K, V> forms,
    CacheEntryListener<? super K, ? super V> listener,
    @Nullable CacheEntryEventFilter<? super K, ? super V> filter) {

  boolean wants(@Nullable EventType type) {
    if (type == null) {
      return listener instanceof EvictionListener;
    }
    return switch (type) {
      case CREATED -> listener instanceof CacheEntryCreatedListener;
      case UPDATED -> listener instanceof CacheEntryUpdatedListener;
      case REMOVED -> listener instanceof CacheEntryRemovedListener;
      case EXPIRED -> listener instanceof CacheEntryExpiredListener;
    };
  }

  /** Calls the listener, which must want this type of notice. */
  void deliver(Notice<K> notice) {
    int[] depth = Nesting.enter();
    try {
      call(notice);
    } finally {
      depth[0]--;
    }
  }

  @SuppressWarnings("unchecked")
  private void call(Notice<K> notice) {
    EventType type = notice.type();
    if (type == null) {
      ((EvictionListener<K, V>) listener)
          .onEvicted(forms.copyKey(notice.key()), forms.load(notice.value()));
      return;
    }
    Event<K, V> event = new Event<>(source, type, notice, forms);
    if (filter != null && !filter.evaluate(event)) {
      return;
    }
    List<CacheEntryEvent<? extends K, ? extends V>> events = List.of(event);
    switch (type) {
      case CREATED -> ((CacheEntryCreatedListener<K, V>) listener).onCreated(events);
      case UPDATED -> ((CacheEntryUpdatedListener<K, V>) listener).onUpdated(events);
      case REMOVED -> ((CacheEntryRemovedListener<K, V>) listener).onRemoved(events);
      case EXPIRED -> ((CacheEntryExpiredListener<K, V>) listener).onExpired(events);
    }
  }

  /** Calls the listener where no caller is there to take its failure. */
  void deliverOrLog(Notice<K> notice) {
    try {
      deliver(notice);
    } catch (Throwable failure) {
      Interrupts.restoreAfter(failure);
      System.getLogger(Registration.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "A listener of cache '" + source.getName() + "' failed",
              failure);
    }
  }
}
