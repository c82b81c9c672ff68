package dev.larder.tier;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.larder.spi.Backend;
import dev.larder.spi.BackendFactory;
import dev.larder.spi.BackendListener;
import dev.larder.spi.BackendSpec;
import dev.larder.spi.Change;
import dev.larder.spi.Outcome;
import dev.larder.spi.Stored;
import dev.larder.testing.ManualTime;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import javax.cache.CacheException;

/** A back end on a manual clock, with hooks that put a test between any two steps of the tier. */
public final class MemoryBackend implements Backend {
  static MemoryBackend next;

  record Entry(ByteBuffer value, long dueMillis, long stamp) {
    byte[] bytes() {
      byte[] bytes = new byte[value.remaining()];
      value.get(0, bytes);
      return bytes;
    }
  }

  final ManualTime time = new ManualTime();
  final Map<ByteBuffer, Entry> entries = new ConcurrentHashMap<>();
  final AtomicReference<Runnable> afterNextRead = new AtomicReference<>();
  final AtomicReference<Runnable> beforeNextWrite = new AtomicReference<>();
  BackendListener listener;
  boolean shared;
  boolean coherent = true;
  volatile boolean away;
  volatile boolean full;
  int reads;
  int touches;
  int uses;
  private long stamps;

  public static final class Factory implements BackendFactory {
    @Override
    public String name() {
      return "disk";
    }

    @Override
    public Backend open(BackendSpec spec, BackendListener listener) {
      next.listener = listener;
      return next;
    }
  }

  @Override
  public Stored read(byte[] key) {
    failIf(away, "away");
    reads++;
    Entry entry = live(key);
    fire(afterNextRead);
    return entry == null ? null : stored(entry);
  }

  @Override
  public Outcome write(Change change) {
    failIf(away, "away");
    failIf(full && change.value() != null, "full");
    fire(beforeNextWrite);
    Entry old = live(change.key());
    if (change.expected() != Change.ANY
        && change.expected() != (old == null ? Change.ABSENT : old.stamp)) {
      return new Outcome(false, null);
    }
    if (change.value() == null) {
      entries.remove(ByteBuffer.wrap(change.key()));
      return new Outcome(true, null);
    }
    long due = change.keepsExpiry() && old != null ? old.dueMillis : due(change.lifetime());
    Entry entry = new Entry(ByteBuffer.wrap(change.value()), due, ++stamps);
    entries.put(ByteBuffer.wrap(change.key()), entry);
    return new Outcome(true, stored(entry));
  }

  @Override
  public boolean wasLast(byte[] key, long stamp) {
    failIf(away, "away");
    return true;
  }

  @Override
  public void touch(byte[] key, long stamp, long lifetime) {
    touches++;
    entries.computeIfPresent(
        ByteBuffer.wrap(key), (k, e) -> new Entry(e.value, due(lifetime), e.stamp));
  }

  @Override
  public void used(byte[] key) {
    uses++;
  }

  @Override
  public Iterator<byte[]> keys() {
    failIf(away, "away");
    return entries.keySet().stream().map(ByteBuffer::array).iterator();
  }

  @Override
  public void clear() {
    failIf(away, "away");
    entries.clear();
  }

  @Override
  public boolean isShared() {
    return shared;
  }

  @Override
  public boolean isCoherent() {
    return coherent;
  }

  @Override
  public void destroy() {
    clear();
  }

  @Override
  public void close() {}

  private Entry live(byte[] key) {
    Entry entry = entries.get(ByteBuffer.wrap(key));
    if (entry != null && entry.dueMillis <= nowMillis()) {
      entries.remove(ByteBuffer.wrap(key));
      listener.expired(key, entry.bytes());
      return null;
    }
    return entry;
  }

  private Stored stored(Entry entry) {
    long lifetime = entry.dueMillis == FOREVER ? FOREVER : entry.dueMillis - nowMillis();
    return new Stored(entry.bytes(), lifetime, entry.stamp);
  }

  private long due(long lifetime) {
    return lifetime == FOREVER ? FOREVER : nowMillis() + lifetime;
  }

  private long nowMillis() {
    return NANOSECONDS.toMillis(time.now());
  }

  private static void failIf(boolean condition, String message) {
    if (condition) {
      throw new CacheException(message);
    }
  }

  private static void fire(AtomicReference<Runnable> hook) {
    Runnable action = hook.getAndSet(null);
    if (action != null) {
      action.run();
    }
  }
}
