package dev.larder.redis;

import dev.larder.spi.BackendListener;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Passes what the links hear to the caches, and knows until when their silence can be trusted. */
final class Coherence {
  private final long timeoutNanos;
  private final Map<String, Subscriber> subscribers = new ConcurrentHashMap<>();
  private final Map<Link, Long> lastHeard = new HashMap<>();
  private volatile long trustedUntil = System.nanoTime();

  Coherence(Duration timeout) {
    timeoutNanos = timeout.toNanos();
  }

  void subscribe(Namespace namespace, BackendListener listener) {
    subscribers.put(namespace.toString(), new Subscriber(namespace, listener));
  }

  void unsubscribe(Namespace namespace, BackendListener listener) {
    subscribers.remove(namespace.toString(), new Subscriber(namespace, listener));
  }

  /** Returns whether every change made more than a timeout ago has been passed on. */
  boolean isCurrent() {
    return System.nanoTime() - trustedUntil < 0;
  }

  synchronized List<Link> links() {
    return List.copyOf(lastHeard.keySet());
  }

  synchronized void opened(Link link) {
    lastHeard.put(link, System.nanoTime());
    renewTrust();
  }

  synchronized void heard(Link link, long upTo) {
    lastHeard.replace(link, upTo);
    renewTrust();
  }

  void lost(Link link) {
    changedAll(); // First, for trust may grow without this link.
    synchronized (this) {
      lastHeard.remove(link);
      renewTrust();
    }
  }

  void changed(byte[] redisKey) {
    Subscriber subscriber = subscribers.get(Namespace.of(redisKey));
    if (subscriber != null) {
      subscriber.listener().invalidated(subscriber.namespace().cacheKey(redisKey));
    }
  }

  void changedAll() {
    subscribers.values().forEach(subscriber -> subscriber.listener().invalidatedAll());
  }

  private void renewTrust() {
    long now = System.nanoTime();
    long longestSilence = lastHeard.isEmpty() ? timeoutNanos : 0;
    for (long heard : lastHeard.values()) {
      longestSilence = Math.max(longestSilence, now - heard);
    }
    trustedUntil = now - longestSilence + timeoutNanos;
  }

  private record Subscriber(Namespace namespace, BackendListener listener) {}
}
