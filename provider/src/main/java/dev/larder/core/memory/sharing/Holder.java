package dev.larder.core.memory.sharing;

import java.lang.ref.WeakReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Names an entry, by the identity of its stored key and of its value, and keeps neither alive. */
final class Holder extends WeakReference<Object> {
  /** Threads race for it, which only blurs ages. */
  private static int made;

  private final int serial = nextSerial();
  private final int valueIdentity;

  Holder(Object key, Object value) {
    super(key);
    this.valueIdentity = System.identityHashCode(value);
  }

  private static int nextSerial() {
    return made++;
  }

  /** Returns how many holders were made between this one and the other. */
  long ageAt(Holder other) {
    return Math.abs((long) (other.serial - serial));
  }

  boolean isStored(Function<Object, @Nullable Object> valueOfKey) {
    Object key = get();
    Object value = key == null ? null : valueOfKey.apply(key);
    return value != null && System.identityHashCode(value) == valueIdentity;
  }
}
