package dev.larder.stress.differential;

import java.util.function.Consumer;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.event.EventType;

/**
 * Passes on what it hears. Unless old values are required, {@link CacheEntryEvent#getOldValue} says
 * only that they "may be available", so then they are not looked at.
 */
record Listener(Role role, boolean oldValues, Consumer<Heard> log)
    implements CacheEntryCreatedListener<Integer, Box>,
        CacheEntryUpdatedListener<Integer, Box>,
        CacheEntryRemovedListener<Integer, Box>,
        CacheEntryExpiredListener<Integer, Box> {
  enum Role {
    CONFIGURED,
    /** Comes and goes. It ignores expiry, which could be reported before or after it goes. */
    PASSING
  }

  @Override
  public void onCreated(Iterable<CacheEntryEvent<? extends Integer, ? extends Box>> events) {
    events.forEach(this::hear);
  }

  @Override
  public void onUpdated(Iterable<CacheEntryEvent<? extends Integer, ? extends Box>> events) {
    events.forEach(this::hear);
  }

  @Override
  public void onRemoved(Iterable<CacheEntryEvent<? extends Integer, ? extends Box>> events) {
    events.forEach(this::hear);
  }

  @Override
  public void onExpired(Iterable<CacheEntryEvent<? extends Integer, ? extends Box>> events) {
    if (role == Role.CONFIGURED) {
      events.forEach(this::hear);
    }
  }

  private void hear(CacheEntryEvent<? extends Integer, ? extends Box> event) {
    EventType type = event.getEventType();
    boolean hasValue = oldValues || type == EventType.CREATED || type == EventType.UPDATED;
    Box value = hasValue ? event.getValue() : null;
    Box old = oldValues && event.isOldValueAvailable() ? event.getOldValue() : null;
    log.accept(new Heard(role, event.getKey(), type, numberOf(value), numberOf(old)));
  }

  private static Integer numberOf(Box box) {
    return box == null ? null : box.number;
  }
}
