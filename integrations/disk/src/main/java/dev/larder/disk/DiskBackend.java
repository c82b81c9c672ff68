package dev.larder.disk;

import dev.larder.spi.Backend;
import dev.larder.spi.BackendListener;
import dev.larder.spi.BackendSpec;
import dev.larder.spi.Change;
import dev.larder.spi.Outcome;
import dev.larder.spi.Stored;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * Puts a {@link DiskLru} behind the provider's contract: it takes the lock, turns failures into
 * messages, and tells the listener what was dropped once the lock is free.
 */
final class DiskBackend implements Backend {
  static final System.Logger LOG = System.getLogger(DiskBackend.class.getPackageName());

  private static final int SLOTS_PER_SWEEP_STEP = 512;
  private static final int STEPS_PER_SWEEP = 2048;
  private static final long MILLIS_BETWEEN_CHECKS = 1000;

  /** Whoever deletes the directory may still be at it when it is made again. */
  private static final int MAX_REPAIRS = 5;

  private final ReentrantLock lock = new ReentrantLock();
  private final Runnable sweep = this::sweep;
  private final CacheDirectory directory;
  private final BackendListener listener;
  private final Sweeper sweeper;
  private final InstantSource clock;
  private volatile DiskLru entries;
  private long checkedAt;
  private boolean sweeping;
  private boolean closed;

  private interface Operation<T> {
    T run(Drops drops) throws IOException;
  }

  private interface Search<T> {
    @Nullable T run(Drops drops);
  }

  private interface Action {
    void run(Drops drops) throws IOException;
  }

  private DiskBackend(
      CacheDirectory directory,
      DiskLru entries,
      BackendListener listener,
      Sweeper sweeper,
      InstantSource clock) {
    this.directory = directory;
    this.entries = entries;
    this.listener = listener;
    this.sweeper = sweeper;
    this.clock = clock;
  }

  static DiskBackend open(
      BackendSpec spec, BackendListener listener, Sweeper sweeper, InstantSource clock) {
    CacheDirectory directory = null;
    try {
      directory = CacheDirectory.lock(Path.of(spec.location()), spec.cacheName());
      DiskLru entries = directory.open(new Geometry(spec.maxBytes()), clock);
      DiskBackend backend = new DiskBackend(directory, entries, listener, sweeper, clock);
      backend.run(drops -> backend.sweepIfNeeded());
      return backend;
    } catch (IOException | RuntimeException e) {
      if (directory != null) {
        directory.unlock();
      }
      throw cannotUse(spec.cacheName(), spec.location(), e);
    }
  }

  /** Fails as {@link #open} would if the directory is in use or cannot be made. */
  static void check(String cacheName, String location) {
    try {
      CacheDirectory.lock(Path.of(location), cacheName).unlock();
    } catch (IOException | RuntimeException e) {
      throw cannotUse(cacheName, location, e);
    }
  }

  @Override
  public @Nullable Stored read(byte[] key) {
    long hash = entries.hash(key);
    Location location = find(drops -> entries.locate(hash, drops));
    if (location == null) {
      return null;
    }
    // Readers do not hold the lock while they wait for the disk, so the record may have moved.
    Entry entry = entries.tryRead(location);
    if (entry == null) {
      entry = find(drops -> entries.read(hash, drops));
    }
    if (entry == null || !entry.hasKey(key)) {
      return null;
    }
    long expiresAt = entry.expiresAt();
    return new Stored(
        entry.value(), expiresAt == FOREVER ? FOREVER : Math.max(1, expiresAt - clock.millis()));
  }

  @Override
  public Outcome write(Change change) {
    long hash = entries.hash(change.key());
    byte[] value = change.value();
    if (value == null) {
      run(drops -> entries.remove(hash, drops));
      return Outcome.of(change);
    }
    Entry entry = new Entry(change.key(), value, deadline(change.lifetime()));
    boolean kept =
        call(
            drops -> {
              boolean fits = put(hash, entry, drops);
              sweepIfNeeded();
              return fits;
            });
    return kept ? Outcome.of(change) : new Outcome(true, null);
  }

  @Override
  public void touch(byte[] key, long stamp, long lifetime) {
    long hash = entries.hash(key);
    run(
        drops -> {
          entries.expireAt(hash, deadline(lifetime));
          sweepIfNeeded();
        });
  }

  @Override
  public void used(byte[] key) {
    long hash = entries.hash(key);
    run(drops -> entries.use(hash));
  }

  @Override
  public Iterator<byte[]> keys() {
    // A key keeps its slot for as long as it is there, so it is met once.
    int slots = call(drops -> entries.slots());
    return IntStream.range(0, slots)
        .mapToObj(slot -> find(drops -> entries.keyAt(slot, drops)))
        .filter(Objects::nonNull)
        .iterator();
  }

  @Override
  public void clear() {
    run(
        drops -> {
          try {
            repairIfDeleted(drops);
          } catch (IOException e) {
            entries.forget();
            throw e;
          }
          entries.clear();
        });
  }

  @Override
  public void destroy() {
    end(
        drops -> {
          entries.abandon();
          directory.deleteData();
        });
  }

  @Override
  public void close() {
    end(
        drops -> {
          try {
            repairIfDeleted(drops);
          } catch (IOException e) {
            directory.warn("found its files deleted, and cannot make new ones: " + describe(e));
          }
          entries.close();
        });
  }

  /** Drops entries whose time is up, in steps that each hold the lock briefly. */
  void sweep() {
    for (int step = 0; step < STEPS_PER_SWEEP; step++) {
      if (!underLock(drops -> !closed && entries.sweep(SLOTS_PER_SWEEP_STEP, drops))) {
        return;
      }
    }
  }

  /** Looks for deleted files once a second, and whenever a write fails. */
  private boolean put(long hash, Entry entry, Drops drops) throws IOException {
    long now = clock.millis();
    for (int repairs = 0; ; repairs++) {
      try {
        if (repairs > 0 || Math.abs(now - checkedAt) >= MILLIS_BETWEEN_CHECKS) {
          repairIfDeleted(drops);
          checkedAt = now;
        }
        return entries.put(hash, entry, drops);
      } catch (IOException e) {
        if (repairs == MAX_REPAIRS || directory.isIntact()) {
          entries.remove(hash, drops);
          throw e;
        }
      }
    }
  }

  private void repairIfDeleted(Drops drops) throws IOException {
    if (!directory.isIntact()) {
      DiskLru before = entries;
      entries = directory.replace(before, clock);
      if (!entries.equals(before)) {
        drops.unnamed();
      }
    }
  }

  private void sweepIfNeeded() {
    if (!sweeping && entries.mayExpire()) {
      sweeping = true;
      sweeper.add(sweep);
    }
  }

  private long deadline(long lifetime) {
    if (lifetime == FOREVER) {
      return FOREVER;
    }
    long now = clock.millis();
    return now + lifetime < now ? FOREVER : now + lifetime;
  }

  private void end(Action last) {
    try {
      underLock(
          drops -> {
            if (!closed) {
              closed = true;
              try {
                last.run(drops);
              } finally {
                directory.unlock();
              }
            }
            return true;
          });
    } finally {
      sweeper.remove(sweep);
    }
  }

  private void run(Action action) {
    call(
        drops -> {
          action.run(drops);
          return true;
        });
  }

  private <T> @Nullable T find(Search<T> search) {
    return call(drops -> Optional.ofNullable(search.run(drops))).orElse(null);
  }

  private <T> T call(Operation<T> operation) {
    return underLock(
        drops -> {
          if (closed) {
            throw new IllegalStateException(directory.describe("has closed its disk level"));
          }
          return operation.run(drops);
        });
  }

  private <T> T underLock(Operation<T> operation) {
    Drops drops = new Drops(listener.wantsValues());
    lock.lock();
    try {
      return operation.run(drops);
    } catch (IOException e) {
      throw new CacheException(directory.describe("cannot write to disk: " + describe(e)), e);
    } finally {
      lock.unlock();
      drops.report(listener, directory);
    }
  }

  private static CacheException cannotUse(String cacheName, String location, Exception cause) {
    return new CacheException(
        "Cache '%s' cannot use disk.path %s: %s".formatted(cacheName, location, describe(cause)),
        cause);
  }

  /** The JDK's file exceptions often say no more than a path; their class is the reason. */
  private static String describe(Exception failure) {
    return failure.getClass().equals(IOException.class) || failure instanceof FormatException
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }
}
