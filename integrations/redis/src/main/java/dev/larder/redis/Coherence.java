package dev.larder.redis;

import dev.larder.spi.BackendListener;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Passes what the links hear to the caches, and knows until when their silence can be trusted.
 *
 * <p>Trust rests on sources that each have to be heard from within the timeout: every link on which
 * changes are reported, and, where masters can be deposed, the survey that says who they are.
 */
final class Coherence {
  private static final Object SURVEY = new Object();

  private final long timeoutNanos;
  private final Map<String, Subscriber> subscribers = new ConcurrentHashMap<>();
  private final Set<Link> links = ConcurrentHashMap.newKeySet();
  private final Map<Object, Long> lastHeard = new HashMap<>();
  private volatile long trustedUntil = System.nanoTime();

  Coherence(Duration timeout) {
    timeoutNanos = timeout.toNanos();
  }

  void subscribe(Namespace namespace, BackendListener listener) {
    Set<ScanWatch> watches =
        Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    subscribers.put(namespace.toString(), new Subscriber(namespace, listener, watches));
  }

  void unsubscribe(Namespace namespace, BackendListener listener) {
    subscribers.computeIfPresent(
        namespace.toString(), (name, known) -> known.listener().equals(listener) ? null : known);
  }

  /** Tells a watch of a cache's changes. It is held weakly, since an iterator is never closed. */
  void watch(Namespace namespace, ScanWatch watch) {
    Subscriber subscriber = subscribers.get(namespace.toString());
    if (subscriber != null) {
      subscriber.watches().add(watch);
    }
  }

  void unwatch(Namespace namespace, ScanWatch watch) {
    Subscriber subscriber = subscribers.get(namespace.toString());
    if (subscriber != null) {
      subscriber.watches().remove(watch);
    }
  }

  /** Returns whether every change made more than a timeout ago has been passed on. */
  boolean isCurrent() {
    return System.nanoTime() - trustedUntil < 0;
  }

  List<Link> links() {
    return List.copyOf(links);
  }

  void opened(Link link) {
    links.add(link);
  }

  /** Takes note that copies are about to depend on a link. */
  synchronized void relyOn(Link link) {
    if (link.isOpen()) {
      lastHeard.putIfAbsent(link, System.nanoTime());
      renewTrust();
    }
  }

  synchronized void heard(Link link, long upTo) {
    lastHeard.replace(link, upTo);
    renewTrust();
  }

  void lost(Link link) {
    links.remove(link);
    if (isReliedOn(link)) {
      missedChanges(); // First, for trust may grow without this link.
      synchronized (this) {
        lastHeard.remove(link);
        renewTrust();
      }
    }
  }

  /** Withholds trust until the masters are confirmed, now and from here on. */
  synchronized void relyOnSurveys() {
    lastHeard.putIfAbsent(SURVEY, System.nanoTime() - timeoutNanos);
    renewTrust();
  }

  synchronized void mastersConfirmed(long asOf) {
    lastHeard.replace(SURVEY, asOf);
    renewTrust();
  }

  /** Drops all copies, since a former owner of keys does not hear of writes to its successor. */
  void mastersChanged() {
    subscribers.values().forEach(subscriber -> subscriber.listener().invalidatedAll());
  }

  void changed(byte[] redisKey) {
    Subscriber subscriber = subscribers.get(Namespace.of(redisKey));
    if (subscriber != null) {
      subscriber.watches().forEach(watch -> watch.changed(redisKey));
      subscriber.listener().invalidated(subscriber.namespace().cacheKey(redisKey));
    }
  }

  void missedChanges() {
    for (Subscriber subscriber : subscribers.values()) {
      subscriber.watches().forEach(ScanWatch::interrupt);
      subscriber.listener().invalidatedAll();
    }
  }

  private synchronized boolean isReliedOn(Link link) {
    return lastHeard.containsKey(link);
  }

  private void renewTrust() {
    long now = System.nanoTime();
    long longestSilence = lastHeard.isEmpty() ? timeoutNanos : 0;
    for (long heard : lastHeard.values()) {
      longestSilence = Math.max(longestSilence, now - heard);
    }
    trustedUntil = now - longestSilence + timeoutNanos;
  }

  private record Subscriber(
      Namespace namespace, BackendListener listener, Set<ScanWatch> watches) {}
}
