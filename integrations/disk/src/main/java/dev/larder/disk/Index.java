package dev.larder.disk;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A hash table in a mapped file, from the hash of a key to its record, so that entries cost no
 * heap. Not thread-safe.
 *
 * <p>An entry counts if its slot passes its check and is on the list of records. Everything else,
 * buckets, backward links and totals, is worked out again when the file is opened.
 */
final class Index {
  static final int NONE = -1;

  private static final int HASH = 0;
  private static final int ADDRESS = 8;
  private static final int EXPIRES_AT = 16;
  private static final int SIZE = 24;
  private static final int CHECK = 28;
  private static final int BY_USE = 32;
  private static final int BY_ADDRESS = 40;

  /** The next slot in this one's bucket, or in the list of free slots. */
  private static final int NEIGHBOUR = 48;

  /** The first slot in the bucket that has this slot's number. */
  private static final int BUCKET = 52;

  private static final int SLOT_BYTES = 56;
  private static final int FIRST_CAPACITY = 64;

  /** What {@link #NEIGHBOUR} holds during recovery. */
  private static final int UNSEEN = 0;

  private static final int KEPT = 1;
  private static final int ORDERED = 2;

  private final MappedFile file;
  private final int maxSlots;
  private final Chain byUse;
  private final Chain byAddress;
  private int capacity;
  private int free = NONE;
  private int count;
  private long chargedBytes;
  private long recoveredEnd;
  private int lost;

  Index(Path path, Header header) throws IOException {
    maxSlots = header.geometry().maxEntries();
    long stored = (path.toFile().length() - Header.BYTES) / SLOT_BYTES;
    capacity = (int) Math.min(maxSlots, Math.max(stored, FIRST_CAPACITY));
    file = new MappedFile(path, offset(capacity));
    byUse = new Chain(file, Header.ELDEST_AT, BY_USE);
    byAddress = new Chain(file, Header.OLDEST_RECORD_AT, BY_ADDRESS);
    header.writeTo(file.bytes());
    file.force(Header.BYTES);
  }

  static int offset(int slot) {
    return Header.BYTES + slot * SLOT_BYTES;
  }

  /** Keeps the sound entries whose records lie within the log, and returns the end of the last. */
  long recover(long logStart, long logEnd) {
    for (int slot = 0; slot < capacity; slot++) {
      putInt(slot, NEIGHBOUR, UNSEEN);
    }
    recoveredEnd = logStart;
    lost = 0;
    byAddress.recover(capacity, slot -> recoverRecord(slot, logEnd));
    byUse.recover(capacity, slot -> advance(slot, KEPT, ORDERED));
    count = 0;
    chargedBytes = 0;
    for (int slot = 0; slot < capacity; slot++) {
      if (advance(slot, KEPT, ORDERED)) {
        byUse.append(slot);
      }
      if (getInt(slot, NEIGHBOUR) == UNSEEN) {
        lost += isUsed(slot) ? 1 : 0;
        erase(slot);
      } else {
        account(slot, 1);
      }
    }
    rehash();
    return recoveredEnd;
  }

  /** Returns how many entries {@link #recover} gave up, at least. */
  int lost() {
    return lost;
  }

  /** Every check includes the epoch, so this one store voids all slots and records. */
  void clear() {
    file.bytes().putLong(Header.EPOCH_AT, ThreadLocalRandom.current().nextLong());
    recover(0, 0);
  }

  int find(long hash) {
    int slot = getInt(bucket(hash), BUCKET);
    while (slot != NONE && getLong(slot, HASH) != hash) {
      slot = getInt(slot, NEIGHBOUR);
    }
    return slot;
  }

  /** Returns an empty slot, to be filled or released. The index must not be full. */
  int allocate() throws IOException {
    if (free == NONE) {
      int grown = Math.min(maxSlots, 2 * capacity);
      file.grow(offset(grown));
      capacity = grown;
      rehash();
    }
    int slot = free;
    free = getInt(slot, NEIGHBOUR);
    return slot;
  }

  /** Makes an empty slot the most recently used entry, with the log's newest record. */
  void fill(int slot, long hash, long address, int size, long expiresAt) {
    putLong(slot, HASH, hash);
    putLong(slot, ADDRESS, address);
    putInt(slot, SIZE, size);
    setExpiresAt(slot, expiresAt);
    byUse.append(slot);
    byAddress.append(slot);
    addToBucket(slot);
    account(slot, 1);
  }

  /** Removes the entry, and leaves its slot to be filled or released. */
  void vacate(int slot) {
    account(slot, -1);
    erase(slot);
    byAddress.remove(slot);
    byUse.remove(slot);
    int before = bucket(getLong(slot, HASH));
    int field = BUCKET;
    while (getInt(before, field) != slot) {
      before = getInt(before, field);
      field = NEIGHBOUR;
    }
    putInt(before, field, getInt(slot, NEIGHBOUR));
  }

  void release(int slot) {
    putInt(slot, NEIGHBOUR, free);
    free = slot;
  }

  void remove(int slot) {
    vacate(slot);
    release(slot);
  }

  void use(int slot) {
    byUse.moveToEnd(slot);
  }

  /** Points an entry at the log's newest record, a copy of its own. */
  void move(int slot, long address) {
    byAddress.remove(slot);
    putLong(slot, ADDRESS, address);
    putInt(slot, CHECK, check(slot));
    byAddress.append(slot);
  }

  void setExpiresAt(int slot, long expiresAt) {
    putLong(slot, EXPIRES_AT, expiresAt);
    putInt(slot, CHECK, check(slot));
  }

  boolean isUsed(int slot) {
    return size(slot) > 0;
  }

  Location location(int slot) {
    return new Location(address(slot), size(slot), expiresAt(slot), epoch());
  }

  long address(int slot) {
    return getLong(slot, ADDRESS);
  }

  long expiresAt(int slot) {
    return getLong(slot, EXPIRES_AT);
  }

  long epoch() {
    return file.bytes().getLong(Header.EPOCH_AT);
  }

  /** The entries from the least recently used on. */
  Chain byUse() {
    return byUse;
  }

  /** The entries in the order of their records. */
  Chain byAddress() {
    return byAddress;
  }

  int capacity() {
    return capacity;
  }

  boolean isFull() {
    return count == maxSlots;
  }

  long chargedBytes() {
    return chargedBytes;
  }

  /** Writes the index to disk, and only then marks it as closed. */
  void seal() throws IOException {
    file.force(offset(capacity));
    file.bytes().putLong(Header.USER_AT, Header.CLOSED);
    file.force(Header.BYTES);
  }

  void close() {
    file.close();
  }

  private boolean recoverRecord(int slot, long logEnd) {
    if (!isUsed(slot)) {
      lost = 1; // The list leads to a slot that was wiped, and nothing tells how many more were.
      return false;
    }
    long end = address(slot) + size(slot);
    if (getInt(slot, CHECK) != check(slot) || address(slot) < recoveredEnd || end > logEnd) {
      return false;
    }
    recoveredEnd = end;
    return advance(slot, UNSEEN, KEPT);
  }

  private boolean advance(int slot, int from, int to) {
    if (getInt(slot, NEIGHBOUR) != from) {
      return false;
    }
    putInt(slot, NEIGHBOUR, to);
    return true;
  }

  private void rehash() {
    free = NONE;
    for (int slot = 0; slot < capacity; slot++) {
      putInt(slot, BUCKET, NONE);
    }
    for (int slot = capacity - 1; slot >= 0; slot--) {
      if (isUsed(slot)) {
        addToBucket(slot);
      } else {
        release(slot);
      }
    }
  }

  private void addToBucket(int slot) {
    int bucket = bucket(getLong(slot, HASH));
    putInt(slot, NEIGHBOUR, getInt(bucket, BUCKET));
    putInt(bucket, BUCKET, slot);
  }

  private int bucket(long hash) {
    return (int) (((hash >>> 32) * capacity) >>> 32);
  }

  private void account(int slot, int sign) {
    count += sign;
    chargedBytes += (long) sign * Geometry.charge(size(slot));
  }

  private void erase(int slot) {
    putLong(slot, SIZE, 0); // And the check beside it.
  }

  private int check(int slot) {
    long sum = mix(mix(epoch(), getLong(slot, HASH)), address(slot));
    return (int) mix(mix(sum, expiresAt(slot)), size(slot));
  }

  private static long mix(long sum, long next) {
    long product = (sum ^ next) * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 32);
  }

  private int size(int slot) {
    return getInt(slot, SIZE);
  }

  private int getInt(int slot, int field) {
    return file.bytes().getInt(offset(slot) + field);
  }

  private long getLong(int slot, int field) {
    return file.bytes().getLong(offset(slot) + field);
  }

  private void putInt(int slot, int field, int value) {
    file.bytes().putInt(offset(slot) + field, value);
  }

  private void putLong(int slot, int field, long value) {
    file.bytes().putLong(offset(slot) + field, value);
  }
}
