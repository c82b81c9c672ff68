package dev.larder.jcache.event;

import dev.larder.core.size.Sizer;
import dev.larder.core.store.Failures;
import dev.larder.core.value.Forms;
import dev.larder.jcache.integration.Customisations;
import dev.larder.jcache.integration.Interrupts;
import java.util.ArrayDeque;
import java.util.Iterator;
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
  private final Forms<K, V> forms;
  private final Sizer sizer;
  private final Executor executor;
  private final Customisations customisations;
  private final List<Subscriber<K, V>> subscribers = new CopyOnWriteArrayList<>();

  @SuppressWarnings("ThreadLocalUsage") // Set only during a call, and apart for each cache.
  private final ThreadLocal<@Nullable ArrayDeque<Round>> roundsUnderWay = new ThreadLocal<>();

  public Events(
      Cache<K, V> source,
      Forms<K, V> forms,
      Sizer sizer,
      Executor executor,
      Customisations customisations) {
    this.source = source;
    this.forms = forms;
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
    Registration<K, V> registration = new Registration<>(source, forms, listener, filter);
    Backlog<Notice<K>> backlog =
        configuration.isSynchronous()
            ? null
            : new Backlog<>(
                source.getName(),
                registration::deliverOrLog,
                this::weigh,
                executor,
                Backlog.Limits.DEFAULT);
    // Asynchronous listeners come first, so that a slow synchronous one does not delay them.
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
    Round round = new Round(notice);
    if (subscribers.size() > 1) {
      finishInTurn(round);
    } else {
      while (round.hasNext()) {
        round.tellNext();
      }
    }
    Failures.rethrow(round.failure);
  }

  /**
   * A synchronous listener may write the key that it is hearing about. The listeners after it must
   * hear the first change first, so a nested round begins by finishing those under way.
   */
  private void finishInTurn(Round round) {
    ArrayDeque<Round> enclosing = roundsUnderWay.get();
    ArrayDeque<Round> rounds = enclosing == null ? new ArrayDeque<>(2) : enclosing;
    try {
      roundsUnderWay.set(rounds);
      rounds.add(round);
      while (round.hasNext()) {
        Round oldest = rounds.element();
        if (oldest.hasNext()) {
          oldest.tellNext();
        } else {
          rounds.remove();
        }
      }
    } finally {
      if (enclosing == null) {
        roundsUnderWay.remove();
      }
    }
  }

  /** The telling of one notice to each subscriber. */
  private final class Round {
    private final Notice<K> notice;
    private final Iterator<Subscriber<K, V>> untold = subscribers.iterator();
    private @Nullable Throwable failure;

    Round(Notice<K> notice) {
      this.notice = notice;
    }

    boolean hasNext() {
      return untold.hasNext();
    }

    void tellNext() {
      Subscriber<K, V> subscriber = untold.next();
      if (!subscriber.registration.wants(notice.type())) {
        return;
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
          Interrupts.restoreAfter(e);
          String message = "A listener of cache '" + source.getName() + "' failed";
          failure = Failures.merge(failure, new CacheEntryListenerException(message, e));
        }
      }
    }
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
