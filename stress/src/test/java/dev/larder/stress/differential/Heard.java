package dev.larder.stress.differential;

import javax.cache.event.EventType;

/** An event, as one of the listeners got it. */
record Heard(Listener.Role role, int key, EventType type, Integer value, Integer oldValue) {}
