package dev.larder.disk;

import static dev.larder.disk.Index.NONE;
import static dev.larder.spi.Backend.FOREVER;

import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An exact LRU cache of bytes in an {@link Index} and a {@link RecordLog}. The caller holds one
 * lock around everything but {@link #hash} and {@link #tryRead}.
 *
 * <p>The log is a queue. Its front is the oldest record that still counts, and when it grows too
 * long that record is copied to the back, which frees the dead ones behind it.
 *
 * <p>A key is known by its 64-bit hash. Two keys with one hash would displace each other; a reader
 * compares the key in the record.
 */
final class DiskLru {
  /** Enough to get through a log of live records before it grows to its greatest length. */
  private static final int BYTES_MOVED_PER_BYTE_WRITTEN = 8;

  private final Header header;
  private final Index index;
  private final RecordLog log;
  private final InstantSource clock;
  private long cleaningCredit;

  /** No entry expires before the earlier of these: one for this pass of the sweep, one for next. */
  private long earliestExpiry = FOREVER;

  private long earliestSwept = FOREVER;
  private int sweepCursor;

  private DiskLru(Header header, Index index, RecordLog log, InstantSource clock) {
    this.header = header;
    this.index = index;
    this.log = log;
    this.clock = clock;
    log.resumeAt(index.recover(log.start(), log.tailEnd()));
    for (int slot = index.byUse().first(); slot != NONE; slot = index.byUse().next(slot)) {
      noteExpiry(index.expiresAt(slot));
    }
  }

  /**
   * Opens the files in a directory with the header that they have, or makes new ones.
   *
   * @param warnings told why stored entries were given up
   */
  static DiskLru open(
      Path directory,
      Header ifNew,
      Segments.Guard guard,
      InstantSource clock,
      Consumer<String> warnings)
      throws IOException {
    Path indexFile = directory.resolve(CacheDirectory.INDEX);
    Header found = Header.read(indexFile);
    boolean usable = found != null && found.canBeTrusted();
    if (usable) {
      FormatOne.upgrade(directory);
    } else {
      if (found != null) {
        warnings.accept(
            "empties its disk level: it was not closed, and the machine may have restarted since");
      } else if (CacheDirectory.hasData(directory)) {
        warnings.accept("empties its disk level: the index file is damaged or missing");
      }
      CacheDirectory.deleteData(directory);
    }
    Header header = found != null && usable ? found : ifNew;
    Segments segments = Segments.open(directory, header.geometry(), guard);
    Index index = null;
    try {
      index = new Index(indexFile, header);
      if (!usable) {
        index.clear();
      }
      MappedFile tail =
          new MappedFile(directory.resolve(CacheDirectory.TAIL), header.geometry().tailBytes());
      DiskLru entries = new DiskLru(header, index, new RecordLog(segments, tail), clock);
      if (index.lost() > 0) {
        warnings.accept(
            "dropped damaged or unfinished entries from its disk level: " + index.lost());
      }
      return entries;
    } catch (IOException e) {
      segments.close();
      if (index != null) {
        index.close();
      }
      throw e;
    }
  }

  Header header() {
    return header;
  }

  Geometry geometry() {
    return header.geometry();
  }

  long hash(byte[] key) {
    return SipHash.hash(header.seed(), ~header.seed(), key);
  }

  /** Returns where the live entry's record is, and counts that as a use. */
  @Nullable Location locate(long hash, Drops drops) {
    int slot = findLive(hash, drops);
    if (slot == NONE) {
      return null;
    }
    index.use(slot);
    return index.location(slot);
  }

  /** Reads without the lock. Null means that only {@link #read} can tell. */
  @Nullable Entry tryRead(Location location) {
    return log.read(location, true);
  }

  @Nullable Entry read(long hash, Drops drops) {
    return locate(hash, drops) == null ? null : readOrRemove(index.find(hash), true, drops);
  }

  /**
   * Stores an entry, and returns false if it is too large to keep. The old value is gone either
   * way, and also after a failure.
   */
  boolean put(long hash, Entry entry, Drops drops) throws IOException {
    int size = RecordLog.sizeOf(entry);
    long room = geometry().maxBytes() - Geometry.charge(size);
    if (room < 0) {
      remove(hash, drops);
      drops.add(entry, false);
      return false;
    }
    int slot = findLive(hash, drops);
    if (slot != NONE) {
      index.vacate(slot);
    }
    try {
      while (index.chargedBytes() > room || index.isFull()) {
        drop(index.byUse().first(), drops);
      }
      clean(size, drops);
      slot = slot == NONE ? index.allocate() : slot;
      long address = log.append(entry, index.epoch(), addressOf(index.byAddress().first()));
      index.fill(slot, hash, address, size, entry.expiresAt());
    } finally {
      if (slot != NONE && !index.isUsed(slot)) {
        index.release(slot);
      }
    }
    noteExpiry(entry.expiresAt());
    return true;
  }

  void remove(long hash, Drops drops) {
    int slot = findLive(hash, drops);
    if (slot != NONE) {
      index.remove(slot);
    }
  }

  void use(long hash) {
    int slot = index.find(hash);
    if (slot != NONE) {
      index.use(slot);
    }
  }

  void expireAt(long hash, long expiresAt) {
    int slot = index.find(hash);
    if (slot != NONE && !isExpired(slot)) {
      index.setExpiresAt(slot, expiresAt);
      noteExpiry(expiresAt);
    }
  }

  int slots() {
    return index.capacity();
  }

  byte @Nullable [] keyAt(int slot, Drops drops) {
    boolean live = slot < index.capacity() && index.isUsed(slot) && !isExpired(slot);
    Entry entry = live ? readOrRemove(slot, false, drops) : null;
    return entry == null ? null : entry.key();
  }

  boolean mayExpire() {
    return earliestExpiry != FOREVER;
  }

  /** Drops the expired entries among the next slots, and returns whether the pass goes on. */
  boolean sweep(int slots, Drops drops) {
    long now = clock.millis();
    if (now < earliestExpiry) {
      return false;
    }
    int end = Math.min(sweepCursor + slots, index.capacity());
    // Values that a listener wants wait on the heap until the step is over.
    for (int dropped = 0; sweepCursor < end && dropped < 16; sweepCursor++) {
      if (index.isUsed(sweepCursor)) {
        long expiresAt = index.expiresAt(sweepCursor);
        if (expiresAt <= now) {
          drop(sweepCursor, drops);
          dropped++;
        } else {
          earliestSwept = Math.min(earliestSwept, expiresAt);
        }
      }
    }
    if (sweepCursor < index.capacity()) {
      return true;
    }
    sweepCursor = 0;
    earliestExpiry = earliestSwept;
    earliestSwept = FOREVER;
    return false;
  }

  /** Puts the live entries into another cache, the least recently used first. */
  void copyTo(DiskLru target) throws IOException {
    copyTo(target, 0);
  }

  /** Like {@link #copyTo}, for those that were written since the last commit. */
  void copyTailTo(DiskLru target) throws IOException {
    copyTo(target, log.tailStart());
  }

  /** Removes every entry, and leaves the segments. */
  void forget() {
    index.clear();
  }

  void clear() throws IOException {
    forget();
    log.clear();
  }

  /** Writes everything to the disk itself, and marks the files as closed. */
  void close() throws IOException {
    try {
      log.force();
      index.seal();
    } finally {
      abandon();
    }
  }

  /** Lets go of the files, which stay as the death of the process would leave them. */
  void abandon() {
    log.close();
    index.close();
  }

  private void copyTo(DiskLru target, long firstAddress) throws IOException {
    for (int slot = index.byUse().first(); slot != NONE; slot = index.byUse().next(slot)) {
      boolean wanted = index.address(slot) >= firstAddress && !isExpired(slot);
      Entry entry = wanted ? log.read(index.location(slot), true) : null;
      if (entry != null) {
        target.put(target.hash(entry.key()), entry, new Drops(false));
      }
    }
  }

  /** Shortens the log a little with each write, so that no write has to copy all of it. */
  private void clean(int incoming, Drops drops) throws IOException {
    cleaningCredit = Math.min(cleaningCredit, 0) + (long) incoming * BYTES_MOVED_PER_BYTE_WRITTEN;
    for (int slot = index.byAddress().first(); slot != NONE; slot = index.byAddress().first()) {
      long length = log.end() + incoming - index.address(slot);
      if (length <= (cleaningCredit > 0 ? geometry().cleaningLength() : geometry().maxLength())) {
        return;
      }
      Entry entry = readOrRemove(slot, true, drops);
      if (entry != null) {
        moveToBack(slot, entry, drops);
        cleaningCredit -= RecordLog.sizeOf(entry);
      }
    }
  }

  private void moveToBack(int slot, Entry entry, Drops drops) throws IOException {
    try {
      long keepFrom = addressOf(index.byAddress().next(slot));
      index.move(slot, log.append(entry, index.epoch(), keepFrom));
    } catch (IOException e) {
      // Its old blocks may be gone already: a large record has no room to be there twice.
      index.remove(slot);
      drops.add(entry, false);
      throw e;
    }
  }

  private int findLive(long hash, Drops drops) {
    int slot = index.find(hash);
    if (slot != NONE && isExpired(slot)) {
      drop(slot, drops);
      return NONE;
    }
    return slot;
  }

  private void drop(int slot, Drops drops) {
    Entry entry = readOrRemove(slot, drops.wantsValues(), drops);
    if (entry != null) {
      drops.add(entry, isExpired(slot));
      index.remove(slot);
    }
  }

  private @Nullable Entry readOrRemove(int slot, boolean withValue, Drops drops) {
    Entry entry = log.read(index.location(slot), withValue);
    if (entry == null) {
      index.remove(slot);
      drops.damaged();
    }
    return entry;
  }

  private long addressOf(int slot) {
    return slot == NONE ? log.end() : index.address(slot);
  }

  private boolean isExpired(int slot) {
    long expiresAt = index.expiresAt(slot);
    return expiresAt != FOREVER && expiresAt <= clock.millis();
  }

  private void noteExpiry(long expiresAt) {
    earliestExpiry = Math.min(earliestExpiry, expiresAt);
    earliestSwept = Math.min(earliestSwept, expiresAt);
  }
}
