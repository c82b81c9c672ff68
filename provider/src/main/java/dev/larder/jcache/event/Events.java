package dev.larder.jcache.event;

import dev.larder.core.size.Sizer;
import dev.larder.core.store.Failures;
import dev.larder.jcache.copy.Copier;
import dev.larder.jcache.integration.Customisations;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import javax.cache.Cache;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryListener;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * A cache's listeners. Events of one key reach each listener in order, because they are published
 * while the key is held. Keys and values are passed here in their stored form.
 */
public final class Events<K, V> {
  /** A waiting event's own objects. */
  private static final int NOTICE_BYTES = 64;

  private record Subscriber<K, V>(
      CacheEntryListenerConfiguration<K, V> configuration,
      Registration<K, V> registration,
      @Nullable Backlog<Notice<K>> backlog) {}

  private final Cache<K, V> source;
  private final Copier copier;
  private final Sizer sizer;
  private final Executor executor;
  private final Customisations customisations;
  private final List<Subscriber<K, V>> subscribers = new CopyOnWriteArrayList<>();

  public Events(
      Cache<K, V> source,
      Copier copier,
      Sizer sizer,
      Executor executor,
      Customisations customisations) {
    this.source = source;
    this.copier = copier;
    this.sizer = sizer;
    this.executor = executor;
    this.customisations = customisations;
  }

  public boolean hasListeners() {
    return !subscribers.isEmpty();
  }

  public void register(CacheEntryListenerConfiguration<K, V> configuration) {
    CacheEntryListener<? super K, ? super V> listener =
        customisations.create(configuration.getCacheEntryListenerFactory(), "listener");
    CacheEntryEventFilter<? super K, ? super V> filter;
    try {
      filter =
          customisations.createIfAny(configuration.getCacheEntryEventFilterFactory(), "filter");
    } catch (RuntimeException | Error e) {
      customisations.close(listener);
      throw e;
    }
    Registration<K, V> registration = new Registration<>(source, copier, listener, filter);
    Backlog<Notice<K>> backlog =
        configuration.isSynchronous()
            ? null
            : new Backlog<>(
                source.getName(),
                registration::deliverOrLog,
                this::weigh,
                executor,
                Backlog.Limits.DEFAULT);
    // Asynchronous listeners come first, so that a synchronous one that writes the key again
    // cannot get its event into their backlogs ahead of the one it is handling.
    subscribers.add(
        backlog == null ? subscribers.size() : 0,
        new Subscriber<>(configuration, registration, backlog));
  }

  public void deregister(CacheEntryListenerConfiguration<K, V> configuration) {
    for (Subscriber<K, V> subscriber : subscribers) {
      if (subscriber.configuration.equals(configuration)) {
        dismiss(subscriber);
      }
    }
  }

  public void close() {
    subscribers.forEach(this::dismiss);
  }

  public void created(K key, Object value) {
    publish(EventType.CREATED, key, value, null);
  }

  public void updated(K key, Object value, Object oldValue) {
    publish(EventType.UPDATED, key, value, oldValue);
  }

  public void removed(K key, Object value) {
    publish(EventType.REMOVED, key, value, value);
  }

  /** A listener's failure is logged: whoever met the expired entry is not to blame. */
  public void expired(K key, Object value) {
    publish(EventType.EXPIRED, key, value, value);
  }

  /** A listener's failure is logged: the writer may not even be using this cache. */
  public void evicted(K key, Object value) {
    publish(null, key, value, null);
  }

  /** Slows a writer to the pace of the asynchronous listeners. Call it with the key released. */
  public void awaitRoom() {
    if (hasListeners()) {
      for (Subscriber<K, V> subscriber : subscribers) {
        if (subscriber.backlog != null) {
          subscriber.backlog.awaitRoom();
        }
      }
    }
  }

  private void publish(@Nullable EventType type, K key, Object value, @Nullable Object oldValue) {
    if (hasListeners()) {
      publish(new Notice<>(type, key, value, oldValue));
    }
  }

  private void publish(Notice<K> notice) {
    Throwable failure = null;
    for (Subscriber<K, V> subscriber : subscribers) {
      if (!subscriber.registration.wants(notice.type())) {
        continue;
      }
      if (subscriber.backlog != null) {
        subscriber.backlog.add(notice);
      } else if (notice.type() == null || notice.type() == EventType.EXPIRED) {
        subscriber.registration.deliverOrLog(notice);
      } else {
        try {
          subscriber.registration.deliver(notice);
        } catch (CacheEntryListenerException | Error e) {
          failure = Failures.merge(failure, e);
        } catch (Exception e) {
          String message = "A listener of cache '" + source.getName() + "' failed";
          failure = Failures.merge(failure, new CacheEntryListenerException(message, e));
        }
      }
    }
    Failures.rethrow(failure);
  }

  private long weigh(Notice<K> notice) {
    Object old = notice.oldValue();
    return NOTICE_BYTES
        + sizer.sizeOf(notice.key())
        + sizer.sizeOf(notice.value())
        + (old == null || old == notice.value() ? 0 : sizer.sizeOf(old));
  }

  private void dismiss(Subscriber<K, V> subscriber) {
    if (subscribers.remove(subscriber)) {
      if (subscriber.backlog != null) {
        subscriber.backlog.close();
      }
      customisations.close(subscriber.registration.listener());
      customisations.close(subscriber.registration.filter());
    }
  }
}
