package dev.larder.spi;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The second level of one cache: a thread-safe map from bytes to bytes whose entries expire.
 *
 * <p>The back end holds the cache's contents, and the heap only copies of some of them. Every write
 * comes here before the heap sees it, and what the back end drops, the heap drops too. The provider
 * does not write one key from two threads at once. Neither side changes an array after handing it
 * over. Lifetimes are milliseconds from now, so that no two clocks need agree.
 *
 * <p>A failure is a {@link javax.cache.CacheException} that names the cause and holds no secret.
 * After a failed write the provider assumes nothing about that key.
 */
public interface Backend extends AutoCloseable {
  /** The lifetime of an entry that does not expire. */
  long FOREVER = Long.MAX_VALUE;

  /** Returns the live entry, or null. Reading an entry counts as using it. */
  @Nullable Stored read(byte[] key);

  /** Like {@link #read} for each key, in the keys' order. */
  default List<@Nullable Stored> readAll(List<byte[]> keys) {
    List<@Nullable Stored> entries = new ArrayList<>(keys.size());
    for (byte[] key : keys) {
      entries.add(read(key));
    }
    return entries;
  }

  /** Stores or removes an entry. Once this returns, the former value is never read again. */
  Outcome write(Change change);

  /** Like {@link #write} for each change, in order. The keys differ; the whole is not atomic. */
  default List<Outcome> writeAll(List<Change> changes) {
    List<Outcome> outcomes = new ArrayList<>(changes.size());
    for (Change change : changes) {
      outcomes.add(write(change));
    }
    return outcomes;
  }

  /**
   * Asks for leases on different keys, and returns whether each was granted. One is refused if
   * another holds the key's lease, or if the key's entry is not the one that it names: read the key
   * again before the next try. A lease ends by itself after {@code millis}.
   */
  default List<Boolean> acquire(List<Lease> leases, long millis) {
    return Collections.nCopies(leases.size(), true);
  }

  /** Makes leases last {@code millis} from now, and returns whether each was still held. */
  default List<Boolean> renew(List<Lease> leases, long millis) {
    return Collections.nCopies(leases.size(), true);
  }

  /**
   * Ends those of the leases that are still held. A lease needs none of this once a change {@link
   * Change#under under} it has been applied. It never throws, since a lease also ends by itself.
   */
  default void release(List<Lease> leases) {}

  /**
   * Returns whether nobody has replaced, removed or cleared the entry with this stamp, be it live
   * or expired. False if that is not known, as after the entry's {@link Change#grace}. A back end
   * that is not shared has seen no change that the provider has not.
   */
  default boolean wasLast(byte[] key, long stamp) {
    return true;
  }

  /**
   * Gives an entry a new, positive lifetime, if it is there and still has this {@link
   * Stored#stamp}. It may take effect after returning, but before any later call on the key.
   */
  void touch(byte[] key, long stamp, long lifetime);

  /**
   * Tells a back end that evicts that the heap served this key. It is told once a key for each 64th
   * of {@link BackendSpec#maxBytes} written, so most hits cost it nothing.
   */
  default void used(byte[] key) {}

  /**
   * Returns the keys, a part at a time and holding nothing that needs closing. A key that is there
   * throughout comes exactly once; others, and expired ones, may come or not. A key that has a
   * lease or a grace but no entry is there in this sense, so that removing each key revokes those.
   */
  Iterator<byte[]> keys();

  /** Removes every entry of this cache, without telling the listener. */
  void clear();

  /**
   * Returns whether other processes write here too. Only then do changes carry a condition, and
   * stamps matter.
   */
  default boolean isShared() {
    return false;
  }

  /**
   * Returns whether the listener can be trusted to have heard of others' recent writes. While it
   * cannot, the heap's copies are not served. Asked on every heap hit of a shared back end.
   */
  default boolean isCoherent() {
    return true;
  }

  /** Removes all that is stored for this cache, and closes. */
  void destroy();

  /** Lets go of files, connections and threads, and keeps the data. It may be called twice. */
  @Override
  void close();
}
